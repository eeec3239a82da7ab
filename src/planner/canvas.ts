import { type GridGeometry, type OccupancyGrid, toWorld } from '../grid/grid.ts';
import { knownRuns } from './known-runs.ts';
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

const viewOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView) => new DataView(buffer, byteOffset, byteLength);

/** Paints each run as it is perceived, four cells at a time. Most fours are the same as the four before. */
function perceive(
  { cells }: OccupancyGrid,
  { looks, table }: Perception,
  runs: readonly number[],
  { values, shifts }: Pick<Canvas, 'values' | 'shifts'>,
): void {
  const [cellWords, lookWords, valueWords] = [cells, looks, values].map(viewOf);
  let lastFour = -1;
  let lastLooks = 0;
  let perceived = -1;
  for (let i = 0; i < runs.length; i += 2) {
    const to = runs[i + 1];
    const shift = shifts[i >> 1];
    let cell = runs[i];
    for (; cell + 4 <= to; cell += 4) {
      const four = cellWords.getInt32(cell, true);
      const seen = lookWords.getInt32(cell, true);
      if (four !== lastFour || seen !== lastLooks) {
        lastFour = four;
        lastLooks = seen;
        perceived =
          table[((seen << 8) & 0xff00) | (four & 0xff)] |
          (table[(seen & 0xff00) | ((four >> 8) & 0xff)] << 8) |
          (table[((seen >> 8) & 0xff00) | ((four >> 16) & 0xff)] << 16) |
          (table[((seen >> 16) & 0xff00) | (four >>> 24)] << 24);
      }
      valueWords.setInt32(cell - shift, perceived, true);
    }
    for (; cell < to; cell++) values[cell - shift] = table[(looks[cell] << 8) | (cells[cell] & 0xff)];
  }
}

function copy(
  { cells }: OccupancyGrid,
  runs: readonly number[],
  { values, shifts }: Pick<Canvas, 'values' | 'shifts'>,
): void {
  const [cellWords, valueWords] = [cells, values].map(viewOf);
  for (let i = 0; i < runs.length; i += 2) {
    const to = runs[i + 1];
    const shift = shifts[i >> 1];
    let cell = runs[i];
    for (; cell + 4 <= to; cell += 4) valueWords.setInt32(cell - shift, cellWords.getInt32(cell, true), true);
    for (; cell < to; cell++) values[cell - shift] = cells[cell];
  }
}

export function paintCanvas(grid: OccupancyGrid, perception: Perception | null, known = knownRuns(grid)): Canvas {
  const { runs, bounds } = known;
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
    spans[i] = (from - shift) & ~3;
    spans[i + 1] = (to - shift + 3) & ~3;
    shifts[i >> 1] = shift;
  }
  if (perception) perceive(grid, perception, runs, { values, shifts });
  else copy(grid, runs, { values, shifts });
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

const TILE_BITS = 5;

/** The spans that come within `reach` columns and rows of any of the cells, and a few that nearly do. */
export function spansNear({ spans, width, height }: Canvas, cells: readonly number[], reach: number): Int32Array {
  const across = (width >> TILE_BITS) + 1;
  const wanted = new Uint8Array(across * ((height >> TILE_BITS) + 1));
  const tileOf = (index: number, size: number) => Math.max(0, Math.min(size - 1, index)) >> TILE_BITS;
  for (const cell of cells) {
    const row = (cell / width) | 0;
    const left = tileOf(cell - row * width - reach, width);
    const right = tileOf(cell - row * width + reach, width);
    for (let at = tileOf(row - reach, height), top = tileOf(row + reach, height); at <= top; at++)
      for (let tile = at * across + left; tile <= at * across + right; tile++) wanted[tile] = 1;
  }
  const near = new Int32Array(spans.length);
  let count = 0;
  for (let i = 0; i < spans.length; i += 2) {
    const row = (spans[i] / width) | 0;
    const first = (row >> TILE_BITS) * across;
    const last = first + ((spans[i + 1] - 1 - row * width) >> TILE_BITS);
    let tile = first + ((spans[i] - row * width) >> TILE_BITS);
    while (tile <= last && wanted[tile] === 0) tile++;
    if (tile > last) continue;
    near[count++] = spans[i];
    near[count++] = spans[i + 1];
  }
  return near.subarray(0, count);
}

export function touchesUnknown({ values, width }: Canvas, cell: number): boolean {
  return Math.max(values[cell - 1], values[cell + 1], values[cell - width], values[cell + width]) === UNKNOWN_BYTE;
}
