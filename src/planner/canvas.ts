import { type CellRect, type GridGeometry, type OccupancyGrid, toWorld } from '../grid/grid.ts';
import { scratch } from './scratch.ts';

export const UNKNOWN_BYTE = 255;
/** The canvas's outer ring. All from here outwards is unknown, and loops stop on it without bounds checks. */
export const RIM_BYTE = 254;
const MARGIN_CELLS = 2;

/** The known part of a map as bytes, with unknown cells around it and then the rim. Its width is a multiple of 4. */
export interface Canvas extends GridGeometry {
  values: Uint8Array;
  /** The same memory four cells at a time, to skip through uniform ground. */
  words: Int32Array;
}

function knownBounds({ cells, width, height }: OccupancyGrid): CellRect {
  const bytes = Buffer.from(cells.buffer, cells.byteOffset, cells.length);
  const unknownRow = Buffer.alloc(width, UNKNOWN_BYTE);
  const allUnknown = (from: number, to: number) => bytes.compare(unknownRow, 0, to - from, from, to) === 0;
  let [left, right, bottom, top] = [width, 0, height, 0];
  for (let row = 0; row < height; row++) {
    const start = row * width;
    if (allUnknown(start, start + width)) continue;
    bottom = Math.min(bottom, row);
    top = row + 1;
    if (!allUnknown(start, start + left)) for (left = 0; cells[start + left] < 0; ) left++;
    if (!allUnknown(start + right, start + width)) for (right = width; cells[start + right - 1] < 0; ) right--;
  }
  return top === 0
    ? { col: 0, row: 0, width: 0, height: 0 }
    : { col: left, row: bottom, width: right - left, height: top - bottom };
}

/** With `perception`, each cell goes through its table; see `perceptionTable`. */
export function paintCanvas(grid: OccupancyGrid, perception: { looks: Uint8Array; table: Uint8Array } | null): Canvas {
  const known = knownBounds(grid);
  const width = (known.width + 2 * MARGIN_CELLS + 3) & ~3;
  const height = known.height + 2 * MARGIN_CELLS;
  const memory = scratch('canvas', width * height);
  const values = new Uint8Array(memory, 0, width * height).fill(UNKNOWN_BYTE);
  const words = new Int32Array(memory, 0, values.length / 4);
  const copyKnown = (source: Uint8Array | Int8Array, target: Uint8Array) => {
    for (let row = 0; row < known.height; row++) {
      const from = source.byteOffset + (known.row + row) * grid.width + known.col;
      target.set(new Uint8Array(source.buffer, from, known.width), (row + MARGIN_CELLS) * width + MARGIN_CELLS);
    }
  };
  copyKnown(grid.cells, values);
  if (perception) {
    const looks = new Uint8Array(scratch('looks', values.length), 0, values.length).fill(0);
    copyKnown(perception.looks, looks);
    perceive(words, new Int32Array(looks.buffer, 0, words.length), perception.table);
  }
  values.fill(RIM_BYTE, 0, width).fill(RIM_BYTE, values.length - width);
  for (let row = 1; row < height; row++) values[row * width - 1] = values[row * width] = RIM_BYTE;
  const origin = { ...toWorld(grid, known.col - MARGIN_CELLS, known.row - MARGIN_CELLS), yaw: grid.origin.yaw };
  return { width, height, resolutionM: grid.resolutionM, origin, values, words };
}

function perceive(words: Int32Array, lookWords: Int32Array, table: Uint8Array): void {
  // Most words repeat the one before, and so does their result.
  let lastValues = -1;
  let lastLooks = 0;
  let result = -1;
  for (let i = 0; i < words.length; i++) {
    const values = words[i];
    const looks = lookWords[i];
    if (values !== lastValues || looks !== lastLooks) {
      result = 0;
      for (let shift = 0; shift < 32; shift += 8) {
        result |= table[(((looks >>> shift) & 0xff) << 8) | ((values >>> shift) & 0xff)] << shift;
      }
      lastValues = values;
      lastLooks = looks;
    }
    words[i] = result;
  }
}

/**
 * Where the canvas's cell (0, 0) lies on a lattice fixed to the world. Buckets and blocks use that lattice, so they
 * stay put when the map grows.
 */
export function latticeOffset({ origin, resolutionM }: GridGeometry): { cols: number; rows: number } {
  const [cos, sin] = [Math.cos(origin.yaw), Math.sin(origin.yaw)];
  // Origins often sit on exact halves, where plain rounding would flip with the last bit.
  const snap = (metres: number) => Math.floor(metres / resolutionM + 0.377);
  return { cols: snap(origin.x * cos + origin.y * sin), rows: snap(origin.y * cos - origin.x * sin) };
}

export function touchesUnknown({ values, width }: Canvas, cell: number): boolean {
  return Math.max(values[cell - 1], values[cell + 1], values[cell - width], values[cell + width]) === UNKNOWN_BYTE;
}
