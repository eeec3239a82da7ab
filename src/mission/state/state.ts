import type { Point, Pose } from '../../grid/geometry.ts';
import type { GridGeometry } from '../../grid/grid.ts';
import type { MapKind, PlanRequest, Zone } from '../../planner/types.ts';
import type { MissionSettings } from '../../settings/settings.ts';
import type { BodyOf, EventBody, GoalPurpose, MissionStarted, Phase } from '../events.ts';
import type { LinkState, Symptom } from '../reports.ts';
import type { LiveGoal } from './goal-life.ts';
import type { Way } from './way.ts';

/** Raised whenever the same events would fold to another state. Snapshots of another version are passed over. */
export const STATE_VERSION = 2;

type FieldsOf<Type extends EventBody['type']> = Omit<BodyOf<Type>, 'type'>;

export type Alert = FieldsOf<'alert.raised'> & { sinceS: number };
export type Artifact = FieldsOf<'artifact'>;

/** A goal that has not been sent yet. */
export interface Intent extends Pose {
  purpose: GoalPurpose;
  decision: number | null;
  pathM: number;
  recheck: boolean;
  awaitsApproval: boolean;
}

/** Somewhere that a goal has been, and what came of it. */
export interface Place extends Point {
  kind: 'failed' | 'skipped' | 'visited';
  radiusM: number;
  times: number;
  lastAtS: number;
}

export interface RobotFacts {
  link: LinkState;
  /** When the link last came up for this process. */
  linkUpAtS: number | null;
  pose: Pose | null;
  poseAtS: number | null;
  /** The link has been down since that pose. A robot's clock may not show for how long. */
  unheardSincePose: boolean;
  home: Pose | null;
  /** The odometer, the pose that it last counted to, and the time spent with a goal. */
  distanceM: number;
  distanceFrom: Point | null;
  drivingS: number;
  /** Where the robot has stayed, and since when. */
  standing: { at: Pose; sinceS: number } | null;
  /** Where it was left without a goal, and how many poses since have shown it moving. */
  parked: { at: Point; moves: number } | null;
  /** When the pose last moved further than the robot can drive. */
  jumpsAtS: readonly number[];
  /** When it last jumped to the very spot where it started, or was last seen there since. */
  resetAtS: number | null;
  /** `drained` and `drainedOverS` count only the time spent with a goal. */
  battery: { charge: number; atS: number; drivingS: number; drained: number; drainedOverS: number } | null;
  symptoms: readonly Symptom[];
}

export interface MapFacts {
  geometry: GridGeometry | null;
  kind: MapKind | null;
  areaM2: number;
  /** The most free area that the map has shown, raised a square metre or more at a time. The same for search. */
  grownAreaM2: number;
  searchedM2: number;
  /** What the robot has done since the last map. */
  silence: { from: Point | null; movedAtS: number | null; strayedM: number; nearedFrontier: boolean };
  /** How long, and how far, the robot had been moving before each of the last few maps. */
  gaps: readonly { waitedS: number; strayedM: number }[];
  /** How often the map has moved without changing size, from where, and how far at most. */
  slides: { count: number; from: Point; farthestM: number } | null;
  /** Set while the map holds under half of the most that it has shown. */
  shrunk: { atS: number; withJump: boolean } | null;
}

export interface GoalFacts {
  sent: number;
  /** Oldest first. There are two only while the newer replaces the older. */
  live: readonly LiveGoal[];
  /** When the last live goal had its outcome. */
  idleSinceS: number;
  /** When and where the robot last got nearer, the least way left so far, and the gain not yet counted. */
  progress: { atS: number; at: Point | null; bestM: number | null; gainedM: number } | null;
}

export interface PlanFacts {
  requests: number;
  lastRequest: PlanRequest | null;
  /** The last request, until it is answered or overtaken. */
  open: { requestId: number; trigger: BodyOf<'request'>['trigger']; atDistanceM: number } | null;
  /** Requests that have failed since the last decision, and the last cause. */
  failures: { count: number; detail: string };
  decisions: number;
  decidedAtS: number;
  decidedAtAreaM2: number;
  /** When and at what odometer reading the planner last answered. `outdated` once the zones or the goal change. */
  answered: { atS: number; atDistanceM: number; outdated: boolean };
  intent: Intent | null;
  wayHome: Way;
  /** The planner finds no way home; `zones` if it found one before they last changed. */
  cutOff: 'zones' | 'map' | null;
  zonesChanged: boolean;
  wayToGoal: Way | null;
}

export interface AttemptFacts {
  places: readonly Place[];
  /** These three count since new ground was last mapped or searched. */
  failuresInRow: number;
  switches: number;
  probes: { turns: number; steps: number; pushes: number; failures: number };
  /** Goals that stalled in a row, and where the first did. */
  stalls: { count: number; at: Point } | null;
  homeTries: number;
  /** The way home has failed since the planner last looked at it. */
  homeInDoubt: boolean;
  restUntilS: number;
  /** When the mission began to wait for a newer map, if the planner has found nothing since. */
  nothingSinceS: number | null;
}

