import type { Point, Pose } from './geometry.ts';

export const UNKNOWN = -1;

/** The largest grid that Sortie accepts, from a file, a robot or a journal. */
export const MAX_GRID_CELLS = 64_000_000;

export interface GridGeometry {
  width: number;
  height: number;
  resolutionM: number;
  /** The outer corner of cell (0, 0). */
  origin: Pose;
}

/** As in ROS: row-major from the origin, -1 for unknown, else the percent chance of an obstacle. */
export interface OccupancyGrid extends GridGeometry {
  cells: Int8Array;
}

/** A block of cells, from (col, row) upwards. */
export interface CellRect {
  col: number;
  row: number;
  width: number;
  height: number;
}

export function geometryOf({ width, height, resolutionM, origin }: GridGeometry): GridGeometry {
  return { width, height, resolutionM, origin: { x: origin.x, y: origin.y, yaw: origin.yaw } };
}

export function unknownGrid(geometry: GridGeometry): OccupancyGrid {
  return { ...geometryOf(geometry), cells: new Int8Array(geometry.width * geometry.height).fill(UNKNOWN) };
}

export function sameGeometry(a: GridGeometry, b: GridGeometry): boolean {
  return (
    a.width === b.width &&
    a.height === b.height &&
    a.resolutionM === b.resolutionM &&
    a.origin.x === b.origin.x &&
    a.origin.y === b.origin.y &&
    a.origin.yaw === b.origin.yaw
  );
}

/** A world point in grid units: cell (c, r) spans [c, c + 1) × [r, r + 1). */
export function toGrid({ origin, resolutionM }: GridGeometry, point: Point): Point {
  const cos = Math.cos(origin.yaw);
  const sin = Math.sin(origin.yaw);
  const dx = point.x - origin.x;
  const dy = point.y - origin.y;
  return { x: (dx * cos + dy * sin) / resolutionM, y: (dy * cos - dx * sin) / resolutionM };
}

export function toWorld({ origin, resolutionM }: GridGeometry, gridX: number, gridY: number): Point {
  const cos = Math.cos(origin.yaw);
  const sin = Math.sin(origin.yaw);
  return {
    x: origin.x + (gridX * cos - gridY * sin) * resolutionM,
    y: origin.y + (gridX * sin + gridY * cos) * resolutionM,
  };
}

/** The index of the cell that holds a world point, or -1 off the map. */
export function cellAt(geometry: GridGeometry, point: Point): number {
  const { x, y } = toGrid(geometry, point);
  const inside = x >= 0 && y >= 0 && x < geometry.width && y < geometry.height;
  return inside ? Math.floor(y) * geometry.width + Math.floor(x) : -1;
}

export function cellCentre(geometry: GridGeometry, cell: number): Point {
  return toWorld(geometry, (cell % geometry.width) + 0.5, Math.floor(cell / geometry.width) + 0.5);
}
