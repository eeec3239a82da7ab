import { distanceM, type Point, type Pose, wrapRad } from '../grid/geometry.ts';
import { type OccupancyGrid, toGrid } from '../grid/grid.ts';
import type { MissionSettings } from '../settings/settings.ts';
import type { SimSettings } from '../settings/sim-settings.ts';
import { BUMPER_GAP, gridPose, Hull } from './hull.ts';
import { nearestSolid } from './world.ts';

/**
 * A disc or a polygon that turns and drives at limited rates. Its bumper field stops it dead, short of what the lidar
 * missed: the methods that move it return that solid cell, or -1.
 */
export class Body {
  speedMps = 0;
  private readonly hull: Hull | undefined;

  constructor(
    public pose: Pose,
    private readonly world: OccupancyGrid,
    private readonly robot: MissionSettings['robot'],
    private readonly limits: Pick<SimSettings, 'turnRate' | 'acceleration'>,
  ) {
    this.hull = robot.footprint && new Hull(robot.footprint, world, 0);
  }

  get brakingM(): number {
    return (this.speedMps * this.speedMps) / (2 * this.limits.acceleration);
  }

  /** With this much room ahead, it need not think of stopping for another `durationS`. */
  mayNeedM(durationS: number): number {
    const { speed } = this.robot;
    return speed * durationS + (speed * speed) / (2 * this.limits.acceleration);
  }

  /** Turns as much of an angle as `durationS` allows. */
  turnBy(angleRad: number, durationS: number): number {
    const turnRad = Math.sign(angleRad) * Math.min(Math.abs(angleRad), this.limits.turnRate * durationS);
    return this.moveTo(this.pose, turnRad);
  }

  /** Changes speed towards a share of the cruising speed, such that it can stop within `roomM`. Returns the way covered. */
  pace(share: number, roomM: number, durationS: number): number {
    const { acceleration } = this.limits;
    const [before, change] = [this.speedMps, acceleration * durationS];
    const stoppable = Math.sqrt(Math.max(0, (change * change) / 4 + 2 * acceleration * roomM - before * change));
    const wanted = Math.min(share * this.robot.speed, stoppable - change / 2, before + change);
    const after = Math.max(wanted, before - change);
    const lengthM = after > 1e-6 ? ((before + after) / 2) * durationS : this.brakingM;
    this.speedMps = after > 1e-6 ? after : 0;
    return lengthM;
  }

  driveTowards(point: Point, lengthM: number): number {
    const from = this.pose;
    const wholeM = distanceM(from, point);
    const obstacleAt = this.hull ? null : this.discBumper();
    const pieces = Math.ceil(lengthM / this.world.resolutionM);
    for (let piece = 1; piece <= pieces; piece++) {
      const share = (lengthM * piece) / (wholeM * pieces);
      const next = { x: from.x + (point.x - from.x) * share, y: from.y + (point.y - from.y) * share };
      let obstacle = obstacleAt?.(next) ?? -1;
      if (obstacle < 0) obstacle = this.moveTo(next, 0);
      if (obstacle >= 0) return obstacle;
    }
    return -1;
  }

  private moveTo(point: Point, turnRad: number): number {
    const { world, pose } = this;
    const obstacle = this.hull?.obstacleTo(gridPose(world, pose), { to: toGrid(world, point), turnRad }, BUMPER_GAP);
    if (obstacle !== undefined && obstacle >= 0) return obstacle;
    this.pose = { x: point.x, y: point.y, yaw: wrapRad(pose.yaw + turnRad) };
    return -1;
  }

  private discBumper(): (point: Point) => number {
    const { world } = this;
    const radiusM = Math.max(this.robot.radius - 1e-4, world.resolutionM / 4);
    // A robot that was set down against a wall may slide along it to get away.
    const gapNowM = nearestSolid(world, this.pose, radiusM).gapM;
    const leastGapM = gapNowM < radiusM ? Math.max(gapNowM - world.resolutionM / 2, Math.min(gapNowM, 1e-3)) : radiusM;
    return (point) => {
      const { cell, gapM } = nearestSolid(world, point, radiusM);
      return gapM < leastGapM ? cell : -1;
    };
  }
}
