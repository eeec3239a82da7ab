import { z } from 'zod';
import type { EntropySpec } from '../entropy/entropy.ts';
import type { Candidate, Decision, Routes, Zone } from './types.ts';

// The planner's values as a journal holds them. Each is checked against its type by the compiler.

export const poseFields = { x: z.number(), y: z.number(), yaw: z.number() };
export const poseSchema = z.strictObject(poseFields);
export const geometryFields = { width: z.int(), height: z.int(), resolutionM: z.number(), origin: poseSchema };

const corners = z.array(z.tuple([z.number(), z.number()]));

export const recordedEntropySchema = z.discriminatedUnion('family', [
  z.strictObject({ family: z.literal('behavioral'), alpha: z.number() }),
  z.strictObject({ family: z.literal('shannon') }),
  z.strictObject({ family: z.literal('renyi'), gamma: z.number() }),
]) satisfies z.ZodType<EntropySpec>;

export const recordedZoneSchema = z.union([
  z.strictObject({ id: z.string(), kind: z.enum(['keep-out', 'boundary']), polygon: corners }),
  z.strictObject({ id: z.string(), kind: z.literal('alpha'), alpha: z.number(), polygon: corners }),
  z.strictObject({
    id: z.string(),
    kind: z.literal('mask'),
    mask: z.strictObject({ ...geometryFields, runs: z.array(z.int()) }),
  }),
]) satisfies z.ZodType<Zone>;

const candidateSchema = z.strictObject({
  ...poseFields,
  gain: z.number(),
  pathM: z.number().nullable(),
  utility: z.number().nullable(),
  excluded: z
    .enum(['unreachable', 'zone', 'negligible', 'too-far', 'teammate', 'failed', 'abandoned', 'skipped', 'visited'])
    .optional(),
  terms: z.record(z.string(), z.number()).optional(),
}) satisfies z.ZodType<Candidate>;

export const decisionSchema = z.strictObject({
  verdict: z.enum(['goal', 'retry-later', 'no-footing', 'out-of-time', 'explored', 'negligible-gain', 'unreachable']),
  candidates: z.array(candidateSchema),
  chosen: z.int().min(0).nullable(),
  keepsGoal: z.boolean(),
  route: corners,
  homeM: z.number().nullable(),
  homeRoute: corners,
  mapKind: z.enum(['three-valued', 'graded']),
}) satisfies z.ZodType<Decision>;

export const routesSchema = z.strictObject({
  homeM: z.number().nullable(),
  homeRoute: corners,
  goalM: z.number().nullable(),
  goalRoute: corners,
  goalFits: z.boolean(),
}) satisfies z.ZodType<Routes>;
