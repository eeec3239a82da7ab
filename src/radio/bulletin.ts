import { z } from 'zod';
import { EVENT_SCHEMAS } from '../mission/events.ts';
import { linkSchema, MAX_ARTIFACTS } from '../mission/reports.ts';
import type { MissionStatus } from '../mission/status.ts';
import { poseFields, poseSchema, recordedEntropySchema } from '../planner/schemas.ts';

/** A mission's status without its two lists that may be long. Artifacts travel as they change, and zones in the journal. */
export type Bulletin = Omit<MissionStatus, 'zones' | 'artifacts'>;

const { phase, goal, cancel, ending, artifact, 'alert.raised': alert, 'mission.ended': ended } = EVENT_SCHEMAS;

export const bulletinSchema = z.object({
  name: z.string(),
  phase: phase.shape.phase,
  timeS: z.number().min(0),
  durationS: z.number(),
  entropy: recordedEntropySchema,
  link: linkSchema,
  pose: poseSchema.nullable(),
  missing: z.array(z.enum(['link', 'map', 'pose'])),
  home: poseSchema.nullable(),
  timeHomeS: z.number().nullable(),
  distanceM: z.number(),
  decisions: z.int(),
  goal: z
    .object({ ...goal.shape, cancelling: cancel.shape.reason.nullable(), cancelUnconfirmed: z.boolean() })
    .nullable(),
  proposal: z.object({ ...poseFields, decision: z.int(), radiusM: z.number() }).nullable(),
  queued: poseSchema.nullable(),
  battery: z.object({ charge: z.number(), drivingLeftS: z.number().nullable() }).nullable(),
  contact: z.object({ up: z.boolean(), sinceS: z.number(), lastAt: poseSchema.nullable() }).nullable(),
  alerts: z.array(z.object({ ...alert.shape, sinceS: z.number() })).readonly(),
  leaving: z.object({ reason: ending.shape.reason, detail: z.string() }).nullable(),
  end: z.object({ ...ending.shape, stopped: ended.shape.stopped, cancelUnconfirmed: z.boolean() }).nullable(),
}) satisfies z.ZodType<Bulletin>;

/** An artifact as it stood after event `seq`. */
export const artifactNewsSchema = z.object({
  seq: z.int().min(1),
  artifact: z.object({ ...artifact.shape, id: z.int().min(1).max(MAX_ARTIFACTS), label: z.string().max(1000) }),
});
export type ArtifactNews = z.output<typeof artifactNewsSchema>;
