import { bearingRad, distanceM, type Point, wrapRad } from '../../grid/geometry.ts';
import { centreOf } from '../lattice.ts';
import type { Costmap } from './costmap.ts';

const MAX_LEG_M = 4;
/** A polygon stops to turn at any corner sharper than this. */
const MAX_ROLLING_TURN_RAD = 0.8;
export const SAME_WAY_RAD = 1e-3;

/** A straight piece of a plan, in grid units. */
export interface Leg {
  from: Point;
  to: Point;
  /** What to check as the map changes: that the body could turn anywhere on it, that its outline passes, or nothing. */
  needs: 'room' | 'passage' | 'nothing';
  /** The robot faces exactly along it, and so stops to turn before it. */
  aligned: boolean;
}

export const yawOf = ({ from, to }: Leg) => bearingRad(from, to);

const cornerRad = (before: Leg, leg: Leg) => Math.abs(wrapRad(yawOf(leg) - yawOf(before)));

export function stopsBetween(before: Leg, leg: Leg): boolean {
  return leg.aligned && !(before.aligned && cornerRad(before, leg) < SAME_WAY_RAD);
}

/** Adds a path of cells to `legs`, in as few straight pieces as there is room for. */
export function addLegs(
  legs: Leg[],
  costmap: Costmap,
  route: { start: Point; cells: number[]; onFreeGround: boolean; polygon: boolean },
): void {
  const { start, cells, onFreeGround, polygon } = route;
  const { forbidden, map } = costmap;
  const pointAt = (index: number) => centreOf(cells[index], map.width);
  for (let [from, next] = [start, 0]; next < cells.length; ) {
    // A short cut must not keep the robot on forbidden ground for longer than the path does.
    const excused = forbidden[cells[next]];
    const fits = (index: number) =>
      forbidden[cells[index]] === excused && costmap.fitsAlong(from, pointAt(index), onFreeGround, excused);
    let reach = Math.min(cells.length - 1 - next, Math.ceil(MAX_LEG_M / map.resolutionM));
    while (reach > 0 && !fits(next + reach)) reach = Math.floor(reach * 0.7);
    const to = pointAt(next + reach);
    next += reach + 1;
    if (distanceM(from, to) < 1e-6) continue;
    const roomy = reach > 0 || costmap.fitsAlong(from, to, false, ~0);
    const leg: Leg = { from, to, needs: roomy ? 'room' : polygon ? 'passage' : 'nothing', aligned: false };
    const before = legs.at(-1);
    leg.aligned = polygon && (!roomy || (before !== undefined && cornerRad(before, leg) > MAX_ROLLING_TURN_RAD));
    legs.push(leg);
    from = to;
  }
}

/** The first `length` of a plan, from where the robot is on it. It is driven whatever the map says. */
export function firstPart(legs: readonly Leg[], at: Point, length: number): Leg[] {
  const part: Leg[] = [];
  let [from, left] = [at, length];
  for (const { to, aligned } of legs) {
    if (left < 1e-6) break;
    const whole = distanceM(from, to);
    const share = Math.min(1, left / whole);
    const end = { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
    if (whole >= 1e-6) part.push({ from, to: end, needs: 'nothing', aligned });
    [from, left] = [end, left - whole];
  }
  return part;
}
