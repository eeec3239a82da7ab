import { cellAt, cellCentre, type GridGeometry, toGrid } from './grid.ts';

/**
 * Copies a layer onto another geometry, each cell to the nearest one at the same place in the world.
 * Cells of `target` that the source does not cover are left as they are.
 */
export function reproject<Layer extends Int8Array | Uint8Array | Int16Array>(
  source: Layer,
  from: GridGeometry,
  target: Layer,
  to: GridGeometry,
): Layer {
  if (from.resolutionM !== to.resolutionM || from.origin.yaw !== to.origin.yaw) {
    for (let cell = 0; cell < target.length; cell++) {
      const sourceCell = cellAt(from, cellCentre(to, cell));
      if (sourceCell >= 0) target[cell] = source[sourceCell];
    }
    return target;
  }
  const corner = toGrid(to, from.origin);
  const shiftCols = Math.round(corner.x);
  const shiftRows = Math.round(corner.y);
  const firstCol = Math.max(0, -shiftCols);
  const endCol = Math.min(from.width, to.width - shiftCols);
  if (endCol <= firstCol) return target;
  for (let row = Math.max(0, -shiftRows); row < Math.min(from.height, to.height - shiftRows); row++) {
    const run = source.subarray(row * from.width + firstCol, row * from.width + endCol);
    target.set(run, (row + shiftRows) * to.width + firstCol + shiftCols);
  }
  return target;
}
