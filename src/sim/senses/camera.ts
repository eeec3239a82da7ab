import { bearingRad, distanceM, type Point, type Pose, rounded, wrapRad } from '../../grid/geometry.ts';
import { cellAt, cellCentre, type OccupancyGrid, toGrid } from '../../grid/grid.ts';
import { hash32, Random } from '../../grid/random.ts';
import type { Detection } from '../../mission/robot.ts';
import type { SimSettings } from '../../settings/sim-settings.ts';
import { ARTIFACT_RADIUS_M, type Artifact, USUAL_KINDS } from '../artifacts.ts';
import { Ray } from './ray.ts';

/** An artifact that stays in view is reported again after this long. */
const REPEAT_S = 5;
const CAMERA_SALT = 2;

/** `range` is in metres, `fov` in degrees, and `periodS` is the time between looks. */
type Optics = SimSettings['detector'] & { range: number; fov: number; seed: number; periodS: number };

/** Sees what is in its range, its field of view and its line of sight. */
export class Camera {
  private readonly ray: Ray;
  private readonly fovRad: number;
  /** The look at which each artifact that has been found was last reported. */
  private readonly reportedAt = new Map<Artifact, number>();
  private looks = 0;

  constructor(
    private readonly world: OccupancyGrid,
    private readonly optics: Optics,
    private readonly artifacts: readonly Artifact[],
    private readonly onSeen: (cells: Int32Array, count: number) => void,
    private readonly onFound?: (index: number) => void,
  ) {
    this.ray = new Ray(world);
    this.fovRad = (optics.fov * Math.PI) / 180;
  }

  get tally(): { found: number; total: number } {
    return { found: this.reportedAt.size, total: this.artifacts.length };
  }

  /** Its luck depends on the seed and the step alone, so that a resumed mission can take the same looks again. */
  look(pose: Pose, step: number): Detection[] {
    const { miss, falseAlarms, periodS, seed } = this.optics;
    this.looks++;
    this.sweep(pose);
    const luck = (stream: number) => new Random(hash32(seed, step, CAMERA_SALT), stream);
    const detections = this.artifacts.flatMap((artifact, i) => {
      const rests = (this.looks - (this.reportedAt.get(artifact) ?? -Infinity)) * periodS < REPEAT_S;
      if (rests || !this.sees(pose, artifact)) return [];
      const random = luck(i + 1);
      if (random.next() < miss) return [];
      this.reportedAt.set(artifact, this.looks);
      this.onFound?.(i);
      return [this.detection(artifact, random.between(0.6, 1), random)];
    });
    const random = luck(0);
    if (random.next() < (falseAlarms * periodS) / 60) detections.push(this.falseAlarm(pose, random));
    return detections;
  }

  private cast(pose: Pose, yaw: number, rangeM: number): boolean {
    const { x, y } = toGrid(this.world, pose);
    return this.ray.cast(x, y, yaw - this.world.origin.yaw, rangeM / this.world.resolutionM);
  }

  /** The rays end under a cell apart, so that none is skipped. */
  private sweep(pose: Pose): void {
    const { world, ray, fovRad } = this;
    const { x, y } = toGrid(world, pose);
    // A ray enters a cell about half a cell short of its centre.
    const range = this.optics.range / world.resolutionM - 0.5;
    const rays = Math.ceil(fovRad * (range + 1));
    const firstRad = pose.yaw - world.origin.yaw - fovRad / 2;
    for (let i = 0; i < rays; i++) {
      const hit = ray.cast(x, y, firstRad + (fovRad * (i + 0.5)) / rays, range);
      this.onSeen(ray.cells, ray.count - Number(hit));
    }
  }

  private sees(pose: Pose, place: Point): boolean {
    const [awayM, yaw] = [distanceM(pose, place), bearingRad(pose, place)];
    if (awayM > this.optics.range || Math.abs(wrapRad(yaw - pose.yaw)) > this.fovRad / 2) return false;
    const inWall = this.world.cells[cellAt(this.world, place)] !== 0;
    return !this.cast(pose, yaw, awayM - (inWall ? ARTIFACT_RADIUS_M : 0));
  }

  private falseAlarm(pose: Pose, random: Random): Detection {
    const { ray, artifacts } = this;
    const hit = this.cast(pose, pose.yaw + this.fovRad * random.between(-0.5, 0.5), this.optics.range);
    const place = cellCentre(this.world, ray.cells[random.below(ray.count - Number(hit))]);
    const kinds = artifacts.length > 0 ? artifacts.map(({ kind }) => kind) : USUAL_KINDS;
    return this.detection({ ...place, kind: kinds[random.below(kinds.length)] }, random.between(0.3, 0.8), random);
  }

  private detection({ kind, x, y }: Artifact, confidence: number, random: Random): Detection {
    const blurred = (metres: number) => rounded(metres + this.optics.noise * random.gaussian(), 2);
    return { label: kind, x: blurred(x), y: blurred(y), confidence: rounded(confidence, 2) };
  }
}
