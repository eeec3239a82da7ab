import { z } from 'zod';
import { artifactNewsSchema, bulletinSchema } from './bulletin.ts';
import { deflatedPart, inflated, joinParts, jsonPart, parsedPart, splitParts } from './frames.ts';

// A base calls and a robot answers. Either message may be lost, late or repeated without harm. Ids and hashes go in a
// plain head, since they do not compress.

export const RADIO_PATH = 'api/radio';
export const RADIO_TYPE = 'application/x-sortie-radio';

export const MOST_COMMANDS = 20;
export const MOST_ARTIFACTS = 40;
export const MOST_SLICE_BYTES = 32 * 1024;
export const MOST_ANSWER_BYTES = 128 * 1024;
export const MOST_PARCEL_BYTES = 64 * 1024 * 1024;
const MOST_BODY_BYTES = 256 * 1024;

const id = z.string().max(64);
const whole = z.int().min(0);
const chainEnd = z.object({ seq: whole, hash: id });

/** The events from the copy's end up to `end`, packed. It travels in slices. */
const parcelLabel = z.object({ end: chainEnd, bytes: z.int().min(1).max(MOST_PARCEL_BYTES), digest: id });
export type ParcelLabel = z.output<typeof parcelLabel>;

const callHead = z.object({
  outbox: id,
  /** Null until the base has heard from a mission. */
  missionId: id.nullable(),
  /** The robot's process that the commands' deadlines were reckoned for. */
  boot: id.optional(),
  copy: chainEnd,
  /** The last artifact event that the base has heard of, and how many artifacts it holds. */
  artifacts: z.object({ seq: whole, known: whole }),
  /** How much of the backlog to send. */
  sliceBytes: whole.max(MOST_SLICE_BYTES),
  partial: z.object({ untilSeq: whole, digest: id, offset: whole }).optional(),
});

/** Each command is checked apart, so that one which this robot does not know cannot hold up a stop. */
const callBody = z
  .array(z.object({ n: z.int().min(1), command: z.unknown(), expiresAtS: z.number().optional() }))
  .max(MOST_COMMANDS);

export type Call = z.output<typeof callHead> & { commands: z.output<typeof callBody> };

const answerHead = z.object({
  missionId: id,
  boot: id,
  /** The journal's last event. */
  seq: whole,
  /** `viewer`: the base's token cannot command. `replay`: the journal is served, but no mission runs. */
  standing: z.enum(['operator', 'viewer', 'replay', 'other-mission', 'fork']),
  parcel: parcelLabel.extend({ offset: whole }).optional(),
});

const receipt = z.object({
  n: z.int().min(1),
  status: z.enum(['delivered', 'refused', 'expired']),
  why: z.string().optional(),
  warnings: z.array(z.string()).optional(),
});
export type Receipt = z.output<typeof receipt>;

const answerBody = z.object({
  bulletin: bulletinSchema,
  artifacts: z.array(artifactNewsSchema).max(MOST_ARTIFACTS),
  receipts: z.array(receipt).max(MOST_COMMANDS),
});

export type Urgent = z.output<typeof answerBody>;
export type Answer = z.output<typeof answerHead> & { urgent: Urgent; slice: Buffer };

export function encodeCall({ commands, ...head }: Call): Buffer<ArrayBuffer> {
  return joinParts([jsonPart(head), deflatedPart(commands)]);
}

export function decodeCall(bytes: Buffer): Call {
  const [head, body] = splitParts(bytes, 2);
  return { ...parsedPart(callHead, head), commands: parsedPart(callBody, inflated(body, MOST_BODY_BYTES)) };
}

export function encodeAnswer({ urgent, slice, ...head }: Answer): Buffer<ArrayBuffer> {
  return joinParts([jsonPart(head), deflatedPart(urgent), slice]);
}

export function decodeAnswer(bytes: Buffer): Answer {
  const [head, body, slice] = splitParts(bytes, 3);
  return { ...parsedPart(answerHead, head), urgent: parsedPart(answerBody, inflated(body, MOST_BODY_BYTES)), slice };
}
