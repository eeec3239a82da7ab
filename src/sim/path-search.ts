import { DIAGONAL_COST, STRAIGHT_COST } from '../planner/paths.ts';
import { type Costmap, ZONE_BIT } from './costmap.ts';

const UNKNOWN_FACTOR = 2;
const MAX_CROWDING_FACTOR = 24;
/** More than the dearest step can add to a cell's estimate. */
const BUCKETS = 512;
const ACROSS = [-1, 1, 0, 0, -1, 1, -1, 1];
const UP = [0, 0, -1, 1, -1, -1, 1, 1];

function octileCost(cols: number, rows: number): number {
  return STRAIGHT_COST * Math.max(cols, rows) + (DIAGONAL_COST - STRAIGHT_COST) * Math.min(cols, rows);
}

/** A* on the costmap, with a bucket for each estimate. */
export class PathSearch {
  private readonly costs: Int32Array;
  private readonly cameBy: Uint8Array;
  /** A cell's cost belongs to this search if its mark is `epoch` (open) or `epoch + 1` (closed). */
  private readonly marks: Int32Array;
  private epoch = 0;

  constructor(private readonly costmap: Costmap) {
    this.costs = new Int32Array(costmap.crowding.length);
    this.cameBy = new Uint8Array(costmap.crowding.length);
    this.marks = new Int32Array(costmap.crowding.length);
  }

  /** What a step costs over a plain one, or 0 if it is not allowed. The body may leave a tight spot, and never enter one. */
  private factor(from: number, to: number, intoUnknown: boolean): number {
    const { costmap } = this;
    const crowding = costmap.crowding[to];
    if (crowding === 0) return costmap.isFree(to) ? 1 : UNKNOWN_FACTOR * Number(intoUnknown);
    const [obstacles, here] = [crowding & ~ZONE_BIT, costmap.crowding[from]];
    const entersZone = (crowding & ~here & ZONE_BIT) !== 0;
    if (entersZone || (obstacles > 0 && (here & ~ZONE_BIT) === 0) || costmap.isOccupied(to)) return 0;
    return Math.min(MAX_CROWDING_FACTOR, 4 + 2 * obstacles);
  }

  /** The cells from `start` to `goal`, or null if no path costs at most `maxCost`. */
  find(start: number, goal: number, intoUnknown: boolean, maxCost: number): number[] | null {
    const { costs, cameBy, marks } = this;
    const { width, height } = this.costmap.map;
    const [goalCol, goalRow] = [goal % width, Math.floor(goal / width)];
    this.epoch += 2;
    const open = this.epoch;
    const buckets = Array.from({ length: BUCKETS }, (): number[] => []);
    let estimate = octileCost(Math.abs((start % width) - goalCol), Math.abs(Math.floor(start / width) - goalRow));
    buckets[estimate % BUCKETS].push(start);
    costs[start] = 0;
    marks[start] = open;
    for (let queued = 1; queued > 0 && estimate <= maxCost; ) {
      const cell = buckets[estimate % BUCKETS].pop();
      if (cell === undefined) {
        estimate++;
        continue;
      }
      queued--;
      if (cell === goal) return this.trace(start, goal);
      if (marks[cell] !== open) continue;
      marks[cell] = open + 1;
      const row = (cell / width) | 0;
      const col = cell - row * width;
      if (col === 0 || row === 0 || col === width - 1 || row === height - 1) continue;
      let sides = 0;
      for (let way = 0; way < 8; way++) {
        const next = cell + ACROSS[way] + UP[way] * width;
        // No corner is cut: a diagonal step needs both of its sides, whose bits the first four ways set.
        if (way >= 4 && (~sides & ((1 << (way & 1)) | (way < 6 ? 4 : 8))) !== 0) continue;
        const factor = this.factor(cell, next, intoUnknown);
        if (factor === 0) continue;
        sides |= 1 << way;
        const cost = costs[cell] + factor * (way < 4 ? STRAIGHT_COST : DIAGONAL_COST);
        if (marks[next] >= open && costs[next] <= cost) continue;
        marks[next] = open;
        costs[next] = cost;
        cameBy[next] = way;
        buckets[
          (cost + octileCost(Math.abs(col + ACROSS[way] - goalCol), Math.abs(row + UP[way] - goalRow))) % BUCKETS
        ].push(next);
        queued++;
      }
    }
    return null;
  }

  private trace(start: number, goal: number): number[] {
    const path = [goal];
    for (let cell = goal; cell !== start; path.push(cell)) {
      cell -= ACROSS[this.cameBy[cell]] + UP[this.cameBy[cell]] * this.costmap.map.width;
    }
    return path.reverse();
  }
}
