import type { Observable } from 'rxjs';
import type { Pose } from '../grid/geometry.ts';
import type { Zone } from '../planner/types.ts';
import type { Command } from './commands.ts';
import type { DecisionMade } from './events.ts';
import type { Battery, Detection, Goal, GoalReport, LinkState, MapUpdate, Symptom, Truth } from './reports.ts';
import type { MissionStatus } from './status.ts';

export type * from './reports.ts';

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
  /** As often as they come: the mission thins them. */
  detection$?: Observable<Detection>;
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
  /** For a navigator that can be told the zones that bind it. A boundary is left out while the robot may cross it. */
  setZones?(zones: readonly Zone[]): void;
  /** For a robot that can show the mission on its own tools. */
  display?(status: MissionStatus, decision: DecisionMade | null): void;
}
