import { z } from 'zod';
import {
  decisionSchema,
  geometryFields,
  poseFields,
  poseSchema,
  recordedEntropySchema,
  recordedZoneSchema,
  routesSchema,
} from '../planner/schemas.ts';
import { settingsSchema } from '../settings/settings.ts';
import { COMMAND_SOURCES, commandSchema } from './commands.ts';
import { newsSchema, sentNewsSchema } from './news.ts';
import { batterySchema, detectionSchema, GOAL_STATUSES, linkSchema, symptomSchema, truthSchema } from './reports.ts';
import { requestChangesSchema } from './request-changes.ts';

const phase = z.enum([
  'waiting',
  'exploring',
  'selecting',
  'awaitingApproval',
  'navigating',
  'holding',
  'paused',
  'linkLost',
  'returningHome',
  'stopping',
  'ended',
]);
const reason = z.enum([
  'explored',
  'negligible-gain',
  'unreachable',
  'time-limit',
  'battery',
  'operator-stop',
  'fault',
]);
const homeResult = z.enum(['reached', 'unreachable', 'late', 'not-asked']);
const purpose = z.enum(['frontier', 'probe', 'operator', 'contact', 'home']);
const trigger = z.enum(['idle', 'review', 'entropy', 'zones', 'map-moved', 'time-left', 'way-home', 'blocked']);
const cancelReason = z.enum([
  'replaced',
  'stalled',
  'skipped',
  'paused',
  'zone',
  'trespass',
  'no-pose',
  'holding',
  'home',
  'ending',
  'resumed',
]);
const versions = z.strictObject({ product: z.string(), planner: z.int().min(1), node: z.string() });
const count = z.int().min(1);
/** A command's number in the outbox of a base station. */
const delivery = z.strictObject({ outbox: z.string(), n: count });

export type Phase = z.output<typeof phase>;
export type EndReason = z.output<typeof reason>;
/** `not-asked`: the mission ended where the robot stood, on purpose. `late`: time ran out on the way. */
export type HomeResult = z.output<typeof homeResult>;
/** `probe` is a turn or short step that no decision chose: to make the map grow, or to back out of a zone. */
export type GoalPurpose = z.output<typeof purpose>;
export type DecisionTrigger = z.output<typeof trigger>;
export type CancelReason = z.output<typeof cancelReason>;
export type Versions = z.output<typeof versions>;

/** What each process that runs the mission says of itself. */
const opening = {
  versions,
  /** An operator is there to be called, so the mission holds where it would otherwise end early. */
  supervised: z.boolean(),
  /** The SHA-256 of the simulator's world, so that a resume in another one shows. */
  world: z.string().optional(),
};

/** What the world tells a mission. */
const INPUTS = {
  'mission.started': z.strictObject({
    /** Random, and so unique to this mission: robots build their goal ids from it. */
    missionId: z.string(),
    /** Wall time, ISO 8601. */
    startedAt: z.string(),
    /** Without credentials. */
    settings: settingsSchema,
    /** The mission file's polygons and mask, so that the journal needs no other file. */
    zones: z.array(recordedZoneSchema),
    ...opening,
  }),
  'mission.resumed': z.strictObject({
    resumedAt: z.string(),
    /** Where the robot or its world now is, if that has changed. */
    settings: settingsSchema.pick({ ros: true, sim: true }).optional(),
    ...opening,
  }),
  /** The cells travel beside the event; the journal adds the digest of what it stored. */
  map: z.strictObject({ ...geometryFields, keyframe: z.boolean().optional(), digest: z.string().optional() }),
  pose: poseSchema,
  link: linkSchema,
  /** Once a second: it drives every deadline, and measures the map. `informationNats` is Shannon entropy removed. */
  tick: z.strictObject({
    areaM2: z.number(),
    informationNats: z.number(),
    /** With a camera: the mapped floor that it has probably seen. */
    searchedM2: z.number().optional(),
    distanceM: z.number(),
    truth: truthSchema.optional(),
  }),
  command: z.strictObject({ source: z.enum(COMMAND_SOURCES), command: commandSchema, delivery: delivery.optional() }),
  'command.refused': z.strictObject({
    command: commandSchema,
    delivery,
    status: z.enum(['refused', 'expired']),
    why: z.string(),
  }),
  /** With a base station. `at` is where the robot has it, or last had it well; the base holds so many artifacts. */
  contact: z.strictObject({ up: z.boolean(), at: poseSchema.nullable(), artifactsKnown: z.int().min(0) }),
  /** What the robot tells its team, and what it hears. */
  'news.sent': sentNewsSchema,
  news: newsSchema,
  decision: decisionSchema
    .extend({
      /** Counts from 1. */
      n: count,
      /** Answers the `request` with this number; overtaken requests are never answered. */
      requestId: count,
      strategyVersion: count,
      trigger,
      entropy: recordedEntropySchema,
      pose: poseSchema,
    })
    .refine(({ chosen, candidates }) => chosen === null || chosen < candidates.length, 'chosen is not a candidate'),
  routes: routesSchema.extend({ requestId: count }),
  'planner.failed': z.strictObject({ requestId: count, detail: z.string() }),
  'goal.accepted': z.strictObject({ goalId: count }),
  outcome: z.strictObject({ goalId: count, status: z.enum(GOAL_STATUSES), detail: z.string().optional() }),
  'cancel.unconfirmed': z.strictObject({ goalId: count }),
  takeover: z.strictObject({ detail: z.string() }),
  symptom: symptomSchema,
  battery: batterySchema,
  detection: detectionSchema,
  /** The robot's clock stood still while the mission waited to see the robot stop. */
  'clock.stalled': z.strictObject({}),
  fault: z.strictObject({ detail: z.string() }),
};

