import type { MissionEvent, RecordedEvent } from './events.ts';
import type { MapUpdate } from './robot.ts';

/** Where a mission writes its events. Both methods throw if the store fails. */
export interface EventLog {
  /** Numbers the event and buffers it. A `map` event comes with its cells, which are read before this returns. */
  append(event: MissionEvent, map?: MapUpdate): RecordedEvent;
  /** Makes all that was appended durable, or none of it. */
  commit(): void;
  /** The hash of the last committed event. */
  readonly head: string;
}

/** A log that keeps nothing, for trials that need only their figures. */
export function discardingLog(): EventLog {
  let seq = 0;
  return { append: (event) => ({ ...event, seq: ++seq }), commit: () => {}, head: '' };
}
