import type { RecordedEvent } from '../mission/events.ts';
import type { Candidate } from '../planner/types.ts';
import type { EventRow } from './chain.ts';

// Candidates are most of a journal, and their field names would be a third of them. So each is stored as a list.

type Always = 'x' | 'y' | 'yaw' | 'gain' | 'pathM' | 'utility';
type StoredCandidate = [number, number, number, number, number | null, number | null, Omit<Candidate, Always>];

function packed({ x, y, yaw, gain, pathM, utility, ...rest }: Candidate): StoredCandidate {
  return [x, y, yaw, gain, pathM, utility, rest];
}

function unpacked([x, y, yaw, gain, pathM, utility, rest]: StoredCandidate): Candidate {
  return { x, y, yaw, gain, pathM, utility, ...rest };
}

/** An event's fields, apart from those that have columns, as JSON. */
export function payloadOf(fields: object & { candidates?: Candidate[] }): string {
  return JSON.stringify(fields.candidates ? { ...fields, candidates: fields.candidates.map(packed) } : fields);
}

export function eventOf({ seq, type, time_s: timeS, payload }: Omit<EventRow, 'hash'>): RecordedEvent {
  const event = { seq, type, timeS, ...JSON.parse(payload) };
  if (type === 'decision') event.candidates = event.candidates.map(unpacked);
  return event;
}