/** What the rules conclude. Each is recorded in the same commit as its cause. */
const CONCLUSIONS = {
  phase: z.strictObject({ phase }),
  /** The planner is asked, about the map as it is at this event. `routes` asks for no choice. */
  request: z.strictObject({
    requestId: count,
    trigger: z.enum([...trigger.options, 'routes']),
    changes: requestChangesSchema,
  }),
  /** The open request and the goal not yet sent no longer hold. Only `forbidden` takes an operator's goal too. */
  'plan.withdrawn': z.strictObject({ why: z.enum(['interrupted', 'outdated', 'forbidden']) }),
  /** A goal that no candidate gave is to be sent next. */
  probe: z.strictObject({
    ...poseFields,
    kind: z.enum(['turn', 'step', 'push', 'retreat', 'look', 'contact']),
    decision: count.nullable(),
  }),
  /** `decision` is the number of the decision that chose it, if one did. */
  goal: z.strictObject({ goalId: count, ...poseFields, radiusM: z.number(), purpose, decision: count.nullable() }),
  cancel: z.strictObject({ goalId: count, reason: cancelReason }),
  /** Nothing is decided or sent before `untilS`. */
  rest: z.strictObject({ untilS: z.number(), why: z.enum(['failures', 'retry', 'looking', 'newer-map', 'over']) }),
  'alert.raised': z.strictObject({
    kind: z.string(),
    stops: z.enum(['driving', 'exploring', 'nothing']),
    cause: z.string(),
    advice: z.string(),
  }),
  'alert.cleared': z.strictObject({ kind: z.string() }),
  /** An artifact as it now stands, new or changed. */
  artifact: z.strictObject({
    id: count,
    label: z.string(),
    x: z.number(),
    y: z.number(),
    sightings: z.int().min(0),
    verdict: z.enum(['unreviewed', 'confirmed', 'rejected']),
    /** What the detector calls it, whatever it has been renamed to. Null for a pin that no detector has seen. */
    detectedAs: z.string().nullable(),
    foundAtS: z.number(),
    /** Where the robot last saw it from. */
    seenFrom: poseSchema.nullable(),
  }),
  /** `stranded` is a hold because the way home has failed. Exploring goes on when `alert`, if there is one, clears. */
  'exploring.ended': z.strictObject({
    reason,
    detail: z.string(),
    next: z.enum(['home', 'hold', 'stranded']),
    alert: z.string().optional(),
  }),
  /** The robot goes back for contact with its base, or has done so. */
  errand: z.strictObject({
    to: z.enum(['last-contact', 'home', 'over']),
    why: z.enum(['silence', 'artifact', 'holding']),
  }),
  'exploring.resumed': z.strictObject({}),
  /** The mission is to end as soon as the robot has stopped. */
  ending: z.strictObject({ reason, detail: z.string(), home: homeResult }),
  'mission.ended': z.strictObject({
    reason,
    detail: z.string(),
    home: homeResult,
    distanceM: z.number(),
    /** Whether fresh poses showed the robot still, with no goal left. Null where a journal does not say. */
    stopped: z.boolean().nullable(),
  }),
};

export const EVENT_SCHEMAS = { ...INPUTS, ...CONCLUSIONS };

type Fields<Schema> = z.output<Schema> extends Record<string, never> ? unknown : z.output<Schema>;
type BodiesOf<Schemas> = { [Type in keyof Schemas]: { type: Type } & Fields<Schemas[Type]> }[keyof Schemas];

export type InputBody = BodiesOf<typeof INPUTS>;
export type EventBody = InputBody | BodiesOf<typeof CONCLUSIONS>;
export type BodyOf<Type extends EventBody['type']> = Extract<EventBody, { type: Type }>;
export type MissionStarted = BodyOf<'mission.started'>;
export type DecisionMade = BodyOf<'decision'>;

/** `timeS` is mission time: it starts at 0, never decreases, and stands still between a crash and a resume. */
export type MissionEvent = EventBody & { timeS: number };

/** `seq` counts from 1 without gaps. */
export type RecordedEvent = MissionEvent & { seq: number };

export type EventOf<Type extends EventBody['type']> = Extract<RecordedEvent, { type: Type }>;

export function isEventType(name: string): name is EventBody['type'] {
  return Object.hasOwn(EVENT_SCHEMAS, name);
}

export function isInput<Event extends { type: string }>(event: Event): event is Event & InputBody {
  return Object.hasOwn(INPUTS, event.type);
}
