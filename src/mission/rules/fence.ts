import type { Point } from '../../grid/geometry.ts';
import type { Zone } from '../../planner/types.ts';
import { outsideBoundaries, withoutBoundaries, zonesForbid } from '../../planner/zones.ts';
import type { MissionState } from '../state/state.ts';

export function isOutside(zones: readonly Zone[], point: Point | null): boolean {
  return point !== null && outsideBoundaries(zones, point);
}

export function isKeptOut(zones: readonly Zone[], point: Point | null): boolean {
  return point !== null && zonesForbid(withoutBoundaries(zones), point);
}

/** A boundary is a hard fence, except for a robot that has yet to drive in, or must drive out to go home. */
export function fenceIsOpen({ zones, robot, done }: MissionState): boolean {
  return isOutside(zones, robot.pose) || (done !== null && done.next !== 'hold' && isOutside(zones, robot.home));
}

/** Whether the zones, as they bind now, forbid a point. */
export function forbids(state: MissionState, point: Point): boolean {
  return isKeptOut(state.zones, point) || (isOutside(state.zones, point) && !fenceIsOpen(state));
}
