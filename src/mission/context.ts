import type { Point, Pose } from '../grid/geometry.ts';
import type { GridGeometry } from '../grid/grid.ts';
import type { PlanRequest, Zone } from '../planner/types.ts';
import type { MissionSettings } from '../settings/settings.ts';
import type {
  CancelReason,
  DecisionTrigger,
  EndReason,
  EventBody,
  GoalPurpose,
  HomeResult,
  MissionStarted,
} from './events.ts';
import type { Place } from './places.ts';
import type { Goal, LinkState } from './robot.ts';

/** What the statechart asks of the runner. Recording a `goal` or a `cancel` is what sends it to the robot. */
export type Effect =
  | { type: 'record'; event: EventBody }
  | { type: 'decide'; requestId: number; trigger: DecisionTrigger; request: PlanRequest };

/** A goal that has not been sent yet. */
export interface Intent extends Pose {
  purpose: GoalPurpose;
  decision: number | null;
  pathM: number;
  /** It leads to a blockage, to see whether that has gone. */
  recheck?: boolean;
}

export interface LiveGoal extends Goal {
  purpose: GoalPurpose;
  recheck: boolean;
  deadlineS: number;
  cancelling: { reason: CancelReason; atS: number; unconfirmed: boolean } | null;
}

/** All that a mission remembers, apart from the map's cells. */
export interface MissionContext {
  /** Commands change its entropy and duration. */
  settings: MissionSettings;
  zones: Zone[];
  timeS: number;
  scheduleStepsDone: number;

  link: LinkState;
  linkWasUp: boolean;
  map: GridGeometry | null;
  pose: Pose | null;
  poseAtS: number | null;
  /** The most free area that the map has shown, raised a square metre or more at a time. */
  grownAreaM2: number;

  distanceM: number;
  distanceFrom: Point | null;
  drivingS: number;
  /** Where and when the robot last moved on. */
  progress: { at: Point; atS: number } | null;

  decisions: number;
  decidedAtS: number;
  decidedAtAreaM2: number;
  requests: number;
  /** The number of the request that awaits its decision. */
  openRequest: number | null;
  /** No decision is asked for, and no goal home is sent, before this. */
  restUntilS: number;
  /** When the planner first found nothing left to do, if it has found nothing since. */
  nothingSinceS: number | null;

  goals: number;
  goal: LiveGoal | null;
  /** Sent as soon as `goal` has its outcome. */
  next: Intent | null;
  proposal: (Intent & { decision: number }) | null;
  places: Place[];
  /** These three count since the map last grew. */
  failuresInRow: number;
  switches: number;
  probes: { turns: number; steps: number; pushes: number; failures: number };

  paused: boolean;
  home: Pose | null;
  /** The way home as last planned, and the distance driven by then. */
  wayHome: { pathM: number; atDistanceM: number };
  homeAttempts: number;
  /** The way home has failed since the planner last looked at it. */
  wayHomeInDoubt: boolean;
  /** Set once exploring is over and the robot is to go home. */
  leaving: { reason: EndReason; detail: string } | null;
  end: { reason: EndReason; detail: string; home: HomeResult; cancelUnconfirmed: boolean } | null;
}

/** A shallow copy of the context that one rule may change. Nested values are replaced, never changed in place. */
export interface Draft extends MissionContext {
  effects: Effect[];
}

export function initialContext({ settings, zones }: MissionStarted): MissionContext {
  return {
    settings: { ...settings, schedule: settings.schedule.toSorted((a, b) => a.at - b.at) },
    zones,
    timeS: 0,
    scheduleStepsDone: 0,
    link: { up: false },
    linkWasUp: false,
    map: null,
    pose: null,
    poseAtS: null,
    grownAreaM2: 0,
    distanceM: 0,
    distanceFrom: null,
    drivingS: 0,
    progress: null,
    decisions: 0,
    decidedAtS: 0,
    decidedAtAreaM2: 0,
    requests: 0,
    openRequest: null,
    restUntilS: 0,
    nothingSinceS: null,
    goals: 0,
    goal: null,
    next: null,
    proposal: null,
    places: [],
    failuresInRow: 0,
    switches: 0,
    probes: { turns: 0, steps: 0, pushes: 0, failures: 0 },
    paused: false,
    home: null,
    wayHome: { pathM: 0, atDistanceM: 0 },
    homeAttempts: 0,
    wayHomeInDoubt: false,
    leaving: null,
    end: null,
  };
}

export function record(draft: Draft, event: EventBody): void {
  draft.effects.push({ type: 'record', event });
}

/** What the mission lacks before it may decide or send a goal. */
export function missingData(context: MissionContext): ('link' | 'map' | 'pose')[] {
  const poseIsFresh = context.poseAtS !== null && context.timeS - context.poseAtS <= context.settings.goals.poseTimeout;
  const has = { link: context.link.up, map: context.map !== null, pose: poseIsFresh };
  return (['link', 'map', 'pose'] as const).filter((name) => !has[name]);
}
