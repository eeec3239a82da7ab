import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pictureOf } from '../../src/console/picture.ts';
import { cellAt, cellCentre, unknownGrid } from '../../src/grid/grid.ts';

const unpacked = (runs) =>
  Int8Array.from([...runs].flatMap((value, at) => (at % 2 ? [] : Array(runs[at + 1] + 1).fill(value))));

test('at any zoom, each pixel of a picture is the highest of the cells under it, and no known cell is left out', () => {
  const side = fc.integer({ min: 1, max: 70 });
  const spots = fc.array(fc.tuple(fc.nat(), fc.integer({ min: 0, max: 100 })), { minLength: 1, maxLength: 40 });
  const property = fc.property(side, side, spots, fc.constantFrom(1, 3, 6, 50), (width, height, known, pxPerM) => {
    const grid = unknownGrid({ width, height, resolutionM: 0.1, origin: { x: -3, y: 2, yaw: 0.4 } });
    for (const [cell, value] of known) grid.cells[cell % grid.cells.length] = value;
    const { header, runs } = pictureOf(grid, { pxPerM });

    const expected = new Int8Array(header.width * header.height).fill(-1);
    grid.cells.forEach((value, cell) => {
      if (value < 0) return;
      const pixel = cellAt(header, cellCentre(grid, cell));
      expect(pixel).toBeGreaterThanOrEqual(0);
      expected[pixel] = Math.max(expected[pixel], value);
    });
    expect(unpacked(runs)).toEqual(expected);
    expect(header.resolutionM).toBe({ 1: 0.8, 3: 0.4, 6: 0.2, 50: 0.1 }[pxPerM]);
  });
  fc.assert(property, { seed: 1 });
});

test('a map is cut down to the frame that it must fit, and an unknown one to nothing', () => {
  const grid = unknownGrid({ width: 2048, height: 2048, resolutionM: 0.05, origin: { x: 0, y: 0, yaw: 0 } });
  const frame = { widthPx: 900, heightPx: 300 };
  expect(pictureOf(grid, frame).header).toMatchObject({ width: 0, corners: [] });
  grid.cells.fill(0, 0, 2048 * 1024);
  expect(pictureOf(grid, frame).header).toMatchObject({ width: 512, height: 256, resolutionM: 0.2 });
});
