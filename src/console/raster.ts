// A map on its way to the screen. The server and the page share this, so nothing here may need Node.
import type { CellRect } from '../grid/grid.ts';

const LONGEST_RUN = 256;

export interface Raster {
  cells: Int8Array;
  width: number;
  height: number;
}

/** Half as wide and high. Each cell takes the highest of its four, so that thin walls survive zooming out. */
export function halved(raster: Raster, block: CellRect = { col: 0, row: 0, ...raster }): Raster {
  const { cells } = raster;
  const { width, height } = block;
  const half = { width: Math.ceil(width / 2), height: Math.ceil(height / 2) };
  const merged = new Int8Array(half.width * half.height);
  for (let row = 0, target = 0; row < height; row += 2) {
    let lower = (block.row + row) * raster.width + block.col;
    let upper = row + 1 < height ? lower + raster.width : lower;
    for (const end = lower + width - 1; lower < end; lower += 2, upper += 2) {
      merged[target++] = Math.max(cells[lower], cells[lower + 1], cells[upper], cells[upper + 1]);
    }
    if (width % 2 === 1) merged[target++] = Math.max(cells[lower], cells[upper]);
  }
  return { ...half, cells: merged };
}

export function cropped(raster: Raster, { col, row, width, height }: CellRect): Raster {
  const cells = new Int8Array(width * height);
  for (let at = 0; at < height; at++) {
    const from = (row + at) * raster.width + col;
    cells.set(raster.cells.subarray(from, from + width), at * width);
  }
  return { cells, width, height };
}

/** Pairs of bytes: a value, and how many more times it follows. A browser unpacks these far faster than gzip. */
export function packRuns(cells: Int8Array): Uint8Array {
  let runs = new Uint8Array(1 << 16);
  let at = 0;
  for (let start = 0, end = 0; start < cells.length; start = end) {
    const value = cells[start];
    const limit = Math.min(cells.length, start + LONGEST_RUN);
    while (end < limit && cells[end] === value) end++;
    if (at === runs.length) {
      const full = runs;
      runs = new Uint8Array(4 * at);
      runs.set(full);
    }
    runs[at++] = value;
    runs[at++] = end - start - 1;
  }
  return runs.subarray(0, at);
}
