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
 * `lost`: the navigator no longer knows the goal, and it is not running.
 * `unconfirmed`: the mission gave up waiting for word of a cancel, so the robot may still be driving.
 */
export type GoalStatus = 'succeeded' | 'aborted' | 'cancelled' | 'rejected' | 'lost' | 'unconfirmed';

export type GoalReport =
  | { type: 'outcome'; goalId: number; status: GoalStatus; detail?: string }
  | { type: 'cancel.unconfirmed'; goalId: number };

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

  start(): void;
  /** Sends the goal now, or reports it `rejected`. Never queues it. */
  navigate(goal: Goal): void;
  /**
   * Keeps trying, across reconnections, until the goal has an outcome. Reports `cancel.unconfirmed` if none comes
   * within a few seconds of wall time. After a resume, the goal may be one that an earlier process sent.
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
