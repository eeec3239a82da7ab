import type { EntropySpec } from '../entropy/entropy.ts';
import type { Point, Pose } from '../grid/geometry.ts';
import type { OccupancyGrid } from '../grid/grid.ts';
import type { TeamGround } from './team/ground.ts';

/** Counts the releases in which some strategy changed. Journals record it. */
export const PLANNER_VERSION = 2;

export const STRATEGIES = ['adaptive', 'paper', 'nearest', 'explore-lite'] as const;
export type Strategy = (typeof STRATEGIES)[number];

export interface SensorModel {
  model: 'beam' | 'disc';
  rangeM: number;
  beams: number;
  fovRad: number;
}

/** What the robot searches with. */
export interface Camera {
  rangeM: number;
  fovRad: number;
}

export interface PlannerSettings {
  strategy: Strategy;
  /** One of the strategy's versions in `STRATEGY_VERSIONS`. */
  strategyVersion: number;
  entropy: EntropySpec;
  seed: number;
  /** The clearance that the robot needs to pass an obstacle: its radius, or half the width of its footprint. */
  robotRadiusM: number;
  /** The clearance that it needs to turn on the spot, if it is not round. */
  turnRadiusM?: number;
  sensor: SensorModel;
  /** Without it there is no search. */
  search?: Camera;
  /** τ_FS and τ_OB, on the grid's 0..100 scale. */
  freeBelowPercent: number;
  occupiedAbovePercent: number;
  /** τ_CL, the side of a cluster's bucket. */
  clusterM: number;
  gainModel: 'sum' | 'expected';
  /** The floor on the path length in the utility. */
  minPathM: number;
  /** Gain is negligible below that of this much unknown ground. */
  minGainM2: number;
  /** What is not worth its trip may be left, up to this share of the mapped floor. */
  leaveShare: number;
  goalRadiusM: number;
}

/** Nav2's keep-out mask, as run lengths that alternate allowed, forbidden, allowed... over its grid. */
export interface MaskShape {
  width: number;
  height: number;
  resolutionM: number;
  origin: Pose;
  runs: number[];
}

/** The robot stays out of every keep-out zone. It crosses a boundary only to get in, or to get to a home outside. */
export type Zone =
  | { id: string; kind: 'keep-out' | 'boundary'; polygon: [number, number][] }
  /** Forbids nothing: the cells in it are valued with its α. */
  | { id: string; kind: 'alpha'; alpha: number; polygon: [number, number][] }
  | { id: string; kind: 'mask'; mask: MaskShape };

/** A disc in which no goal is chosen. `failed` lapses; `abandoned` and `visited` do not. */
export interface AvoidedPlace extends Point {
  radiusM: number;
  why: 'failed' | 'abandoned' | 'skipped' | 'visited';
}

export type MapKind = 'three-valued' | 'graded';

/** The robot's map, and what the mission has learnt about it. Never the simulator's truth. */
export interface KnownMap {
  grid: OccupancyGrid;
  /** The confidence layer: how well each cell has been seen, up to `WELL_SEEN`. Null when it is off. */
  looks: Uint8Array | null;
  /** The search layer: how well the camera has seen each cell, up to `WELL_SEARCHED`. Only in missions that search. */
  searched?: Uint8Array | null;
  /** What the robot has told its team and heard from it. Only in a member's mission. */
  team?: TeamGround;
}

/** How to take the team's news now. */
export interface TeamRequest {
  /** The pose of the robot's map in the team's frame. */
  frame: Pose;
  /** The teammates heard from lately, whose goals are claims. */
  claiming: string[];
  /** Those whose maps contradict ours. */
  ignored: string[];
}

/** With a `KnownMap`, all that a decision depends on. */
export interface PlanRequest {
  settings: PlannerSettings;
  pose: Pose;
  home: Point | null;
  zones: Zone[];
  avoided: AvoidedPlace[];
  /** The goal being driven to. It competes as a candidate. */
  current: Pose | null;
  /** How far the robot can still drive, the way home included when `home` is set. Null for no limit. */
  rangeLeftM: number | null;
  /** The way home has failed: look for what blocks it, and not for frontiers. */
  homeward?: boolean;
  /** Once a teammate has been heard. */
  team?: TeamRequest;
}

export type Exclusion = 'unreachable' | 'zone' | 'negligible' | 'too-far' | 'teammate' | AvoidedPlace['why'];

/** A place to go; `yaw` faces its gain. */
export interface Candidate extends Pose {
  /** Entropy in nats over the sensor's view there. */
  gain: number;
  /** Both are null if the robot cannot reach it. */
  pathM: number | null;
  utility: number | null;
  /** Why it could not win. */
  excluded?: Exclusion;
  /** What the strategy's utility used besides gain and path; `describeTerms` puts them in words. */
  terms?: Record<string, number>;
}

/**
 * `goal`: a candidate won. `retry-later`: all that is left has failed lately. `no-footing`: the map has no ground for
 * the robot to stand on. `out-of-time`: nothing is near enough. The others end the exploration.
 */
export type Verdict =
  'goal' | 'retry-later' | 'no-footing' | 'out-of-time' | 'explored' | 'negligible-gain' | 'unreachable';

/** The corners of a path, from the robot on. */
export type Route = [number, number][];

/** The ways that are left to drive. Each route holds only its first metres, and is empty where there is no way. */
export interface Routes {
  /** The path length home, or null if there is no way or no home. */
  homeM: number | null;
  homeRoute: Route;
  /** The same for the goal being driven to. */
  goalM: number | null;
  goalRoute: Route;
  /** The robot can still reach that goal's own cell, stand there and turn. False without a goal. */
  goalFits: boolean;
}

export interface Decision {
  verdict: Verdict;
  candidates: Candidate[];
  /** An index into `candidates`, or null. */
  chosen: number | null;
  /** The winner is the goal already being driven to. */
  keepsGoal: boolean;
  /** The corners of the shortest path to the winner. */
  route: Route;
  /** The path length home, or null if there is no way or no home. */
  homeM: number | null;
  /** The first metres of that way. */
  homeRoute: Route;
  mapKind: MapKind;
}
