import type { MissionEvent, RecordedEvent } from './events.ts';
import type { MapUpdate } from './reports.ts';

/** A mission's whole state after the event `seq`, so that a reader need not start from the first. */
export interface Snapshot {
  seq: number;
  /** Of the state's shape and meaning. */
  version: number;
  json: string;
  /** What the mission has learnt of each cell, beside the map itself. It is large, so few snapshots have it. */
  layers: Uint8Array | null;
}

/** Where a mission writes its events. Each method throws if the store fails. */
export interface EventLog {
  /** Numbers the event and buffers it. A `map` event comes with its cells, which are read before this returns. */
  append(event: MissionEvent, map?: MapUpdate): RecordedEvent;
  /** If `step` throws, nothing that it appended is ever committed, and the log takes no more. */
  whole<Result>(step: () => Result): Result;
  /** Buffers a snapshot as of the last event appended. A log without this keeps none. */
  keep?(snapshot: Omit<Snapshot, 'seq'>): void;
  /** Makes all that was appended durable, or none of it. */
  commit(): void;
  /** The hash of the last committed event. */
  readonly head: string;
}

/** A log that keeps nothing, for trials that need only their figures. */
export function discardingLog(): EventLog {
  let seq = 0;
  return { append: (event) => ({ ...event, seq: ++seq }), whole: (step) => step(), commit: () => {}, head: '' };
}
