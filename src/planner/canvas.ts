import { type GridGeometry, type OccupancyGrid, toWorld } from '../grid/grid.ts';
import { knownRuns } from './known-runs.ts';
import { scratch } from './scratch.ts';

export const UNKNOWN_BYTE = 255;
/** The canvas's outer ring. All from here outwards is unknown, and loops stop on it without bounds checks. */
export const RIM_BYTE = 254;
const MARGIN_CELLS = 2;
/** From this many cells on, a block copy repays the cost of setting it up. */
const LONG_RUN = 64;

/** The known part of a map as bytes, with unknown cells around it and then the rim. Its width is a multiple of 4. */
export interface Canvas extends GridGeometry {
  values: Uint8Array;
  /** The same memory four cells at a time, to skip through uniform ground. */
  words: Int32Array;
  /** Pairs of cell indexes [from, to), in order and in whole words, that hold every known cell. Loops keep to them. */
  spans: Int32Array;
  /** What to add to a span's indexes to find its cells in the map, for each span. */
  shifts: Int32Array;
}

export interface Perception {
  looks: Uint8Array;
  /** See `perceptionTable`. */
  table: Uint8Array;
}

function perceive(
  cells: Int8Array,
  { looks, table }: Perception,
  from: number,
  to: number,
  values: Uint8Array,
  shift: number,
): void {
  for (let cell = from; cell < to; cell++) values[cell - shift] = table[(looks[cell] << 8) | (cells[cell] & 0xff)];
}

export function paintCanvas(grid: OccupancyGrid, perception: Perception | null, known = knownRuns(grid)): Canvas {
  const { runs, bounds } = known;
  const { cells } = grid;
  const width = (bounds.width + 2 * MARGIN_CELLS + 3) & ~3;
  const height = bounds.height + 2 * MARGIN_CELLS;
  const memory = scratch('canvas', width * height);
  const values = new Uint8Array(memory, 0, width * height).fill(UNKNOWN_BYTE);
  const [spans, shifts] = [new Int32Array(runs.length), new Int32Array(runs.length / 2)];
  for (let i = 0; i < runs.length; i += 2) {
    const from = runs[i];
    const to = runs[i + 1];
    const row = Math.floor(from / grid.width);
    const shift = row * grid.width + bounds.col - MARGIN_CELLS - (row - bounds.row + MARGIN_CELLS) * width;
    if (perception) perceive(cells, perception, from, to, values, shift);
    else if (to - from > LONG_RUN) values.set(cells.subarray(from, to), from - shift);
    else for (let cell = from; cell < to; cell++) values[cell - shift] = cells[cell];
    spans[i] = (from - shift) & ~3;
    spans[i + 1] = (to - shift + 3) & ~3;
    shifts[i >> 1] = shift;
  }
  values.fill(RIM_BYTE, 0, width).fill(RIM_BYTE, values.length - width);
  for (let row = 1; row < height; row++) values[row * width - 1] = values[row * width] = RIM_BYTE;
  const origin = { ...toWorld(grid, bounds.col - MARGIN_CELLS, bounds.row - MARGIN_CELLS), yaw: grid.origin.yaw };
  const words = new Int32Array(memory, 0, values.length / 4);
  return { width, height, resolutionM: grid.resolutionM, origin, values, words, spans, shifts };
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
