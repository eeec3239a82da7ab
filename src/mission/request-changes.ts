import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { PlanRequest } from '../planner/types.ts';

// Zones and avoided places would be most of a journal if every request repeated them. So a request is recorded as what
// differs from the one before: each field that changed, and of a list only what follows the items that it `keeps`.

export const requestChangesSchema = z.strictObject({
  set: z.record(z.string(), z.unknown()),
  lists: z.record(z.string(), z.strictObject({ keeps: z.int().min(0), adds: z.array(z.unknown()) })).optional(),
  unset: z.array(z.string()).optional(),
});
export type RequestChanges = z.output<typeof requestChangesSchema>;

type Fields = Record<string, unknown>;

/** The values as a journal will give them back. */
const asRecorded = (value: unknown) => JSON.parse(JSON.stringify(value));

export function changesBetween(previous: PlanRequest | null, next: PlanRequest): RequestChanges {
  const before: Fields = { ...previous };
  const after: Fields = { ...next };
  const changes: RequestChanges = { set: {} };
  for (const [name, value] of Object.entries(after)) {
    const old = before[name];
    if (value === undefined || isDeepStrictEqual(old, value)) continue;
    if (Array.isArray(value) && Array.isArray(old)) {
      const differs = value.findIndex((item, i) => !isDeepStrictEqual(item, old[i]));
      const keeps = differs < 0 ? value.length : differs;
      changes.lists = { ...changes.lists, [name]: { keeps, adds: asRecorded(value.slice(keeps)) } };
    } else if (!isDeepStrictEqual(old, asRecorded(value))) {
      changes.set[name] = asRecorded(value);
    }
  }
  const unset = Object.keys(before).filter((name) => after[name] === undefined);
  return unset.length > 0 ? { ...changes, unset } : changes;
}

export function withChanges(
  previous: PlanRequest | null,
  { set, lists = {}, unset = [] }: RequestChanges,
): PlanRequest {
  const fields: Fields = { ...previous, ...set };
  for (const [name, { keeps, adds }] of Object.entries(lists)) {
    const old = fields[name];
    fields[name] = [...(Array.isArray(old) ? old.slice(0, keeps) : []), ...adds];
  }
  for (const name of unset) delete fields[name];
  // The rules built it from a whole request, and `verify` holds it to the one that they give.
  return fields as unknown as PlanRequest;
}
