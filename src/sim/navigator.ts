import { distanceM, type Point } from '../grid/geometry.ts';
import { cellAt, toGrid, toWorld } from '../grid/grid.ts';
import type { Goal } from '../mission/robot.ts';
import { STRAIGHT_COST } from '../planner/paths.ts';
import type { Costmap } from './costmap.ts';
import { PathSearch } from './path-search.ts';

const MAX_LEG_M = 4;
/** A way across unknown ground may cost this many times the straight line, plus a few metres. */
const MAX_UNKNOWN_DETOUR = 4;
const DETOUR_ALLOWANCE_M = 5;

/** A straight piece of a plan, in grid units. One that leads out of a tight spot does not fit, and is not checked. */
interface Leg {
  from: Point;
  to: Point;
  fitted: boolean;
}

/** Plans on the discovered map only, and says when the map has overtaken its plan. */
export class Navigator {
  private readonly search: PathSearch;
  private legs: Leg[] = [];

  constructor(private readonly costmap: Costmap) {
    this.search = new PathSearch(costmap);
  }

  /** The plan's corners that are still ahead, in the world's frame. */
  waypoints(count: number): Point[] {
    return this.legs.slice(0, count).map(({ to }) => toWorld(this.costmap.map, to.x, to.y));
  }

  passWaypoint(): void {
    this.legs.shift();
  }

  forget(): void {
    this.legs = [];
  }

  hasSoundPlan(): boolean {
    return (
      this.legs.length > 0 &&
      this.legs.every(({ from, to, fitted }) => !fitted || this.costmap.fitsAlong(from, to, false))
    );
  }

  /** Keeps to known free ground if it can. False if there is no way. */
  plan(from: Point, goal: Goal): boolean {
    const { map } = this.costmap;
    const start = cellAt(map, from);
    const target = this.standingRoom(goal);
    const maxCost =
      ((MAX_UNKNOWN_DETOUR * distanceM(from, goal) + DETOUR_ALLOWANCE_M) / map.resolutionM) * STRAIGHT_COST;
    const known = target >= 0 && this.costmap.isFree(target) ? this.search.find(start, target, false, Infinity) : null;
    const path = known ?? (target >= 0 ? this.search.find(start, target, true, maxCost) : null);
    this.legs = path ? this.straighten(toGrid(map, from), path, known !== null) : [];
    return path !== null;
  }

  /** The cell nearest the goal, within its region, where the body fits; -1 if there is none. */
  private standingRoom(goal: Goal): number {
    const { map, crowding } = this.costmap;
    const at = toGrid(map, goal);
    const reach = Math.max(0.75, goal.radiusM / map.resolutionM);
    let [best, least] = [-1, Number.POSITIVE_INFINITY];
    for (let row = Math.max(1, Math.floor(at.y - reach)); row <= Math.min(map.height - 2, at.y + reach); row++) {
      for (let col = Math.max(1, Math.floor(at.x - reach)); col <= Math.min(map.width - 2, at.x + reach); col++) {
        const cell = row * map.width + col;
        const gap = distanceM(at, { x: col + 0.5, y: row + 0.5 });
        const rank = this.costmap.isFree(cell) ? gap : gap + reach;
        if (gap <= reach && crowding[cell] === 0 && rank < least) [best, least] = [cell, rank];
      }
    }
    return best;
  }

  private straighten(start: Point, path: number[], onFreeGround: boolean): Leg[] {
    const { width, resolutionM } = this.costmap.map;
    const points = path.map((cell) => ({ x: (cell % width) + 0.5, y: Math.floor(cell / width) + 0.5 }));
    const legs: Leg[] = [];
    // A robot in a tight spot heads straight for the next cell: the centre of its own may be tighter still.
    let next = this.costmap.crowding[path[0]] !== 0 && path.length > 1 ? 1 : 0;
    for (let from = start; next < points.length; ) {
      let reach = Math.min(points.length - 1 - next, Math.ceil(MAX_LEG_M / resolutionM));
      while (reach > 0 && !this.costmap.fitsAlong(from, points[next + reach], onFreeGround))
        reach = Math.floor(reach * 0.7);
      const to = points[next + reach];
      legs.push({ from, to, fitted: reach > 0 || this.costmap.fitsAlong(from, to, false) });
      from = to;
      next += reach + 1;
    }
    return legs;
  }
}
