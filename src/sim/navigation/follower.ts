import { bearingRad, distanceM, type Point, wrapRad } from '../../grid/geometry.ts';
import { toWorld } from '../../grid/grid.ts';
import type { Body } from '../body.ts';
import { SAME_WAY_RAD, stopsBetween, yawOf } from './legs.ts';
import type { Navigator } from './navigator.ts';

const LOOK_AHEAD_M = 0.5;
/** Facing further than this from its way, the robot brakes and turns on the spot. */
const MAX_DRIVING_ERROR_RAD = 0.7;

/** Moves the body along the navigator's legs. Its methods return false if something stopped it. */
export class Follower {
  constructor(
    private readonly body: Body,
    private readonly navigator: Navigator,
    private readonly onBump: (cell: number) => void,
  ) {}

  follow(durationS: number): boolean {
    const { body, navigator } = this;
    const [first] = navigator.legs;
    const { aim, roomM } = this.lookAhead(durationS);
    if (first.aligned) {
      const yaw = yawOf(first) + navigator.costmap.map.origin.yaw;
      if (Math.abs(wrapRad(yaw - body.pose.yaw)) > 2 * SAME_WAY_RAD)
        return this.brake(durationS) && this.turn(yaw, durationS);
      // What is left of the error would add up along the leg.
      body.turnBy(wrapRad(yaw - body.pose.yaw), durationS);
      return this.advance(body.pace(1, roomM, durationS));
    }
    const yaw = distanceM(body.pose, aim) > 1e-6 ? bearingRad(body.pose, aim) : body.pose.yaw;
    if (!this.survives(body.turnBy(wrapRad(yaw - body.pose.yaw), durationS))) return false;
    const errorRad = Math.abs(wrapRad(yaw - body.pose.yaw));
    return this.advance(body.pace(errorRad > MAX_DRIVING_ERROR_RAD ? 0 : Math.cos(errorRad), roomM, durationS));
  }

  brake(durationS: number): boolean {
    return durationS <= 0 || this.body.speedMps === 0 || this.advance(this.body.pace(0, 0, durationS));
  }

  turn(yaw: number, durationS: number): boolean {
    const angleRad = this.navigator.turnWay(this.body.pose, yaw);
    return angleRad === null ? this.halt() : this.survives(this.body.turnBy(angleRad, durationS));
  }

  private endOf(index: number): Point {
    const { legs, costmap } = this.navigator;
    return toWorld(costmap.map, legs[index].to.x, legs[index].to.y);
  }

  /** The point to face, and the way to the next place at which the robot must be at rest, as far as that matters yet. */
  private lookAhead(durationS: number): { aim: Point; roomM: number } {
    const { pose, brakingM } = this.body;
    const { legs } = this.navigator;
    const aimM = Math.max(LOOK_AHEAD_M, brakingM);
    let aim = this.endOf(0);
    let [end, roomM] = [aim, distanceM(pose, aim)];
    for (let i = 1; i < legs.length && !stopsBetween(legs[i - 1], legs[i]); i++) {
      const aimed = distanceM(pose, aim) >= aimM;
      if (aimed && roomM > this.body.mayNeedM(durationS)) break;
      const next = this.endOf(i);
      roomM += distanceM(end, next);
      end = next;
      if (!aimed) aim = next;
    }
    return { aim, roomM };
  }

  private advance(lengthM: number): boolean {
    const { body } = this;
    const { legs } = this.navigator;
    for (let leftM = lengthM; leftM > 0 && legs.length > 0; ) {
      const end = this.endOf(0);
      const legM = distanceM(body.pose, end);
      const passes = legM <= leftM + 1e-6;
      if (!this.survives(body.driveTowards(end, passes ? legM : leftM))) return false;
      if (!passes) break;
      leftM -= legM;
      const [passed] = legs.splice(0, 1);
      if (legs.length > 0 && !stopsBetween(passed, legs[0])) continue;
      body.speedMps = 0;
      break;
    }
    return true;
  }

  private survives(obstacle: number): boolean {
    if (obstacle >= 0) this.onBump(obstacle);
    return obstacle < 0 || this.halt();
  }

  private halt(): false {
    this.body.speedMps = 0;
    this.navigator.forget(this.body.pose, 0);
    return false;
  }
}
