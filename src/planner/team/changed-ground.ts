import type { Point } from '../../grid/geometry.ts';
import { type CoarseCell, cellKey, flagsOf, indexOf, SIDES, type TeamGround } from './ground.ts';

/** A mapper may redraw old ground, so this many cells are looked at again each time, in turn. */
const RECHECKED_CELLS = 30;

export interface Sweep {
  /** In the team's frame. */
  from: Point;
  rangeM: number;
  /** Counts the sweeps. */
  turn: number;
  mostCells: number;
}

/**
 * The cells that a robot's map now shows otherwise than it has told its team. The search spreads over the floor within
 * the sensor's range, and on through whatever has changed, so its cost does not grow with the map.
 */
export function changedGround(
  ground: TeamGround,
  flagsNow: (col: number, row: number) => number,
  { from, rangeM, turn, mostCells }: Sweep,
): CoarseCell[] {
  const told = (col: number, row: number) => flagsOf(ground, indexOf(ground, col, row), 0);
  const isNear = (col: number, row: number) => Math.hypot(col + 0.5 - from.x, row + 0.5 - from.y) <= rangeM;
  const queue = new Map<number, [number, number]>();
  const offer = (col: number, row: number) => queue.has(cellKey(col, row)) || queue.set(cellKey(col, row), [col, row]);
  // The robot's own cell may be unknown, under a lidar that is blind up close.
  for (const [cols, rows] of [[0, 0], ...SIDES]) offer(Math.floor(from.x) + cols, Math.floor(from.y) + rows);
  const own: number[] = [];
  for (let index = 0; index < ground.count; index++) if (flagsOf(ground, index, 0)) own.push(index);
  for (let i = 0; i < Math.min(own.length, RECHECKED_CELLS); i++) {
    const index = own[(turn * RECHECKED_CELLS + i) % own.length];
    offer(ground.places[2 * index], ground.places[2 * index + 1]);
  }

  const changed: CoarseCell[] = [];
  for (const [col, row] of queue.values()) {
    const flags = flagsNow(col, row);
    const differs = flags !== told(col, row);
    if (differs && changed.push({ col, row, flags }) === mostCells) break;
    for (const [side, [cols, rows]] of SIDES.entries()) {
      const [nextCol, nextRow] = [col + cols, row + rows];
      const leadsOn = flags & (1 << side) && (isNear(nextCol, nextRow) || !told(nextCol, nextRow));
      if (differs || leadsOn) offer(nextCol, nextRow);
    }
  }
  return changed;
}
