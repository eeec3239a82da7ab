import { z } from 'zod';
import { choice, numeric, seconds } from '../input/fields.ts';
import { radians } from '../input/units.ts';
import {
  alphaSchema,
  coordinate,
  entropySchema,
  MAX_DURATION_S,
  polygonSchema,
  zoneId,
} from '../settings/shared-fields.ts';

const bare = <Name extends string>(name: Name) => z.strictObject({ name: z.literal(name) });
const ofArtifact = <Name extends string>(name: Name) => bare(name).extend({ artifact: numeric(z.int().min(1)) });

export const MAX_LABEL_LENGTH = 80;
const label = z.string().min(1).max(MAX_LABEL_LENGTH);

export const commandSchema = z.discriminatedUnion('name', [
  z.strictObject({ name: z.literal('entropy'), entropy: entropySchema }),
  bare('pause'),
  bare('resume'),
  // With `force`, the mission ends without waiting for the robot to confirm.
  z.strictObject({ name: z.literal('stop'), force: z.boolean().optional() }),
  bare('home'),
  // With `goalId` or `decision`, a click that arrives late cannot hit the next goal.
  z.strictObject({ name: z.literal('skip'), goalId: z.int().optional(), decision: z.int().optional() }),
  z.strictObject({ name: z.literal('approve'), decision: z.int().optional() }),
  z.strictObject({ name: z.literal('goto'), x: coordinate, y: coordinate, yaw: radians().optional() }),
  z
    .strictObject({
      name: z.literal('add-zone'),
      /** Defaults to the first free one of zone-1, zone-2... */
      id: zoneId.optional(),
      kind: choice(['keep-out', 'boundary', 'alpha']),
      alpha: alphaSchema.optional(),
      polygon: polygonSchema,
    })
    .refine(({ kind, alpha }) => (kind === 'alpha') === (alpha !== undefined), {
      message: 'give "alpha" with the kind alpha, and with no other',
    }),
  z.strictObject({ name: z.literal('remove-zone'), id: zoneId }),
  z.strictObject({ name: z.literal('time-limit'), durationS: seconds(z.number().positive().max(MAX_DURATION_S)) }),
  z.strictObject({ name: z.literal('note'), text: z.string().min(1).max(2000) }),
  z.strictObject({ name: z.literal('pin'), x: coordinate, y: coordinate, label: label.optional() }),
  ofArtifact('confirm'),
  ofArtifact('reject'),
  ofArtifact('rename').extend({ label }),
  ofArtifact('look'),
]);

export type Command = z.output<typeof commandSchema>;
export type CommandNamed<Name extends Command['name']> = Extract<Command, { name: Name }>;

/** Where a command came from. `signal` is Ctrl-C or a kill. */
export const COMMAND_SOURCES = ['console', 'api', 'ctl', 'ros', 'schedule', 'signal', 'library', 'base'] as const;
export type CommandSource = (typeof COMMAND_SOURCES)[number];

/** A valid command that makes no sense now, such as `approve` with no goal waiting. It is not journaled. */
export class CommandRefused extends Error {
  override name = 'CommandRefused';
}
