import { distanceM, type Pose } from '../grid/geometry.ts';
import { cellAt, type OccupancyGrid } from '../grid/grid.ts';
import { Random } from '../grid/random.ts';
import { InputError } from '../input/errors.ts';
import type { Goal, MapUpdate, Truth } from '../mission/robot.ts';
import type { Zone } from '../planner/types.ts';
import { type MissionSettings, plannerSettings } from '../settings/settings.ts';
import type { SimSettings } from '../settings/sim-settings.ts';
import { Blockages } from './blockages.ts';
import { Body } from './body.ts';
import { Costmap } from './costmap.ts';
import { sweepableCells } from './floor.ts';
import { Lidar } from './lidar.ts';
import { Mapper } from './mapper.ts';
import { Navigator } from './navigator.ts';
import { TruthMeter } from './truth.ts';
import { loadWorld, type World } from './world.ts';

export const STEP_S = 0.25;
const STEPS_PER_SCAN = 2;
const YAW_TOLERANCE_RAD = 0.25;
const LOOK_AHEAD_M = 0.5;
/** The navigator aborts once it has been without a plan, or held by its bumper field, for this many steps. */
const PATIENCE_STEPS = 8;
const LIDAR_STREAM = 1;

export interface SimOutcome {
  goalId: number;
  status: 'succeeded' | 'aborted';
  detail?: string;
}

/** Where an interrupted mission left the robot. */
export interface SimState {
  timeS: number;
  pose: Pose;
  map: OccupancyGrid | null;
}

/** A robot with a lidar, a mapper and a navigator, in a world of its own. A seed gives one run. */
export class Simulator {
  goal: Goal | null = null;
  /** The latest published map. */
  map: OccupancyGrid;
  private steps: number;
  private readonly body: Body;
  private readonly lidar: Lidar;
  private readonly mapper: Mapper;
  private readonly costmap: Costmap;
  private readonly navigator: Navigator;
  private readonly meter: TruthMeter;
  private readonly blockages: Blockages;
  private readonly sim: SimSettings;
  private scannedFrom: Pose;
  private stuckSteps = 0;

  static create(settings: MissionSettings, state?: SimState): Simulator {
    return new Simulator(loadWorld(settings), settings, state);
  }

  constructor(
    readonly world: World,
    settings: MissionSettings,
    state: SimState = { timeS: 0, pose: world.start, map: null },
  ) {
    if (!settings.sim) throw new InputError('the mission has no "sim" section');
    this.sim = settings.sim;
    const rules = plannerSettings(settings);
    const ground = { ...world.grid, cells: world.grid.cells.slice() };
    this.steps = Math.round(state.timeS / STEP_S);
    this.scannedFrom = state.pose;
    this.blockages = new Blockages(ground, this.sim.blockages);
    this.meter = new TruthMeter(sweepableCells(world.grid, world.start, settings), rules.freeBelowPercent);
    const limits = { radiusM: settings.robot.radius, speedMps: settings.robot.speed, turnRadPerS: this.sim.turnRate };
    this.body = new Body(state.pose, ground, limits);
    this.lidar = new Lidar(
      ground,
      settings.sensor,
      this.sim.rangeNoise,
      new Random(settings.seed, LIDAR_STREAM + this.steps),
    );
    this.mapper = new Mapper(ground, this.sim, (cell, before, after) => {
      this.meter.noteChange(cell, before, after);
      this.costmap.noteChange(cell, before, after);
    });
    this.costmap = new Costmap(this.mapper.live, rules);
    this.navigator = new Navigator(this.costmap);
    if (state.map) this.mapper.restore(state.map);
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

  truth(): Truth {
    return this.meter.read();
  }

  /** Replaces any goal that is running, with no outcome for it. */
  navigate(goal: Goal): void {
    this.cancel();
    this.goal = goal;
  }

  cancel(): void {
    this.goal = null;
    this.stuckSteps = 0;
    this.navigator.forget();
  }

  setZones(zones: readonly Zone[]): void {
    this.costmap.setZones(zones);
  }

  step(): { map?: MapUpdate; outcome?: SimOutcome } {
    this.steps++;
    this.blockages.update(this.timeS);
    const outcome = this.goal ? this.pursue(this.goal) : undefined;
    if (outcome) this.cancel();
    // Scans and maps come just before the whole second, when missions review their goals.
    if ((this.steps + 1) % STEPS_PER_SCAN === 0) this.scan();
    if ((this.steps + 1) % Math.round(this.sim.mapPeriod / STEP_S) !== 0) return { outcome };
    const map = this.mapper.publish(cellAt(this.world.grid, this.pose));
    this.map = map.grid;
    return { map, outcome };
  }

  private scan(): void {
    const { pose, scannedFrom } = this;
    const moved = distanceM(pose, scannedFrom) >= 0.2 || Math.abs(pose.yaw - scannedFrom.yaw) >= 0.2;
    if (this.sim.mapOnMotion && !moved) return;
    this.scannedFrom = pose;
    this.lidar.scan(pose, this.mapper.readBeam);
  }

  private pursue(goal: Goal): SimOutcome | undefined {
    const { goalId } = goal;
    if (distanceM(this.pose, goal) <= Math.max(goal.radiusM, this.world.grid.resolutionM) + 1e-9) {
      return this.body.turnTo(goal.yaw, STEP_S) <= YAW_TOLERANCE_RAD ? { goalId, status: 'succeeded' } : undefined;
    }
    const mayPlan = this.stuckSteps % STEPS_PER_SCAN === 0;
    const planned = this.navigator.hasSoundPlan() || (mayPlan && this.navigator.plan(this.pose, goal));
    this.stuckSteps = planned && this.drive() ? 0 : this.stuckSteps + 1;
    return this.stuckSteps > PATIENCE_STEPS ? { goalId, status: 'aborted', detail: 'no path to the goal' } : undefined;
  }

  /** One step along the plan. False if an obstacle stopped it. */
  private drive(): boolean {
    const { body, navigator } = this;
    const waypoints = navigator.waypoints(32);
    const aim =
      waypoints.find((point) => distanceM(this.pose, point) >= LOOK_AHEAD_M) ?? waypoints[waypoints.length - 1];
    let budgetM = body.steerFor(aim, STEP_S);
    for (const waypoint of waypoints) {
      const legM = distanceM(this.pose, waypoint);
      const obstacle = body.driveTowards(waypoint, Math.min(legM, budgetM));
      if (obstacle >= 0) {
        this.mapper.markObstacle(obstacle);
        navigator.forget();
        return false;
      }
      if (legM > budgetM) break;
      budgetM -= legM;
      navigator.passWaypoint();
    }
    return true;
  }
}
