import { distanceM, type Point, type Pose, wrapRad } from '../../grid/geometry.ts';
import { toGrid } from '../../grid/grid.ts';
import type { Outline } from '../../grid/outline.ts';
import type { Goal } from '../../mission/robot.ts';
import { CHECKED_GAP, gridPose, Hull } from '../hull.ts';
import { type Costmap, FORBIDDEN_FACTOR } from './costmap.ts';
import { DiscSearch } from './disc-search.ts';
import { addLegs, firstPart, type Leg, yawOf } from './legs.ts';
import { OutlineSearch } from './outline-search.ts';
import { type Search, STRAIGHT_COST } from './search.ts';

/** A way across unknown ground may cost this many times the straight line, plus a few metres. */
const MAX_UNKNOWN_DETOUR = 4;
const DETOUR_ALLOWANCE_M = 5;
/** And this much more for a polygon, whose squeezes and turns are dear. */
const SQUEEZE_ALLOWANCE_M = 15;

/** Plans on the discovered map only, and says when the map has overtaken its plan. */
export class Navigator {
  /** What is still ahead. Without a plan, it is the stretch on which the robot brakes. */
  legs: Leg[] = [];
  readonly hull: Hull | undefined;
  private readonly search: Search;
  private planned = false;

  constructor(
    readonly costmap: Costmap,
    outline: Outline | undefined,
  ) {
    this.hull = outline && new Hull(outline, costmap.map, costmap.rules.occupiedAbovePercent);
    this.search = this.hull ? new OutlineSearch(costmap, this.hull) : new DiscSearch(costmap);
  }

  /** Drops the plan, but for the stretch that the robot needs to stop. */
  forget(pose: Pose, brakingM: number): void {
    const { map } = this.costmap;
    this.legs = firstPart(this.legs, toGrid(map, pose), brakingM / map.resolutionM);
    this.planned = false;
  }

  hasSoundPlan(): boolean {
    const isNearNews = this.costmap.takeNews();
    this.planned &&=
      this.legs.length > 0 && this.legs.every((leg, i) => !isNearNews(leg.from, leg.to) || this.isSound(leg, i));
    return this.planned;
  }

  /** The signed angle by which the robot can turn on the spot to `yaw`; null if the map leaves it no room. */
  turnWay(pose: Pose, yaw: number): number | null {
    const { map } = this.costmap;
    if (!this.hull) return wrapRad(yaw - pose.yaw);
    return this.hull.turnWay(gridPose(map, pose), yaw - map.origin.yaw, CHECKED_GAP);
  }

  /** Plans on from where the robot could stop, keeping to known free ground if it can. False if there is no way. */
  plan(pose: Pose, brakingM: number, goal: Goal): boolean {
    const { costmap, search } = this;
    const { map } = costmap;
    this.forget(pose, brakingM);
    const last = this.legs.at(-1);
    const from = last ? { ...last.to, yaw: yawOf(last) } : gridPose(map, pose);
    const excused = costmap.forbidden[Math.floor(from.y) * map.width + Math.floor(from.x)];
    const [centre, reach] = [toGrid(map, goal), Math.max(0.75, goal.radiusM / map.resolutionM)];
    const errand = { from, centre, reach, target: this.standingRoom(centre, reach, excused) };
    const maxM =
      MAX_UNKNOWN_DETOUR * distanceM(pose, goal) + DETOUR_ALLOWANCE_M + (this.hull ? SQUEEZE_ALLOWANCE_M : 0);
    const maxCost = (maxM / map.resolutionM) * STRAIGHT_COST * (excused ? FORBIDDEN_FACTOR : 1);
    const known = search.find(errand, false, Number.POSITIVE_INFINITY);
    const cells = known ?? search.find(errand, true, maxCost);
    if (cells) addLegs(this.legs, costmap, { start: from, cells, onFreeGround: !!known, polygon: !!this.hull });
    this.planned = cells !== null && this.legs.length > 0;
    return this.planned;
  }

  private isSound(leg: Leg, index: number): boolean {
    const { from, to, needs } = leg;
    if (needs === 'room') return this.costmap.fitsAlong(from, to, false, ~0);
    if (needs === 'nothing' || !this.hull) return true;
    const [yaw, before] = [yawOf(leg), this.legs[index - 1]];
    if (before && this.hull.turnWay({ ...from, yaw: yawOf(before) }, yaw, CHECKED_GAP) === null) return false;
    return this.hull.obstacleTo({ ...from, yaw }, { to, turnRad: 0 }, CHECKED_GAP) < 0;
  }

  /** The cell nearest the middle of the goal's region where the body can turn; -1 if there is none. */
  private standingRoom(at: Point, reach: number, excused: number): number {
    const { map, crowding, forbidden } = this.costmap;
    let [best, least] = [-1, Number.POSITIVE_INFINITY];
    for (let row = Math.max(1, Math.floor(at.y - reach)); row <= Math.min(map.height - 2, at.y + reach); row++) {
      for (let col = Math.max(1, Math.floor(at.x - reach)); col <= Math.min(map.width - 2, at.x + reach); col++) {
        const cell = row * map.width + col;
        const gap = distanceM(at, { x: col + 0.5, y: row + 0.5 });
        if (gap > reach || crowding[cell] !== 0 || (forbidden[cell] & ~excused) !== 0) continue;
        const rank = gap + (this.costmap.isFree(cell) ? 0 : reach) + (forbidden[cell] === 0 ? 0 : 2 * reach);
        if (rank < least) [best, least] = [cell, rank];
      }
    }
    return best;
  }
}
