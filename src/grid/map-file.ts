import { existsSync, rmSync } from 'node:fs';
import { basename, dirname, join, win32 } from 'node:path';
import { Document } from 'yaml';
import { InputError } from '../input/errors.ts';
import { writeNewFile } from '../input/files.ts';
import { resolveWrittenPath } from '../input/paths.ts';
import { readYamlFile } from '../input/yaml-file.ts';
import { type OccupancyGrid, UNKNOWN } from './grid.ts';
import { type GreyImage, TRANSPARENT } from './image/image.ts';
import { readImageFile } from './image/image-file.ts';
import { encodePgm } from './image/pgm.ts';
import { cellValueOf, type MapMetadata, mapMetadataSchema, USUAL_THRESHOLDS } from './map-metadata.ts';

/** The greys that map_server's savers write. */
const SAVED_GREY = { free: 254, occupied: 0, unknown: 205 };

/** Loads a map_server YAML file and its image. Throws InputError. */
export function readMapFile(yamlPath: string): { grid: OccupancyGrid; warnings: string[] } {
  if (/\.(pgm|png|bmp|jpe?g)$/i.test(yamlPath)) {
    throw new InputError(`${yamlPath}: this is an image; give the map's YAML file, which holds its scale and origin`);
  }
  const map = readYamlFile(yamlPath, mapMetadataSchema);
  const warnings: string[] = [];
  const image = readImageFile(findImage(yamlPath, map.image, warnings));
  const [x, y, yaw] = map.origin;
  const { width, height } = image;

  const savedUnknown = (SAVED_GREY.unknown * image.white) / 255;
  if (map.mode === 'trinary' && cellValueOf(SAVED_GREY.unknown, map) === 0 && image.levels.includes(savedUnknown)) {
    warnings.push(
      `${yamlPath}: free_thresh ${map.free_thresh} loads grey 205 as free space, but map savers write that grey ` +
        `for unknown. If it means unknown here, set free_thresh to ${USUAL_THRESHOLDS.free_thresh}.`,
    );
  }
  const grid = { width, height, resolutionM: map.resolution, origin: { x, y, yaw }, cells: cellsOf(image, map) };
  return { grid, warnings };
}

/** map_saver records the path that it was given, which means nothing once the pair of files has moved. */
function findImage(yamlPath: string, written: string, warnings: string[]): string {
  const asWritten = resolveWrittenPath(dirname(yamlPath), written);
  if (existsSync(asWritten)) return asWritten;
  const beside = resolveWrittenPath(dirname(yamlPath), win32.basename(written));
  if (!existsSync(beside)) throw new InputError(`${yamlPath}: image: no such file: ${asWritten}`);
  warnings.push(`${yamlPath}: ${written} does not exist; using ${basename(beside)} from beside the YAML file.`);
  return beside;
}

function cellsOf({ width, height, levels, white }: GreyImage, map: MapMetadata): Int8Array {
  const valueOfLevel = Int8Array.from({ length: white + 1 }, (_, level) => cellValueOf((level * 255) / white, map));
  const cells = new Int8Array(width * height);
  for (let row = 0; row < height; row++) {
    const top = (height - 1 - row) * width;
    for (let col = 0; col < width; col++) {
      const level = levels[top + col];
      cells[row * width + col] = level === TRANSPARENT ? UNKNOWN : valueOfLevel[level];
    }
  }
  return cells;
}

/**
 * Saves a grid as `yamlPath` and a PGM beside it, and returns the PGM's path. Neither file may exist.
 * A three-valued grid gets the usual greys; a graded one is saved in raw mode, the only mode that keeps every value.
 */
export function writeMapFiles(grid: OccupancyGrid, yamlPath: string): string {
  const { width, height, cells, origin } = grid;
  const graded = cells.some((value) => value > 0 && value < 100);
  const greyOf = (value: number) => {
    if (graded) return value < 0 ? 255 : value;
    return value < 0 ? SAVED_GREY.unknown : value === 0 ? SAVED_GREY.free : SAVED_GREY.occupied;
  };
  const greys = new Uint8Array(cells.length);
  for (let row = 0; row < height; row++) {
    for (let col = 0; col < width; col++) greys[(height - 1 - row) * width + col] = greyOf(cells[row * width + col]);
  }
  const image = `${basename(yamlPath).replace(/\.ya?ml$/i, '')}.pgm`;
  const yaml = new Document({
    image,
    mode: graded ? 'raw' : 'trinary',
    resolution: grid.resolutionM,
    origin: new Document().createNode([origin.x, origin.y, origin.yaw], { flow: true }),
    negate: 0,
    ...USUAL_THRESHOLDS,
  });
  const imagePath = join(dirname(yamlPath), image);
  writeNewFile(yamlPath, yaml.toString());
  try {
    writeNewFile(imagePath, encodePgm(width, height, greys));
  } catch (error) {
    rmSync(yamlPath);
    throw error;
  }
  return imagePath;
}
