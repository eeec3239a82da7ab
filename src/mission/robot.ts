import type { Observable } from 'rxjs';
import type { Pose } from '../grid/geometry.ts';
import type { CellRect, OccupancyGrid } from '../grid/grid.ts';
import type { Zone } from '../planner/types.ts';
import type { Command } from './commands.ts';
import type { DecisionMade } from './events.ts';
import type { MissionStatus } from './status.ts';

/** The robot may reuse `grid` once its subscribers return. */
export interface MapUpdate {
  grid: OccupancyGrid;
  /** Holds every cell that differs from the previous update. Absent when that is not known. */
  changed?: CellRect;
}

export interface LinkState {
  up: boolean;
  detail?: string;
}

export interface Goal extends Pose {
  /** Counts from 1 within a mission. */
  goalId: number;
  radiusM: number;
}

/**
 * `superseded`: the navigator dropped it for a later goal, whatever the navigator calls that.
 * `lost`: the navigator has shown that it does not run the goal. Silence never shows that.
 * `unconfirmed`: the mission gave up waiting for word of a cancel, so the robot may still be driving.
 */
export type GoalStatus = 'succeeded' | 'aborted' | 'cancelled' | 'superseded' | 'rejected' | 'lost' | 'unconfirmed';

export type GoalReport =
  | { type: 'outcome'; goalId: number; status: GoalStatus; detail?: string }
  /** The navigator has taken the goal. */
  | { type: 'goal.accepted'; goalId: number }
  | { type: 'cancel.unconfirmed'; goalId: number };

/** Something wrong that only the robot's own adapter can see. It is reported when it comes and when it goes. */
export interface Symptom {
  /** A short, stable name such as `bridge-deaf`. */
  kind: string;
  present: boolean;
  /** What can no longer be trusted. Without the map the robot cannot explore, and without the pose it cannot drive. */
  spoils: 'map' | 'pose' | 'nothing';
  /** What was seen, and what to do about it: a sentence each. */
  cause: string;
  advice: string;
}

export interface Battery {
  /** From 0 to 1. */
  charge: number;
}

/** Measured against the simulator's ground truth, for the record only. Both run from 0 to 1. */
export interface Truth {
  coverage: number;
  entropyRemoved: number;
}

/** All that a mission knows of a robot. Streams are silent until `start`. */
export interface Robot {
  /** Seconds since `start` on the robot's one clock. Never decreases; fires several times a second while it runs. */
  time$: Observable<number>;
  map$: Observable<MapUpdate>;
  /** Fresh poses in the map's frame, as often as they come. Silence makes the pose stale. */
  pose$: Observable<Pose>;
  link$: Observable<LinkState>;
  /** Every goal gets an outcome once the link allows. The mission drops duplicates and late reports. */
  report$: Observable<GoalReport>;
  /** Operator commands that arrive on the robot's own topics. */
  command$: Observable<Command>;
  /** The robot cannot go on; the text says why. Ends the mission. */
  fault$: Observable<string>;
  symptom$?: Observable<Symptom>;
  battery$?: Observable<Battery>;
  /** Someone else has given the navigator a goal; the text says what was seen. It fires before our goal's outcome. */
  takeover$?: Observable<string>;

  start(): void;
  /**
   * Sends the goal now, or reports it `rejected`. Never queues it. One earlier goal may still lack its outcome: the new
   * one replaces it, with no cancel. Should the new one fail to, the earlier one is live until it too has an outcome.
   */
  navigate(goal: Goal): void;
  /**
   * Keeps trying, across reconnections, until the goal has an outcome. Reports `cancel.unconfirmed` if none comes
   * within a few seconds of wall time. After a resume, the goal may be one that an earlier process sent. It never
   * cancels another goal than the one named, of ours or of anyone's.
   */
  cancel(goalId: number): void;
  close(): Promise<void>;

  /** A virtual clock stands still until `work` settles, so that a seed gives one mission on any machine. */
  holdClock?(work: Promise<unknown>): void;
  truth?(): Truth | undefined;
  /** For a navigator that can be told the mission's zones. */
  setZones?(zones: readonly Zone[]): void;
  /** For a robot that can show the mission on its own tools. */
  display?(status: MissionStatus, decision: DecisionMade | null): void;
}
