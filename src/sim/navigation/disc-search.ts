import type { Costmap } from './costmap.ts';
import { DIAGONAL_COST, type Errand, octileCost, type Search, STRAIGHT_COST } from './search.ts';

const MAX_CROWDING_FACTOR = 24;
/** A power of two, and more than the dearest step can add to a cell's estimate. */
const BUCKETS = 512;
const ACROSS = [-1, 1, 0, 0, -1, 1, -1, 1];
const UP = [0, 0, -1, 1, -1, -1, 1, 1];
// A cell's note holds the way that it was come by in its low bits, then these flags, then its cost.
const [WAY, OPEN, CLOSED, COST_SHIFT] = [7, 8, 16, 5];

/** A* for a round body, with a bucket for each estimate. */
export class DiscSearch implements Search {
  /** All 0 between searches. */
  private readonly notes: Uint32Array;
  private noted = new Int32Array(1024);
  private notedCount = 0;
  private readonly buckets = Array.from({ length: BUCKETS }, (): number[] => []);

  constructor(private readonly costmap: Costmap) {
    this.notes = new Uint32Array(costmap.crowding.length);
  }

  find({ from, target }: Errand, intoUnknown: boolean, maxCost: number): number[] | null {
    if (target < 0 || !(intoUnknown || this.costmap.isFree(target))) return null;
    const start = Math.floor(from.y) * this.costmap.map.width + Math.floor(from.x);
    const path = this.spread(start, target, intoUnknown, maxCost) ? this.trace(start, target) : null;
    for (let i = 0; i < this.notedCount; i++) this.notes[this.noted[i]] = 0;
    this.notedCount = 0;
    for (const bucket of this.buckets) bucket.length = 0;
    return path;
  }

  /** What a step costs over a plain one, or 0 if it is not allowed. The body may leave a tight spot, and never enter one. */
  private factor(from: number, to: number, intoUnknown: boolean): number {
    const { costmap } = this;
    const obstacles = costmap.crowding[to];
    if (obstacles === 0) return costmap.groundFactor(from, to, intoUnknown);
    if (costmap.crowding[from] === 0 || costmap.isOccupied(to) || costmap.groundFactor(from, to, true) === 0) return 0;
    return Math.min(MAX_CROWDING_FACTOR, 4 + 2 * obstacles);
  }

  private remember(cell: number): void {
    if (this.notedCount === this.noted.length) {
      const full = this.noted;
      this.noted = new Int32Array(2 * full.length);
      this.noted.set(full);
    }
    this.noted[this.notedCount++] = cell;
  }

  private spread(start: number, goal: number, intoUnknown: boolean, maxCost: number): boolean {
    const { notes, buckets } = this;
    const { width, height } = this.costmap.map;
    const goalCol = goal % width;
    const goalRow = (goal / width) | 0;
    let estimate = octileCost((start % width) - goalCol, ((start / width) | 0) - goalRow);
    buckets[estimate & (BUCKETS - 1)].push(start);
    notes[start] = OPEN;
    this.remember(start);
    for (let queued = 1; queued > 0 && estimate <= maxCost; ) {
      const cell = buckets[estimate & (BUCKETS - 1)].pop();
      if (cell === undefined) {
        estimate++;
        continue;
      }
      queued--;
      if (cell === goal) return true;
      if (notes[cell] & CLOSED) continue;
      notes[cell] |= CLOSED;
      const costHere = notes[cell] >>> COST_SHIFT;
      const row = (cell / width) | 0;
      const col = cell - row * width;
      if (col === 0 || row === 0 || col === width - 1 || row === height - 1) continue;
      let sides = 0;
      for (let way = 0; way < 8; way++) {
        const next = cell + ACROSS[way] + UP[way] * width;
        const note = notes[next];
        // No corner is cut: a diagonal step needs both of its sides, whose bits the first four ways set.
        if (way >= 4 && (note & CLOSED || (~sides & ((1 << (way & 1)) | (way < 6 ? 4 : 8))) !== 0)) continue;
        const factor = this.factor(cell, next, intoUnknown);
        if (factor === 0) continue;
        sides |= 1 << way;
        const cost = costHere + factor * (way < 4 ? STRAIGHT_COST : DIAGONAL_COST);
        if (note === 0) this.remember(next);
        else if (note >>> COST_SHIFT <= cost) continue;
        notes[next] = (cost << COST_SHIFT) | OPEN | way;
        buckets[(cost + octileCost(col + ACROSS[way] - goalCol, row + UP[way] - goalRow)) & (BUCKETS - 1)].push(next);
        queued++;
      }
    }
    return false;
  }

  private trace(start: number, goal: number): number[] {
    const path = [goal];
    for (let cell = goal; cell !== start; path.push(cell)) {
      const way = this.notes[cell] & WAY;
      cell -= ACROSS[way] + UP[way] * this.costmap.map.width;
    }
    // A robot in a tight spot heads straight for the next cell: the centre of its own may be tighter still.
    if (this.costmap.crowding[start] !== 0 && path.length > 1) path.pop();
    return path.reverse();
  }
}
