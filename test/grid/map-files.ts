import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { readMapFile } from '../../src/grid/map-file.ts';
import { packagePath } from '../../src/input/package.ts';
import { scratchDir } from '../support/cli.ts';

/** One picture, drawn as plain.pgm and saved in the other forms by ImageMagick 6. */
export const FIXTURES = packagePath('test/grid/fixtures');

const PICTURE = [
  '#############',
  '#....#..???.#',
  '#.??.#......#',
  '#........#..#',
  '#.###....#.??',
  '#......?....?',
  '######..#####',
];

/** The picture as cell values, bottom row first. */
export function pictureCells(grey = -1) {
  return [...PICTURE.toReversed().join('')].map((mark) => ({ '#': 100, '.': 0, '?': grey })[mark]);
}

/** Loads an image, given as a path or as bytes, through a YAML file with these keys. */
export function loadImage(image: string | Buffer, keys = {}) {
  const dir = scratchDir();
  if (typeof image !== 'string') writeFileSync(join(dir, 'image'), image);
  const metadata = { image: typeof image === 'string' ? image : 'image', resolution: 0.1, origin: [0, 0, 0], ...keys };
  writeFileSync(join(dir, 'map.yaml'), stringify(metadata));
  const { grid, warnings } = readMapFile(join(dir, 'map.yaml'));
  return { grid, warnings, cells: [...grid.cells] };
}
