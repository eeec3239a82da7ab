import { distanceM, type Pose, rounded } from '../grid/geometry.ts';
import { cellAt, type OccupancyGrid } from '../grid/grid.ts';
import { clearancesOf } from '../grid/outline.ts';
import { Random } from '../grid/random.ts';
import { InputError } from '../input/errors.ts';
import type { Detection, Goal, MapUpdate, Truth } from '../mission/robot.ts';
import type { Zone } from '../planner/types.ts';
import { type MissionSettings, plannerSettings } from '../settings/settings.ts';
import type { SimSettings } from '../settings/sim-settings.ts';
import { artifactsOf } from './artifacts.ts';
import { Blockages } from './blockages.ts';
import { Body } from './body.ts';
import { sweepableCells } from './floor.ts';
import { Costmap } from './navigation/costmap.ts';
import { Navigator } from './navigation/navigator.ts';
import { Pilot, type SimOutcome } from './navigation/pilot.ts';
import { Camera } from './senses/camera.ts';
import { Lidar } from './senses/lidar.ts';
import { Mapper } from './senses/mapper.ts';
import type { TeamMeter } from './team-truth.ts';
import { TruthMeter } from './truth.ts';
import { loadWorld, type World } from './world.ts';

export const STEP_S = 0.25;
const STEPS_PER_SCAN = 2;
const LIDAR_STREAM = 1;

/** Scans and maps come just before the whole second, when missions review their goals. */
const scansAt = (step: number) => (step + 1) % STEPS_PER_SCAN === 0;

/** Where an interrupted mission left the robot. */
export interface SimState {
  timeS: number;
  pose: Pose;
  map: OccupancyGrid | null;
  /** The poses so far, in order. They give what the battery has spent and what the camera has seen. */
  trail?: Iterable<Pose & { timeS: number }>;
}

/** A robot with a lidar, a camera, a mapper and a navigator, in a world of its own. A seed gives one run. */
export class Simulator {
  /** The latest published map. */
  map: OccupancyGrid;
  private steps: number;
  private readonly body: Body;
  private readonly lidar: Lidar;
  private readonly camera: Camera | undefined;
  private readonly mapper: Mapper;
  private readonly costmap: Costmap;
  private readonly pilot: Pilot;
  private readonly meter: TruthMeter;
  private readonly blockages: Blockages;
  private readonly sim: SimSettings;
  private scannedFrom: Pose;
  private drivenM = 0;

  static create(settings: MissionSettings, state?: SimState): Simulator {
    return new Simulator(loadWorld(settings), settings, state);
  }

  constructor(
    readonly world: World,
    settings: MissionSettings,
    state: SimState = { timeS: 0, pose: world.start, map: null },
    private readonly team?: TeamMeter,
  ) {
    const { sim, robot, search, seed } = settings;
    if (!sim) throw new InputError('the mission has no "sim" section');
    this.sim = sim;
    const { freeBelowPercent, occupiedAbovePercent } = plannerSettings(settings);
    const ground = sim.blockages.length > 0 ? { ...world.grid, cells: world.grid.cells.slice() } : world.grid;
    this.steps = Math.round(state.timeS / STEP_S);
    this.scannedFrom = state.pose;
    this.blockages = new Blockages(ground, sim.blockages);
    const floor = sweepableCells(world.grid, world.start, settings);
    this.body = new Body(state.pose, ground, robot, sim);
    this.lidar = new Lidar(ground, settings.sensor, sim, new Random(seed, LIDAR_STREAM + this.steps));
    const isFree = (value: number) => value >= 0 && value < freeBelowPercent;
    this.mapper = new Mapper(ground, sim, (cell, before, after) => {
      this.meter.noteChange(cell, before, after);
      this.costmap.noteChange(cell, before, after);
      if (team && isFree(before) !== isFree(after)) team.noteMapped(cell, isFree(after));
    });
    this.meter = new TruthMeter(floor, this.mapper.live.cells, freeBelowPercent);
    if (search) {
      const optics = { ...search, ...sim.detector, seed, periodS: STEPS_PER_SCAN * STEP_S };
      const noteSeen = (cells: Int32Array, count: number) => {
        this.meter.noteSeen(cells, count);
        team?.noteSeen(cells, count);
      };
      this.camera = new Camera(ground, optics, artifactsOf(world.grid, floor, settings), noteSeen, (index) =>
        team?.noteFound(index),
      );
    }
    team?.join(floor, this.camera?.tally.total);
    this.costmap = new Costmap(this.mapper.live, { ...clearancesOf(robot), freeBelowPercent, occupiedAbovePercent });
    const navigator = new Navigator(this.costmap, robot.footprint);
    this.pilot = new Pilot(this.body, navigator, sim, (cell) => this.mapper.markObstacle(cell));
    if (state.map) this.mapper.restore(state.map);
    this.retrace(state.trail ?? []);
    this.blockages.update(this.timeS);
    this.scan();
    this.map = this.mapper.publish(cellAt(ground, this.pose)).grid;
  }

