import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readMapFile, writeMapFiles } from '../../src/grid/map-file.ts';
import { scratchDir } from '../support/cli.ts';
import { FIXTURES, loadImage, pictureCells } from './map-files.ts';

const greys = (...values: number[]) => Buffer.from(`P2 ${values.length} 1 255 ${values.join(' ')}`);

describe('modes', () => {
  const thresholds = { free_thresh: 0.2, occupied_thresh: 0.6 };

  test('trinary: a value exactly at a threshold is unknown', () => {
    expect(loadImage(greys(101, 102, 204, 205), thresholds).cells).toEqual([100, -1, -1, 0]);
  });

  test('scale: linear between the thresholds', () => {
    expect(loadImage(greys(0, 102, 153, 203, 255), { ...thresholds, mode: 'scale' }).cells).toEqual([
      100, 100, 50, 1, 0,
    ]);
  });

  test('raw: percentages as they are, and all else unknown', () => {
    expect(loadImage(greys(0, 37, 100, 101, 255), { mode: 'raw' }).cells).toEqual([0, 37, 100, -1, -1]);
  });

  test.each([1, true, 'True', '1'])('negate: %j', (negate) => {
    expect(loadImage(greys(0, 128, 255), { negate }).cells).toEqual([0, -1, 100]);
  });

  test('thresholds in the wrong order are refused', () => {
    expect(() => loadImage(greys(0), { free_thresh: 0.7 })).toThrow(/line \d: free_thresh: must not be above/);
  });
});

test('grey 205 under free_thresh 0.25 loads as written, with a warning', () => {
  const { cells, warnings } = loadImage(greys(0, 205, 254), { free_thresh: 0.25 });
  expect(cells).toEqual([100, 0, 0]);
  expect(warnings).toEqual([expect.stringMatching(/free_thresh 0.25 loads grey 205 as free/)]);
  expect(loadImage(greys(0, 254), { free_thresh: 0.25 }).warnings).toEqual([]);
  expect(loadImage(greys(0, 205, 254)).warnings).toEqual([]);
});

describe('as people save it', () => {
  function load(yaml: string, imageName = 'étage 2.pgm') {
    const dir = join(scratchDir(), 'mes données');
    mkdirSync(dir);
    copyFileSync(join(FIXTURES, 'binary.pgm'), join(dir, imageName));
    writeFileSync(join(dir, 'map.yaml'), yaml);
    return readMapFile(join(dir, 'map.yaml'));
  }
  const rest = '\nresolution: 0.05\norigin: [-1, 2, 0]\n';
  const clean = { width: 13, height: 7, resolutionM: 0.05, origin: { x: -1, y: 2, yaw: 0 } };

  test.each([
    ['spaces and accents', `image: étage 2.pgm${rest}`],
    ['accents as macOS stores them', `image: ${'étage 2.pgm'.normalize('NFD')}${rest}`],
    ['a Windows relative path', `image: .\\étage 2.pgm${rest}`],
    ['loose numbers and case', 'image: étage 2.pgm\nresolution: "5e-2"\norigin: [-1., "2", 0.]\nmode: Trinary'],
    ['a yaw of nan', 'image: étage 2.pgm\nresolution: .05\norigin: [-1, 2, -nan]'],
    ["OpenCV's header and extra keys", `%YAML:1.0\n---\nimage: étage 2.pgm\nfloor: 2${rest}`],
  ])('%s', (_, yaml) => {
    expect(load(yaml)).toEqual({ grid: { ...clean, cells: Int8Array.from(pictureCells()) }, warnings: [] });
  });

  test.each(['/home/nobody/maps/', 'C:\\Users\\nobody\\', 'maps/'])('an image path from elsewhere: %s', (folder) => {
    const { grid, warnings } = load(`image: ${folder}étage 2.pgm${rest}`);
    expect([...grid.cells]).toEqual(pictureCells());
    expect(warnings).toEqual([expect.stringContaining('beside the YAML file')]);
  });

  test.each([
    [`image: other.pgm${rest}`, /map.yaml: image: no such file: .*other.pgm/],
    ['image: a.pgm\nresolution: 0,05\norigin: [0, 0, 0]', /line 2: resolution: .*decimal comma, write 0.05/],
    ['image: a.pgm\norigin: [0, 0, 0]', /resolution: this key is missing/],
    [`image: a.pgm${rest}negate: 2`, /line 4: negate: expected true or false/],
    [`image: a.pgm${rest}free_tresh: 0.1`, /line 4: .*did you mean "free_thresh"/],
  ])('refuses %j', (yaml, message) => {
    expect(() => load(yaml)).toThrow(message);
  });

  test('an image given in place of its YAML file', () => {
    expect(() => readMapFile(join(FIXTURES, 'grey.png'))).toThrow(/give the map's YAML file/);
  });
});

describe('writing', () => {
  const small = {
    width: 3,
    height: 1,
    resolutionM: 0.05,
    origin: { x: 0, y: 0, yaw: 0 },
    cells: Int8Array.of(0, 100, -1),
  };

  test('any grid loads back equal', () => {
    const dir = scratchDir();
    const metres = fc.double({ min: -1e6, max: 1e6, noNaN: true });
    const grids = fc.record({
      width: fc.integer({ min: 1, max: 5 }),
      resolutionM: fc.double({ min: 0.001, max: 10, noNaN: true }),
      origin: fc.record({ x: metres, y: metres, yaw: metres }),
      values: fc.oneof(
        ...[fc.constantFrom(-1, 0, 100), fc.integer({ min: -1, max: 100 })].map((value) =>
          fc.array(value, { minLength: 5, maxLength: 40 }),
        ),
      ),
    });
    let count = 0;
    const property = fc.property(grids, ({ values, ...geometry }) => {
      const height = Math.floor(values.length / geometry.width);
      const grid = { ...geometry, height, cells: Int8Array.from(values.slice(0, height * geometry.width)) };
      const path = join(dir, `map: #${count++}.yaml`);
      writeMapFiles(grid, path);
      expect(readMapFile(path)).toEqual({ grid, warnings: [] });
    });
    fc.assert(property, { seed: 3, numRuns: 100 });
  });

  test("a three-valued grid gets map_saver's greys, and every key that map_server demands", () => {
    const path = join(scratchDir(), 'map.yaml');
    expect(readFileSync(writeMapFiles(small, path), 'latin1')).toBe('P5\n3 1\n255\n\xfe\x00\xcd');
    expect(readFileSync(path, 'utf8')).toBe(
      'image: map.pgm\nmode: trinary\nresolution: 0.05\norigin: [ 0, 0, 0 ]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n',
    );
  });

  test.each([
    ['map.yaml', 'map.pgm'],
    ['map.pgm', 'map.yaml'],
  ])('an existing %s is kept, and no %s is left', (existing, other) => {
    const dir = scratchDir();
    writeFileSync(join(dir, existing), 'mine');
    expect(() => writeMapFiles(small, join(dir, 'map.yaml'))).toThrow(/already exists/);
    expect(readFileSync(join(dir, existing), 'utf8')).toBe('mine');
    expect(existsSync(join(dir, other))).toBe(false);
  });
});
