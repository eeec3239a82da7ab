import { EVENT_SCHEMAS, isEventType, type RecordedEvent } from '../mission/events.ts';
import type { Candidate } from '../planner/types.ts';
import { packCandidates } from './candidates.ts';
import type { EventRow } from './chain.ts';
import { type Stored, upgraded } from './upgrade.ts';

/** An event's fields, apart from those that have columns, as JSON. */
export function payloadOf(fields: object & { candidates?: Candidate[] }): string {
  return JSON.stringify(fields.candidates ? { ...fields, ...packCandidates(fields.candidates) } : fields);
}

/** Of a decision's candidates, only the winner, which is all that the mission's state needs. */
function abridged(stored: Stored): Stored {
  const { candidates, chosen } = stored;
  if (!Array.isArray(candidates)) return stored;
  return chosen === null
    ? { ...stored, candidates: [] }
    : { ...stored, candidates: [candidates[Number(chosen)]], chosen: 0 };
}

/** A row as today's event. Throws if it is not one. */
export function eventOf(
  { seq, type, time_s: timeS, payload }: Omit<EventRow, 'hash'>,
  winnerOnly = false,
): RecordedEvent {
  if (!isEventType(type)) throw new Error(`no event is called ${JSON.stringify(type)}`);
  if (!(timeS >= 0) || typeof timeS !== 'number') throw new Error(`its time is ${JSON.stringify(timeS)}`);
  const stored = JSON.parse(payload);
  if (typeof stored !== 'object' || stored === null) throw new Error('its payload is not an object');
  const { data, error } = EVENT_SCHEMAS[type].safeParse(upgraded(type, winnerOnly ? abridged(stored) : stored));
  if (error) throw new Error([error.issues[0].path.join('.'), error.issues[0].message].filter(Boolean).join(': '));
  // The schema is the one of this type, which the compiler cannot follow through the table.
  return Object.assign({ seq, type, timeS }, data) as RecordedEvent;
}
