import { bearingRad, distanceM, type Point, type Pose, wrapRad } from '../grid/geometry.ts';
import type { OccupancyGrid } from '../grid/grid.ts';
import { nearestSolid } from './world.ts';

/** Facing further than this from its way, the robot turns on the spot. */
const MAX_DRIVING_ERROR_RAD = 0.7;

/** A round robot that turns and drives at limited rates. Its bumper field stops it short of what the lidar missed. */
export class Body {
  constructor(
    public pose: Pose,
    private readonly world: OccupancyGrid,
    private readonly limits: { radiusM: number; speedMps: number; turnRadPerS: number },
  ) {}

  /** Turns for `durationS` at most, and returns the angle that is left. */
  turnTo(yaw: number, durationS: number): number {
    const errorRad = wrapRad(yaw - this.pose.yaw);
    const turnRad = Math.min(Math.abs(errorRad), this.limits.turnRadPerS * durationS);
    this.pose = { ...this.pose, yaw: wrapRad(this.pose.yaw + Math.sign(errorRad) * turnRad) };
    return Math.abs(errorRad) - turnRad;
  }

  /** Turns towards a point, and returns how far the robot can drive meanwhile. */
  steerFor(point: Point, durationS: number): number {
    const errorRad = distanceM(this.pose, point) > 1e-6 ? this.turnTo(bearingRad(this.pose, point), durationS) : 0;
    return errorRad > MAX_DRIVING_ERROR_RAD ? 0 : this.limits.speedMps * durationS * Math.cos(errorRad);
  }

  /** Drives `lengthM` towards a point. Returns the solid cell that stopped it, or -1. */
  driveTowards(point: Point, lengthM: number): number {
    const { world } = this;
    const from = this.pose;
    const wholeM = distanceM(from, point);
    const radiusM = Math.max(this.limits.radiusM - 1e-4, world.resolutionM / 4);
    // A robot that was set down against a wall may slide along it to get away.
    const gapNowM = nearestSolid(world, from, radiusM).gapM;
    const leastGapM = gapNowM < radiusM ? Math.max(gapNowM - world.resolutionM / 2, Math.min(gapNowM, 1e-3)) : radiusM;
    const pieces = Math.ceil(lengthM / world.resolutionM);
    for (let piece = 1; piece <= pieces; piece++) {
      const share = (lengthM * piece) / (wholeM * pieces);
      const next = { x: from.x + (point.x - from.x) * share, y: from.y + (point.y - from.y) * share, yaw: from.yaw };
      const { cell, gapM } = nearestSolid(world, next, radiusM);
      if (gapM < leastGapM) return cell;
      this.pose = next;
    }
    return -1;
  }
}
