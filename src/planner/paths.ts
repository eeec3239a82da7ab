import { rounded } from '../grid/geometry.ts';
import { cellCentre, type GridGeometry } from '../grid/grid.ts';
import { isReached } from './terrain.ts';

// Whole numbers keep paths the same on every machine. 17 / 12 is within 0.2% of √2.
export const STRAIGHT_COST = 12;
export const DIAGONAL_COST = 17;

export interface Seed {
  cell: number;
  cost: number;
}

class Bucket {
  cells = new Int32Array(1024);
  count = 0;

  reserve(more: number): void {
    if (this.count + more <= this.cells.length) return;
    const larger = new Int32Array(2 * (this.count + more));
    larger.set(this.cells);
    this.cells = larger;
  }
}

/** Expands every cell of `now`, whose costs lie in [floor, floor + STRAIGHT_COST). */
function expand(costs: Int32Array, width: number, floor: number, now: Bucket, next: Bucket, later: Bucket): void {
  const [cells, nextCells, laterCells] = [now.cells, next.cells, later.cells];
  let [nextCount, laterCount] = [next.count, later.count];
  for (let i = 0; i < now.count; i++) {
    const cell = cells[i];
    const cost = costs[cell];
    if (cost < floor) continue;
    const straight = cost + STRAIGHT_COST;
    const west = costs[cell - 1];
    const east = costs[cell + 1];
    const south = costs[cell - width];
    const north = costs[cell + width];
    // A cell that already waits in the next bucket only needs its cost lowered.
    const queuedBelow = floor + 2 * STRAIGHT_COST;
    if (west > straight) {
      costs[cell - 1] = straight;
      if (west >= queuedBelow) nextCells[nextCount++] = cell - 1;
    }
    if (east > straight) {
      costs[cell + 1] = straight;
      if (east >= queuedBelow) nextCells[nextCount++] = cell + 1;
    }
    if (south > straight) {
      costs[cell - width] = straight;
      if (south >= queuedBelow) nextCells[nextCount++] = cell - width;
    }
    if (north > straight) {
      costs[cell + width] = straight;
      if (north >= queuedBelow) nextCells[nextCount++] = cell + width;
    }
    const diagonal = cost + DIAGONAL_COST;
    // Bit k is set if corner k improves. No corner is cut: both cells beside a diagonal step must be open.
    let corners = 0;
    if (costs[cell - width - 1] > diagonal && (west | south) >= 0) corners |= 1;
    if (costs[cell - width + 1] > diagonal && (east | south) >= 0) corners |= 2;
    if (costs[cell + width - 1] > diagonal && (west | north) >= 0) corners |= 4;
    if (costs[cell + width + 1] > diagonal && (east | north) >= 0) corners |= 8;
    for (; corners !== 0; corners &= corners - 1) {
      const bit = corners & -corners;
      const corner = cell + (bit & 3 ? -width : width) + (bit & 5 ? -1 : 1);
      costs[corner] = diagonal;
      if (diagonal < queuedBelow) nextCells[nextCount++] = corner;
      else laterCells[laterCount++] = corner;
    }
  }
  [now.count, next.count, later.count] = [0, nextCount, laterCount];
}

/**
 * Dijkstra's search from the seeds to every open cell, in place. Cells whose costs differ by less than the cheapest
 * step cannot improve each other, so three unsorted buckets of that width take the place of a heap.
 */
export function spreadCosts(costs: Int32Array, width: number, seeds: readonly Seed[]): void {
  const waiting = seeds.toSorted((a, b) => b.cost - a.cost);
  let [now, next, later] = [new Bucket(), new Bucket(), new Bucket()];
  for (let floor = 0; waiting.length + now.count + next.count > 0; floor += STRAIGHT_COST) {
    if (now.count + next.count === 0) floor = waiting[waiting.length - 1].cost;
    for (let seed = waiting.at(-1); seed && seed.cost < floor + STRAIGHT_COST; seed = waiting.at(-1)) {
      waiting.pop();
      if (seed.cost >= costs[seed.cell]) continue;
      costs[seed.cell] = seed.cost;
      now.reserve(1);
      now.cells[now.count++] = seed.cell;
    }
    next.reserve(now.count * 8);
    later.reserve(now.count * 4);
    expand(costs, width, floor, now, next, later);
    [now, next, later] = [next, later, now];
  }
}

export function costToMetres(cost: number, { resolutionM }: GridGeometry): number | null {
  return isReached(cost) ? rounded((cost / STRAIGHT_COST) * resolutionM, 4) : null;
}

export function metresToCost(metres: number, { resolutionM }: GridGeometry): number {
  return Math.round((metres / resolutionM) * STRAIGHT_COST);
}

/**
 * The cells of a shortest path from the search's start to `goal`, or only its end, from where it costs `fromCost`.
 * It keeps straight wherever it can.
 */
export function tracePath(costs: Int32Array, width: number, goal: number, fromCost = 0): number[] {
  const across = [-1, 1, 0, 0, -1, 1, -1, 1];
  const up = [0, 0, -width, width, -width, -width, width, width];
  const path = [goal];
  for (let cell = goal, way = 0, tried = 0; tried < 8 && costs[cell] > fromCost; ) {
    const before = costs[cell + across[way] + up[way]];
    const step = way < 4 ? STRAIGHT_COST : DIAGONAL_COST;
    if (before >= 0 && before + step === costs[cell] && (costs[cell + across[way]] | costs[cell + up[way]]) >= 0) {
      cell += across[way] + up[way];
      path.push(cell);
      tried = 0;
    } else {
      way = (way + 1) % 8;
      tried++;
    }
  }
  return path.reverse();
}

export function pathCorners(path: readonly number[], geometry: GridGeometry): [number, number][] {
  return path
    .filter((cell, i) => i === 0 || i === path.length - 1 || cell - path[i - 1] !== path[i + 1] - cell)
    .map((cell) => cellCentre(geometry, cell))
    .map(({ x, y }) => [rounded(x, 2), rounded(y, 2)]);
}
