import { type CellRect, UNKNOWN } from '../../../grid/grid.ts';

export interface Raster {
  cells: Int8Array;
  width: number;
  height: number;
}

/** Half as wide and high. Each cell takes the highest of its four, so that thin walls survive zooming out. */
export function halved({ cells, width, height }: Raster): Raster {
  const half = { width: Math.ceil(width / 2), height: Math.ceil(height / 2) };
  const merged = new Int8Array(half.width * half.height);
  for (let row = 0, target = 0; row < height; row += 2) {
    const lower = row * width;
    const upper = Math.min(row + 1, height - 1) * width;
    for (let col = 0; col < width; col += 2) {
      const next = Math.min(col + 1, width - 1);
      merged[target++] = Math.max(cells[lower + col], cells[lower + next], cells[upper + col], cells[upper + next]);
    }
  }
  return { ...half, cells: merged };
}

/** The smallest block that holds every known cell, or null if there is none. */
export function knownRect({ cells, width, height }: Raster): CellRect | null {
  let [firstCol, lastCol, firstRow, lastRow] = [width, -1, -1, -1];
  for (let row = 0; row < height; row++) {
    const start = row * width;
    let left = 0;
    while (left < width && cells[start + left] === UNKNOWN) left++;
    if (left === width) continue;
    let right = width - 1;
    while (right > lastCol && cells[start + right] === UNKNOWN) right--;
    if (firstRow < 0) firstRow = row;
    [firstCol, lastCol, lastRow] = [Math.min(firstCol, left), Math.max(lastCol, right), row];
  }
  if (lastRow < 0) return null;
  return { col: firstCol, row: firstRow, width: lastCol - firstCol + 1, height: lastRow - firstRow + 1 };
}

export function cropped(raster: Raster, { col, row, width, height }: CellRect): Raster {
  const cells = new Int8Array(width * height);
  for (let at = 0; at < height; at++) {
    const from = (row + at) * raster.width + col;
    cells.set(raster.cells.subarray(from, from + width), at * width);
  }
  return { cells, width, height };
}
