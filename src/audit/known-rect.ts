import { type CellRect, type OccupancyGrid, UNKNOWN } from '../grid/grid.ts';

/** The smallest block that holds every known cell, or null if there is none. */
export function knownRect({ cells, width, height }: OccupancyGrid): CellRect | null {
  const bytes = Buffer.from(cells.buffer, cells.byteOffset, cells.length);
  const unknownRow = Buffer.alloc(width, UNKNOWN);
  // A native comparison passes over a margin many times faster than a loop over its cells.
  const isUnknown = (start: number, count: number) => unknownRow.compare(bytes, start, start + count, 0, count) === 0;
  let [firstRow, endRow, firstCol, endCol] = [0, height, width, 0];
  while (firstRow < height && isUnknown(firstRow * width, width)) firstRow++;
  if (firstRow === height) return null;
  while (isUnknown((endRow - 1) * width, width)) endRow--;
  for (let start = firstRow * width; start < endRow * width; start += width) {
    if (!isUnknown(start, firstCol)) for (firstCol = 0; cells[start + firstCol] === UNKNOWN; ) firstCol++;
    if (!isUnknown(start + endCol, width - endCol))
      for (endCol = width; cells[start + endCol - 1] === UNKNOWN; ) endCol--;
  }
  return { col: firstCol, row: firstRow, width: endCol - firstCol, height: endRow - firstRow };
}
