import { distanceM } from '../../grid/geometry.ts';
import type { Hull } from '../hull.ts';
import { cellOf, centreOf, HEADINGS, Lattice, type State } from '../lattice.ts';
import type { Costmap } from './costmap.ts';
import { type Errand, octileCost, type Search, STRAIGHT_COST } from './search.ts';

/** Like an inflation layer, this keeps the robot where it can turn unless it must squeeze. */
const TIGHT_FACTOR = 3;
/** Stopping to turn by one heading is as dear as driving this far. */
const TURN_M = 0.6;

interface Node {
  state: State;
  cost: number;
  before: Node | null;
}

/** A* for a polygon, over cells and, where it is too tight to turn freely, headings. */
export class OutlineSearch implements Search {
  private readonly lattice: Lattice;

  constructor(
    private readonly costmap: Costmap,
    hull: Hull,
  ) {
    this.lattice = new Lattice(hull, (cell) => costmap.crowding[cell] === 0);
  }

  find({ from, centre, reach, target }: Errand, intoUnknown: boolean, maxCost: number): number[] | null {
    const { costmap, lattice } = this;
    if (target >= 0 && !intoUnknown && !costmap.isFree(target)) return null;
    const { width, resolutionM } = costmap.map;
    const turnCost = Math.ceil((TURN_M / resolutionM) * STRAIGHT_COST);
    const aim = target < 0 ? centre : centreOf(target, width);
    const [aimCol, aimRow] = [Math.floor(aim.x), Math.floor(aim.y)];
    const best = new Map<State, Node>();
    const buckets: (Node[] | undefined)[] = [];
    const start = Math.floor(from.y) * width + Math.floor(from.x);
    const least = octileCost(Math.floor(from.x) - aimCol, Math.floor(from.y) - aimRow);
    let bucket = 0;
    const offer = (state: State, cost: number, before: Node | null) => {
      if ((best.get(state)?.cost ?? Number.POSITIVE_INFINITY) <= cost) return;
      const [node, cell] = [{ state, cost, before }, cellOf(state)];
      const at = Math.max(
        bucket,
        cost + octileCost((cell % width) - aimCol, Math.floor(cell / width) - aimRow) - least,
      );
      best.set(state, node);
      while (buckets.length <= at) buckets.push(undefined);
      buckets[at] ??= [];
      buckets[at].push(node);
    };

    lattice.refresh();
    if (costmap.fitsAlong(from, from, false, ~0)) offer(start * HEADINGS, 0, null);
    else {
      for (const { state, length, turnRad } of lattice.entries(from)) {
        const factor = TIGHT_FACTOR * costmap.groundFactor(start, cellOf(state), true);
        const turns = turnRad < 1e-3 ? 0 : 1 + (turnRad * HEADINGS) / (2 * Math.PI);
        if (factor > 0) offer(state, Math.round(factor * length * STRAIGHT_COST + turns * turnCost), null);
      }
    }
    while (bucket < buckets.length && least + bucket <= maxCost) {
      const node = buckets[bucket]?.pop();
      if (!node) bucket++;
      if (!node || best.get(node.state) !== node) continue;
      const cell = cellOf(node.state);
      if (target < 0 ? distanceM(centreOf(cell, width), centre) <= reach : cell === target) return cellsTo(node);
      lattice.moves(node.state, (next, length, tight) => {
        if (length === 0) return offer(next, node.cost + turnCost, node);
        const factor = costmap.groundFactor(cell, cellOf(next), intoUnknown) * (tight ? TIGHT_FACTOR : 1);
        if (factor > 0) offer(next, node.cost + factor * Math.round(length * STRAIGHT_COST), node);
      });
    }
    return null;
  }
}

function cellsTo(last: Node): number[] {
  const cells: number[] = [];
  for (let node: Node | null = last; node; node = node.before) {
    if (cells.at(-1) !== cellOf(node.state)) cells.push(cellOf(node.state));
  }
  return cells.reverse();
}
