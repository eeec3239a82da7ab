import { JournalReader } from '../journal/reader.ts';
import type { RecordedEvent } from '../mission/events.ts';
import { MissionFold } from '../mission/fold.ts';
import { History } from './history.ts';
import { Perception } from './perception.ts';
import type { Moment } from './protocol.ts';
import type { ReplaySubject } from './subject.ts';

/** A seek folds at most this many events. */
const EVENTS_PER_CHECKPOINT = 25;

/** The fold after the event `seq`. */
class Cursor {
  constructor(
    private readonly fold = new MissionFold({ maps: false }),
    public seq = 0,
    public timeS = 0,
    private mapSeq: number | null = null,
    private decision: Moment['decision'] = null,
  ) {}

  advance(event: RecordedEvent): void {
    this.fold.apply(event);
    this.seq = event.seq;
    this.timeS = event.timeS;
    if (event.type === 'map') this.mapSeq = event.seq;
    if (event.type === 'decision') this.decision = event;
  }

  fork(): Cursor {
    return new Cursor(this.fold.fork(), this.seq, this.timeS, this.mapSeq, this.decision);
  }

  get moment(): Moment {
    const { seq, mapSeq, decision, fold } = this;
    return { seq, status: fold.status, mapSeq, mapKind: fold.mapKind, decision };
  }
}

/** Any moment of a journal, which may still be growing. */
export function replaySubject(journalPath: string): ReplaySubject {
  const journal = JournalReader.open(journalPath);
  const { started } = journal;
  const history = new History();
  const perception = new Perception(journalPath);
  const end = new Cursor();
  const checkpoints: Cursor[] = [];
  const mapSeqs: number[] = [];

  function latest(): Moment {
    for (const event of journal.events({ afterSeq: end.seq })) {
      end.advance(event);
      history.add(event);
      if (event.type === 'map') mapSeqs.push(event.seq);
      if (event.seq % EVENTS_PER_CHECKPOINT === 1) checkpoints.push(end.fork());
    }
    return end.moment;
  }
  latest();

  return {
    mode: 'replay',
    journal,
    started,
    history,
    latest,
    momentAt({ seq = Infinity, timeS = Infinity }) {
      const cursor = (checkpoints.findLast((each) => each.seq <= seq && each.timeS <= timeS) ?? checkpoints[0]).fork();
      const untilSeq = Math.min(seq, end.seq, cursor.seq + EVENTS_PER_CHECKPOINT);
      for (const event of journal.events({ afterSeq: cursor.seq, untilSeq })) {
        if (event.timeS > timeS) break;
        cursor.advance(event);
      }
      return cursor.moment;
    },
    mapSeqAt: (seq) => mapSeqs.findLast((each) => each <= seq) ?? null,
    map: async (layer, mapSeq) => (layer === 'occupancy' ? journal.mapAt(mapSeq) : perception.at(mapSeq)),
    async close() {
      await perception.close();
      journal.close();
    },
  };
}
