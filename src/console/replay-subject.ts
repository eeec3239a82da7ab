import { JournalReader } from '../journal/reader.ts';
import { isInput } from '../mission/events.ts';
import { statusOf } from '../mission/status.ts';
import { Responder } from '../radio/responder.ts';
import { Cursors } from './cursors.ts';
import { History } from './history.ts';
import { Perception } from './perception.ts';
import type { Moment } from './protocol.ts';
import type { ReplaySubject } from './subject.ts';

const MOST_CONCLUSIONS = 12;

/** Any moment of a journal, which may still be growing. */
export function replaySubject(journalPath: string): ReplaySubject {
  const journal = JournalReader.open(journalPath);
  const { started } = journal;
  const history = new History();
  const perception = new Perception(journalPath);
  const cursors = new Cursors(journal);
  let last: Moment | null = null;

  /** What the mission concluded from an event belongs to its moment: they are one commit. */
  function endOfStep(seq: number): number {
    const later = [...journal.rows({ afterSeq: seq, untilSeq: Math.min(history.lastSeq, seq + MOST_CONCLUSIONS) })];
    const next = later.findIndex(({ type }) => isInput({ type }));
    return seq + (next < 0 ? later.length : next);
  }

  function momentAfter(seq: number): Moment {
    const state = cursors.stateAfter(endOfStep(seq));
    const mapSeq = journal.last('map', seq)?.seq ?? null;
    return { seq, status: statusOf(state), mapSeq, mapKind: state.map.kind, decision: journal.last('decision', seq) };
  }

  function latest(): Moment {
    history.catchUp(journal);
    if (last?.seq !== history.lastSeq) last = momentAfter(history.lastSeq);
    return last;
  }

  const seqAt = ({ seq = Infinity, timeS = Infinity }) => Math.min(seq, history.lastSeq, journal.seqAt(timeS));
  latest();

  return {
    mode: 'replay',
    journal,
    started,
    history,
    responder: new Responder(journal, () => latest().status),
    latest,
    momentAt: (until) => journal.query(() => momentAfter(seqAt(until))),
    mapSeqAt: (until) => journal.query(() => journal.last('map', seqAt(until))?.seq ?? null),
    map: async (layer, mapSeq) => (layer === 'occupancy' ? journal.mapAt(mapSeq) : perception.at(layer, mapSeq)),
    peekMap: journal.mapCursor(),
    async close() {
      await perception.close();
      journal.close();
    },
  };
}
