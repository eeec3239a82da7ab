import type { Point, Pose } from '../../grid/geometry.ts';

// Whole numbers keep paths the same on every machine. 17 / 12 is within 0.2% of √2.
export const STRAIGHT_COST = 12;
export const DIAGONAL_COST = 17;

export function octileCost(cols: number, rows: number): number {
  const across = Math.abs(cols);
  const up = Math.abs(rows);
  return STRAIGHT_COST * Math.max(across, up) + (DIAGONAL_COST - STRAIGHT_COST) * Math.min(across, up);
}

/** In grid units. */
export interface Errand {
  from: Pose;
  /** The goal's region. */
  centre: Point;
  reach: number;
  /** The cell of that region in which the body can turn; -1 if there is none. */
  target: number;
}

export interface Search {
  /** The cells that lead from beside the robot to the goal, or null if no path costs at most `maxCost`. */
  find(errand: Errand, intoUnknown: boolean, maxCost: number): number[] | null;
}
