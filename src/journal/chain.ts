import { createHash } from 'node:crypto';

/** A row of the `events` table. */
export interface EventRow {
  seq: number;
  type: string;
  time_s: number;
  payload: string;
  hash: string;
}

/** Where a chain ends. */
export interface ChainEnd {
  seq: number;
  hash: string;
}

export const EMPTY_CHAIN: ChainEnd = { seq: 0, hash: '' };

/** The first place at which a journal is not as it should be. */
export interface Mismatch {
  /** Null for a fault that belongs to no one event. */
  seq: number | null;
  what: string;
  expected: string;
  found: string;
}

export function sha256(data: string | Uint8Array): string {
  return createHash('sha256').update(data).digest('hex');
}

export function linkHash(previousHash: string, row: Omit<EventRow, 'hash'>): string {
  return sha256(`${previousHash}\n${row.seq}\n${row.type}\n${row.time_s}\n${row.payload}`);
}

/** Follows the rows that come after `from`, and checks that they lead to `head`. */
export function findChainBreak(rows: Iterable<EventRow>, head: ChainEnd, from = EMPTY_CHAIN): Mismatch | null {
  let end = from;
  for (const row of rows) {
    const seq = end.seq + 1;
    if (row.seq !== seq) {
      return { seq, what: 'an event is missing or misplaced', expected: `event ${seq}`, found: `event ${row.seq}` };
    }
    const expected = linkHash(end.hash, row);
    if (row.hash !== expected) {
      return { seq, what: `the ${row.type} event does not match its hash`, expected, found: String(row.hash) };
    }
    end = row;
  }
  if (end.seq !== head.seq) {
    const what = end.seq < head.seq ? 'the last events are missing' : 'events follow the recorded head';
    return { seq: Math.min(end.seq, head.seq) + 1, what, expected: `${head.seq} events`, found: `${end.seq} events` };
  }
  if (end.hash === head.hash) return null;
  return { seq: end.seq, what: 'the head table does not match the last event', expected: end.hash, found: head.hash };
}
