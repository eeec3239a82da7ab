import { z } from 'zod';
import { choice, numeric, seconds } from '../input/fields.ts';
import { coordinate, entropySchema, MAX_DURATION_S, polygonSchema, zoneId } from '../settings/shared-fields.ts';

const bare = <Name extends string>(name: Name) => z.strictObject({ name: z.literal(name) });

export const commandSchema = z.discriminatedUnion('name', [
  z.strictObject({ name: z.literal('entropy'), entropy: entropySchema }),
  bare('pause'),
  bare('resume'),
  bare('stop'),
  bare('home'),
  // With `goalId` or `decision`, a click that arrives late cannot hit the next goal.
  z.strictObject({ name: z.literal('skip'), goalId: z.int().optional(), decision: z.int().optional() }),
  z.strictObject({ name: z.literal('approve'), decision: z.int().optional() }),
  z.strictObject({ name: z.literal('goto'), x: coordinate, y: coordinate, yaw: numeric().optional() }),
  z.strictObject({
    name: z.literal('add-zone'),
    /** Defaults to the first free one of zone-1, zone-2... */
    id: zoneId.optional(),
    kind: choice(['keep-out', 'boundary']),
    polygon: polygonSchema,
  }),
  z.strictObject({ name: z.literal('remove-zone'), id: zoneId }),
  z.strictObject({ name: z.literal('time-limit'), durationS: seconds(z.number().positive().max(MAX_DURATION_S)) }),
  z.strictObject({ name: z.literal('note'), text: z.string().min(1).max(2000) }),
]);

export type Command = z.output<typeof commandSchema>;

/** Where a command came from. `signal` is Ctrl-C or a kill. */
export type CommandSource = 'console' | 'api' | 'ctl' | 'ros' | 'schedule' | 'signal' | 'library';

/** A valid command that makes no sense now, such as `approve` with no goal waiting. It is not journaled. */
export class CommandRefused extends Error {
  override name = 'CommandRefused';
}