  get timeS(): number {
    return this.steps * STEP_S;
  }

  get pose(): Pose {
    return this.body.pose;
  }

  get speedMps(): number {
    return this.body.speedMps;
  }

  get goal(): Goal | null {
    return this.pilot.goal;
  }

  get cancelling(): boolean {
    return this.pilot.cancelling;
  }

  get isLost(): boolean {
    return this.timeS >= (this.sim.lostAt ?? Number.POSITIVE_INFINITY);
  }

  /** From 0 to 1; null without `sim.battery`. */
  get charge(): number | null {
    if (!this.sim.battery) return null;
    const { charge, life, range } = this.sim.battery;
    return rounded(Math.max(0, charge - this.timeS / life - this.drivenM / range), 5);
  }

  truth(): Truth {
    const { meter, camera, team } = this;
    const search = camera && { ...meter.readSearch(), artifacts: camera.tally };
    return { ...meter.read(), ...search, ...(team && { team: team.read() }) };
  }

  /** Replaces any goal that is running, with no outcome for it and no loss of speed. */
  navigate(goal: Goal): void {
    this.pilot.take(goal, this.timeS);
  }

  /** Drops the goal at once, with no outcome. The robot brakes. */
  cancel(): void {
    this.pilot.drop();
  }

  /** Cancels the goal as a real navigator does: it takes time, and a later step gives the outcome. */
  requestCancel(): void {
    this.pilot.requestCancel(this.timeS);
  }

  /** Saves memory for a reader that keeps no map beyond the step that gave it. */
  recycleMaps(): void {
    this.mapper.recycle();
  }

  setZones(zones: readonly Zone[]): void {
    this.costmap.setZones(zones);
    this.pilot.replan();
  }

  step(): { map?: MapUpdate; outcome?: SimOutcome; detections?: Detection[] } {
    const [from, powered] = [this.pose, this.charge !== 0 && !this.isLost];
    this.steps++;
    this.blockages.update(this.timeS);
    const outcome = this.pilot.step(this.timeS - STEP_S, this.timeS, powered);
    this.drivenM += distanceM(from, this.pose);
    if (scansAt(this.steps)) this.scan();
    const detections = scansAt(this.steps) ? this.camera?.look(this.pose, this.steps) : undefined;
    if ((this.steps + 1) % Math.round(this.sim.mapPeriod / STEP_S) !== 0) return { outcome, detections };
    const map = this.mapper.publish(cellAt(this.world.grid, this.pose));
    this.map = map.grid;
    return { map, outcome, detections };
  }

  /** Takes again the looks of an earlier run. The robot stood at each pose of the trail until the next. */
  private retrace(trail: Iterable<Pose & { timeS: number }>): void {
    let last: Pose | undefined;
    let step = 0;
    const lookUntil = (endStep: number) => {
      for (; step < endStep; step++) {
        if (!last || !this.camera || !scansAt(step)) continue;
        this.blockages.update(step * STEP_S);
        this.camera.look(last, step);
      }
    };
    for (const pose of trail) {
      lookUntil(Math.round(pose.timeS / STEP_S));
      this.drivenM += distanceM(last ?? pose, pose);
      last = pose;
    }
    lookUntil(this.steps + 1);
  }

  private scan(): void {
    const { pose, scannedFrom } = this;
    const moved = distanceM(pose, scannedFrom) >= 0.2 || Math.abs(pose.yaw - scannedFrom.yaw) >= 0.2;
    if (this.sim.mapOnMotion && !moved) return;
    this.scannedFrom = pose;
    this.lidar.scan(pose, this.mapper.readBeam);
  }
}
