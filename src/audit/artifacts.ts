import type { EventOf } from '../mission/events.ts';

/** Each artifact as it last stood, and the event that first told of it. */
export function finalArtifacts(events: Iterable<EventOf<'artifact'>>): (EventOf<'artifact'> & { foundSeq: number })[] {
  const byId = new Map<number, EventOf<'artifact'> & { foundSeq: number }>();
  for (const event of events) byId.set(event.id, { ...event, foundSeq: byId.get(event.id)?.foundSeq ?? event.seq });
  return [...byId.values()];
}
