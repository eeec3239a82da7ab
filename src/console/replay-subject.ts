import { JournalReader } from '../journal/reader.ts';
import { isInput, type RecordedEvent } from '../mission/events.ts';
import { evolve } from '../mission/state/evolve.ts';
import type { MissionState } from '../mission/state/state.ts';
import { statusOf } from '../mission/status.ts';
import { History } from './history.ts';
import { Perception } from './perception.ts';
import type { Moment } from './protocol.ts';
import type { ReplaySubject } from './subject.ts';

/** A seek folds at most this many events, and then what was concluded from the last. */
const EVENTS_PER_CHECKPOINT = 25;

/** The mission after the event `seq`. */
interface Cursor {
  seq: number;
  state: MissionState;
  mapSeq: number | null;
  decisionSeq: number | null;
}

function advanced(cursor: Cursor | null, event: RecordedEvent): Cursor {
  const { seq, type } = event;
  return {
    seq,
    state: evolve(cursor?.state ?? null, event),
    mapSeq: type === 'map' ? seq : (cursor?.mapSeq ?? null),
    decisionSeq: type === 'decision' ? seq : (cursor?.decisionSeq ?? null),
  };
}

/** Any moment of a journal, which may still be growing. */
export function replaySubject(journalPath: string): ReplaySubject {
  const journal = JournalReader.open(journalPath);
  const { started } = journal;
  const history = new History();
  const perception = new Perception(journalPath);
  let end = advanced(null, started);
  const checkpoints = [end];
  const maps: { seq: number; timeS: number }[] = [];
  let decision: Moment['decision'] = null;
  history.add(started);

  function momentOf({ seq, state, mapSeq, decisionSeq }: Cursor): Moment {
    if (decisionSeq !== (decision?.seq ?? null)) decision = journal.last('decision', seq);
    return { seq, status: statusOf(state), mapSeq, mapKind: state.map.kind, decision };
  }

  function latest(): Moment {
    for (const event of journal.events({ afterSeq: end.seq, winnersOnly: true })) {
      end = advanced(end, event);
      history.add(event);
      if (event.type === 'map') maps.push({ seq: event.seq, timeS: event.timeS });
      if (event.seq % EVENTS_PER_CHECKPOINT === 1) checkpoints.push(end);
    }
    return momentOf(end);
  }
  latest();

  return {
    mode: 'replay',
    journal,
    started,
    history,
    latest,
    momentAt({ seq = Infinity, timeS = Infinity }) {
      let cursor = checkpoints.findLast((each) => each.seq <= seq && each.state.timeS <= timeS) ?? checkpoints[0];
      const untilSeq = Math.min(end.seq, cursor.seq + 2 * EVENTS_PER_CHECKPOINT);
      for (const event of journal.events({ afterSeq: cursor.seq, untilSeq, winnersOnly: true })) {
        // What the mission concluded from an event belongs to its moment: they are one commit.
        if (event.timeS > timeS || (event.seq > seq && isInput(event))) break;
        cursor = advanced(cursor, event);
      }
      return { ...momentOf(cursor), seq: Math.min(seq, cursor.seq) };
    },
    mapSeqAt: ({ seq = Infinity, timeS = Infinity }) =>
      maps.findLast((each) => each.seq <= seq && each.timeS <= timeS)?.seq ?? null,
    map: async (layer, mapSeq) => (layer === 'occupancy' ? journal.mapAt(mapSeq) : perception.at(layer, mapSeq)),
    async close() {
      await perception.close();
      journal.close();
    },
  };
}