export interface DeliveryAnswer {
  outbox: string;
  n: number;
  status: 'delivered' | 'refused' | 'expired';
  why?: string;
}

export interface RadioFacts {
  /** Null until a base has been heard. */
  contact: { up: boolean; sinceS: number; lastAt: Pose | null } | null;
  artifactsKnown: number;
  /** The last number that each outbox has had answered, and the latest answers. */
  outboxes: readonly { outbox: string; n: number }[];
  answers: readonly DeliveryAnswer[];
  /** `tried` once its goal has been reached or has failed. */
  errand: { to: 'last-contact' | 'home'; why: BodyOf<'errand'>['why']; tried: boolean } | null;
  errandOverS: number | null;
}

export interface TeamFacts {
  sent: { run: string; n: number; atS: number } | null;
  /** The last item from each mission of each teammate, and when it was made on our clock, and if it disputes our map. */
  heard: readonly { from: string; run: string; n: number; madeAtS: number; disputes: boolean }[];
  /** The teammates whose maps contradict ours. */
  disagrees: readonly string[];
}

/** All that has happened, apart from the map's cells. It is plain JSON, and is replaced rather than changed. */
export interface MissionState {
  timeS: number;
  phase: Phase;
  /** Commands change its entropy and duration. */
  settings: MissionSettings;
  zones: Zone[];
  supervised: boolean;
  world: string | null;
  scheduleStepsDone: number;
  paused: { takeover: string | null } | null;
  robot: RobotFacts;
  map: MapFacts;
  goals: GoalFacts;
  plan: PlanFacts;
  attempts: AttemptFacts;
  radio: RadioFacts;
  team: TeamFacts;
  alerts: readonly Alert[];
  artifacts: readonly Artifact[];
  /** Set while the mission is not exploring, but holding or going home, `ordered` by the operator or not. */
  done: (FieldsOf<'exploring.ended'> & { sinceS: number; ordered?: true }) | null;
  /** Set once the mission is to end. */
  end:
    | (FieldsOf<'ending'> & {
        /** A goal was live at that moment. */
        hadGoal: boolean;
        /** Who or what has said that there is no more use in waiting for the robot. */
        givenUpBy: 'operator' | 'robot' | null;
        cancelUnconfirmed: boolean;
        stopped: boolean | null;
      })
    | null;
}

export const NO_PROBES = { turns: 0, steps: 0, pushes: 0, failures: 0 };
export const NO_FAILURES = { count: 0, detail: '' };

/** Ground counts once when it is mapped, and again when it is searched. */
export function groundM2({ grownAreaM2, searchedM2 }: MapFacts): number {
  return grownAreaM2 + searchedM2;
}

export function silenceFrom(from: Point | null): MapFacts['silence'] {
  return { from, movedAtS: null, strayedM: 0, nearedFrontier: false };
}

export function initialState({ settings, zones, supervised, world }: MissionStarted): MissionState {
  return {
    timeS: 0,
    phase: 'waiting',
    settings: { ...settings, schedule: settings.schedule.toSorted((a, b) => a.at - b.at) },
    zones,
    supervised,
    world: world ?? null,
    scheduleStepsDone: 0,
    paused: null,
    robot: {
      link: { up: false },
      linkUpAtS: null,
      pose: null,
      poseAtS: null,
      unheardSincePose: false,
      home: null,
      distanceM: 0,
      distanceFrom: null,
      drivingS: 0,
      standing: null,
      parked: null,
      jumpsAtS: [],
      resetAtS: null,
      battery: null,
      symptoms: [],
    },
    map: {
      geometry: null,
      kind: null,
      areaM2: 0,
      grownAreaM2: 0,
      searchedM2: 0,
      silence: silenceFrom(null),
      gaps: [],
      slides: null,
      shrunk: null,
    },
    goals: { sent: 0, live: [], idleSinceS: 0, progress: null },
    plan: {
      requests: 0,
      lastRequest: null,
      open: null,
      failures: NO_FAILURES,
      decisions: 0,
      decidedAtS: 0,
      decidedAtAreaM2: 0,
      answered: { atS: 0, atDistanceM: 0, outdated: false },
      intent: null,
      wayHome: { pathM: 0, route: [], atDistanceM: 0 },
      cutOff: null,
      zonesChanged: false,
      wayToGoal: null,
    },
    attempts: {
      places: [],
      failuresInRow: 0,
      switches: 0,
      probes: NO_PROBES,
      stalls: null,
      homeTries: 0,
      homeInDoubt: false,
      restUntilS: 0,
      nothingSinceS: null,
    },
    radio: { contact: null, artifactsKnown: 0, outboxes: [], answers: [], errand: null, errandOverS: null },
    team: { sent: null, heard: [], disagrees: [] },
    alerts: [],
    artifacts: [],
    done: null,
    end: null,
  };
}

type Group = 'robot' | 'map' | 'goals' | 'plan' | 'attempts' | 'radio' | 'team';

/** Replaces some facts of one group, in a shallow copy of the state that its caller owns. */
export function note<Name extends Group>(draft: MissionState, group: Name, facts: Partial<MissionState[Name]>): void {
  draft[group] = { ...draft[group], ...facts };
}
