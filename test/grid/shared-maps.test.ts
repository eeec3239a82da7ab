import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readMapFile } from '../../src/grid/map-file.ts';
import { hasShared, SHARED_DIR, sharedMaps } from '../support/shared.ts';
import { loadImage } from './map-files.ts';

const inMaps = (...parts: string[]) => join(SHARED_DIR, 'maps', ...parts);
const expectedIn = (folder: string) => JSON.parse(readFileSync(inMaps(folder, 'expected.json'), 'utf8'));

function count(cells: ArrayLike<number>, value: number) {
  let found = 0;
  for (let i = 0; i < cells.length; i++) if (cells[i] === value) found++;
  return found;
}

describe.skipIf(!hasShared)('public maps', () => {
  test('each has the size and counts of the index', () => {
    expect(sharedMaps().length).toBeGreaterThan(0);
    for (const { name, path, width, height, free, occupied, unknown } of sharedMaps()) {
      const { grid } = readMapFile(path);
      const found = [grid.width, grid.height, count(grid.cells, 0), count(grid.cells, 100), count(grid.cells, -1)];
      expect(found, name).toEqual([width, height, free, occupied, unknown]);
    }
  });

  test.each(['ros1_map_server_tests', 'nav2_map_server_tests'])('%s: every image has the upstream values', (folder) => {
    const { testmap } = expectedIn(folder);
    for (const image of testmap.images) expect(loadImage(inMaps(folder, image)).cells, image).toEqual(testmap.data);
    const { grid } = readMapFile(inMaps(folder, 'testmap.yaml'));
    expect(grid).toMatchObject({ resolutionM: testmap.resolution, origin: { x: 2, y: 3, yaw: 1 } });
  });

  test('the negated map has the upstream values', () => {
    const { grid } = readMapFile(inMaps('ros1_map_server_tests', 'testmap2.yaml'));
    expect([...grid.cells]).toEqual(expectedIn('ros1_map_server_tests').testmap2.data);
  });

  test('the spectrum of all 256 greys, in each mode', () => {
    const { image, trinary, scale, raw: _, ...keys } = expectedIn('ros1_map_server_tests').spectrum;
    const cellsIn = (mode: string) => loadImage(inMaps('ros1_map_server_tests', image), { ...keys, mode }).cells;
    const countsOf = (cells: number[]) => ({ 100: count(cells, 100), 0: count(cells, 0), '-1': count(cells, -1) });
    expect(countsOf(cellsIn('trinary'))).toEqual(trinary);
    const { '-1': unknown, ...certain } = countsOf(cellsIn('scale'));
    expect(unknown).toBe(0);
    expect({ ...certain, '1..99': cellsIn('scale').filter((value) => value > 0 && value < 100).length }).toEqual(scale);
    expect(
      cellsIn('raw')
        .filter((value) => value >= 0)
        .sort((a, b) => a - b),
    ).toEqual([...Array(101).keys()]);
  });

  test("the warning about grey 205 is given for a map of Humble's saver, and not for an older one", () => {
    expect(readMapFile(inMaps('aws_hospital', 'hospital.yaml')).warnings).toHaveLength(1);
    expect(readMapFile(inMaps('aws_bookstore', 'map.yaml')).warnings).toEqual([]);
  });

  test("Nav2's masks load: keep-out as two values, speed as grades", () => {
    const valuesOf = (yaml: string) => new Set(readMapFile(inMaps('nav2_depot', yaml)).grid.cells);
    expect(valuesOf('depot_keepout.yaml')).toEqual(new Set([0, 100]));
    expect([...valuesOf('depot_speed.yaml')].some((value) => value > 0 && value < 100)).toBe(true);
  });
});
