import type { Pose } from '../../grid/geometry.ts';
import { type OccupancyGrid, toGrid } from '../../grid/grid.ts';
import type { Random } from '../../grid/random.ts';
import type { MissionSettings } from '../../settings/settings.ts';
import type { SimSettings } from '../../settings/sim-settings.ts';
import { freeCellsIn } from '../world.ts';
import { Ray } from './ray.ts';

/** The first `count` of `cells` are those that a beam crossed, in order. With `returned`, the last is its obstacle. */
export type BeamReader = (cells: Int32Array, count: number, returned: boolean) => void;

/** Of the beams that smoke stops, this share comes back as if from an obstacle. */
const ECHO_SHARE = 0.02;
/** The share of beams that get a given way into smoke falls by e this many times over its range. */
const FADES = 5;
const BLIND_M = 0.5;

/** A planar lidar with Gaussian range noise, which smoke makes short and noisy. */
export class Lidar {
  private readonly ray: Ray;
  /** For each cell, the number from 1 of the region of smoke that it lies in; null if there are none. */
  private readonly smokeAt: Uint8Array | null;

  constructor(
    private readonly world: OccupancyGrid,
    private readonly sensor: MissionSettings['sensor'],
    private readonly air: Pick<SimSettings, 'rangeNoise' | 'smoke'>,
    private readonly random: Random,
  ) {
    this.ray = new Ray(world);
    const smokeAt = air.smoke.length > 0 ? new Uint8Array(world.cells.length) : null;
    for (const [i, { polygon }] of air.smoke.entries()) {
      if (smokeAt) for (const cell of freeCellsIn(world, polygon)) smokeAt[cell] = i + 1;
    }
    this.smokeAt = smokeAt;
  }

  scan(pose: Pose, read: BeamReader): void {
    const { ray, world, sensor, smokeAt } = this;
    const { x, y } = toGrid(world, pose);
    const fovRad = (sensor.fov * Math.PI) / 180;
    const spacingRad = fovRad / sensor.beams;
    // A spinning lidar's beams never fall on quite the same bearings twice.
    const firstRad = pose.yaw - world.origin.yaw - fovRad / 2 + spacingRad * this.random.next();
    for (let beam = 0; beam < sensor.beams; beam++) {
      const hit = ray.cast(x, y, firstRad + beam * spacingRad, sensor.range / world.resolutionM);
      const returned = smokeAt ? this.throughSmoke(smokeAt, hit) : this.blur(hit, this.air.rangeNoise);
      read(ray.cells, ray.count, returned);
    }
  }

  private blur(hit: boolean, noiseM: number): boolean {
    if (hit) this.ray.lengthen(Math.round((this.random.gaussian() * noiseM) / this.world.resolutionM));
    return hit;
  }

  /** Cuts the ray short where the smoke stops it. True if the beam gives a return. */
  private throughSmoke(smokeAt: Uint8Array, hit: boolean): boolean {
    const { ray, random } = this;
    const strideM = ray.stride * this.world.resolutionM;
    let noiseM = this.air.rangeNoise;
    // As a share of the smoke's range. It is drawn when the beam first meets smoke.
    let reachLeft: number | undefined;
    for (let i = 0; i < ray.count; i++) {
      if (smokeAt[ray.cells[i]] === 0) continue;
      const { range, noise } = this.air.smoke[smokeAt[ray.cells[i]] - 1];
      reachLeft = (reachLeft ?? Math.min(1, -Math.log(1 - random.next()) / FADES)) - strideM / range;
      noiseM = Math.max(noiseM, noise);
      if (reachLeft > 0) continue;
      ray.count = i + 1;
      // A lidar is blind to echoes from right beside it.
      return i * strideM > BLIND_M && random.next() < ECHO_SHARE;
    }
    return this.blur(hit, noiseM);
  }
}
