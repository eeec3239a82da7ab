import type { Point } from '../../grid/geometry.ts';
import { type CellRect, type OccupancyGrid, toGrid, toWorld, UNKNOWN } from '../../grid/grid.ts';

const OCCUPIED_ABOVE = 65;
const LETHAL = 100;
const INSCRIBED = 99;
const INFLATION_M = 0.3;

/** A navigator's view of a map: 100 on an obstacle, 99 within the robot's radius of one, and fading beyond. */
export function costsOf({ cells, width, height, resolutionM }: OccupancyGrid, radiusM: number): Int8Array {
  const costs = cells.map((value) => (value === UNKNOWN ? UNKNOWN : 0));
  const reach = Math.ceil((radiusM + INFLATION_M) / resolutionM);
  const costAt = (distanceM: number) => {
    if (distanceM === 0) return LETHAL;
    return distanceM <= radiusM ? INSCRIBED : Math.floor((INSCRIBED - 1) * (1 - (distanceM - radiusM) / INFLATION_M));
  };
  for (let cell = 0; cell < cells.length; cell++) {
    if (cells[cell] <= OCCUPIED_ABOVE) continue;
    const [col, row] = [cell % width, Math.floor(cell / width)];
    for (let r = Math.max(0, row - reach); r <= Math.min(height - 1, row + reach); r++) {
      for (let c = Math.max(0, col - reach); c <= Math.min(width - 1, col + reach); c++) {
        const near = r * width + c;
        if (costs[near] !== UNKNOWN)
          costs[near] = Math.max(costs[near], costAt(Math.hypot(c - col, r - row) * resolutionM));
      }
    }
  }
  return costs;
}

/** The smallest block that holds every difference, or null if there is none. */
export function changedBlock(before: Int8Array, after: Int8Array, width: number): CellRect | null {
  let [col, row, lastCol, lastRow] = [width, -1, 0, 0];
  for (let cell = 0; cell < after.length; cell++) {
    if (before[cell] === after[cell]) continue;
    lastRow = Math.floor(cell / width);
    if (row < 0) row = lastRow;
    col = Math.min(col, cell % width);
    lastCol = Math.max(lastCol, cell % width);
  }
  return row < 0 ? null : { col, row, width: lastCol - col + 1, height: lastRow - row + 1 };
}

/** The square of a map that is centred on a point, as a rolling costmap keeps it. */
export function windowOf(grid: OccupancyGrid, centre: Point, sideM: number): OccupancyGrid {
  const side = Math.round(sideM / grid.resolutionM);
  const { x, y } = toGrid(grid, centre);
  const [firstCol, firstRow] = [Math.round(x - side / 2), Math.round(y - side / 2)];
  const cells = new Int8Array(side * side).map((_, cell) => {
    const [col, row] = [firstCol + (cell % side), firstRow + Math.floor(cell / side)];
    return col >= 0 && col < grid.width ? (grid.cells[row * grid.width + col] ?? UNKNOWN) : UNKNOWN;
  });
  return {
    ...grid,
    width: side,
    height: side,
    origin: { ...grid.origin, ...toWorld(grid, firstCol, firstRow) },
    cells,
  };
}
