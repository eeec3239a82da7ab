import type { EntropySpec } from '../entropy/entropy.ts';
import type { Pose } from '../grid/geometry.ts';
import type { GridGeometry } from '../grid/grid.ts';
import type { Decision, Zone } from '../planner/types.ts';
import type { MissionSettings } from '../settings/settings.ts';
import type { Command, CommandSource } from './commands.ts';
import type { Goal, GoalReport, LinkState, Truth } from './robot.ts';

export interface Versions {
  product: string;
  planner: number;
  node: string;
}

export type Phase =
  | 'waiting'
  | 'exploring'
  | 'selecting'
  | 'awaitingApproval'
  | 'navigating'
  | 'paused'
  | 'linkLost'
  | 'returningHome'
  | 'stopping'
  | 'ended';

export type EndReason = 'explored' | 'negligible-gain' | 'unreachable' | 'time-limit' | 'operator-stop' | 'fault';

/** `not-asked`: the mission ended where the robot stood, on purpose. `late`: time ran out on the way. */
export type HomeResult = 'reached' | 'unreachable' | 'late' | 'not-asked';

/** `probe` is a turn or short step to make the map grow, when no frontier can be chosen. */
export type GoalPurpose = 'frontier' | 'probe' | 'operator' | 'home';

export type DecisionTrigger = 'idle' | 'review' | 'entropy' | 'zones' | 'map-moved' | 'time-left' | 'way-home';

export type CancelReason =
  'replaced' | 'stalled' | 'skipped' | 'paused' | 'zone' | 'no-pose' | 'home' | 'ending' | 'resumed';

export interface MissionStarted {
  type: 'mission.started';
  /** Random, and so unique to this mission: robots build their goal ids from it. */
  missionId: string;
  /** Wall time, ISO 8601. */
  startedAt: string;
  versions: Versions;
  /** Without credentials. */
  settings: MissionSettings;
  /** The mission file's polygons and mask, so that the journal needs no other file. */
  zones: Zone[];
}

export interface DecisionMade extends Decision {
  type: 'decision';
  /** Counts from 1. */
  n: number;
  /** Answers the statechart's request with this number; overtaken requests are never answered. */
  requestId: number;
  trigger: DecisionTrigger;
  entropy: EntropySpec;
  pose: Pose;
}

/** What the world tells a mission. */
export type InputBody =
  | MissionStarted
  | { type: 'mission.resumed'; resumedAt: string; versions: Versions }
  /** The cells travel beside the event; the journal adds the digest of what it stored. */
  | ({ type: 'map'; keyframe?: boolean; digest?: string } & GridGeometry)
  | ({ type: 'pose' } & Pose)
  | ({ type: 'link' } & LinkState)
  /** Once a second: it drives every deadline, and measures the map. `informationNats` is Shannon entropy removed. */
  | { type: 'tick'; areaM2: number; informationNats: number; distanceM: number; truth?: Truth }
  | { type: 'command'; source: CommandSource; command: Command }
  | DecisionMade
  | GoalReport
  | { type: 'fault'; detail: string };

/** What the statechart concludes. Each is recorded in the same commit as its cause, and a refold gives it again. */
export type DerivedBody =
  | { type: 'phase'; phase: Phase }
  /** `decision` is the number of the decision that chose it, if one did. */
  | ({ type: 'goal'; purpose: GoalPurpose; decision: number | null } & Goal)
  | { type: 'cancel'; goalId: number; reason: CancelReason }
  | { type: 'mission.ended'; reason: EndReason; detail: string; home: HomeResult; distanceM: number };

export type EventBody = InputBody | DerivedBody;

/** `timeS` is mission time: it starts at 0, never decreases, and stands still between a crash and a resume. */
export type MissionEvent = EventBody & { timeS: number };

/** `seq` counts from 1 without gaps. */
export type RecordedEvent = MissionEvent & { seq: number };

export type EventOf<Type extends EventBody['type']> = Extract<RecordedEvent, { type: Type }>;
