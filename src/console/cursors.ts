import type { JournalReader } from '../journal/reader.ts';
import { snapshotSeqs } from '../journal/snapshots.ts';
import { evolve } from '../mission/state/evolve.ts';
import { type MissionState, STATE_VERSION } from '../mission/state/state.ts';
import { fromSnapshot } from '../runner/snapshots.ts';

/** Over ground that has been folded once, a seek folds at most this many events. */
const EVENTS_PER_CHECKPOINT = 25;

/** The mission's state after any event, folded from the nearest snapshot, and only when it is asked for. */
export class Cursors {
  private readonly snapshotSeqs: number[];
  /** By the number of the event that each follows. */
  private readonly checkpoints = new Map<number, MissionState>();

  constructor(private readonly journal: JournalReader) {
    this.snapshotSeqs = journal.query((db) => snapshotSeqs(db, STATE_VERSION));
  }

  stateAfter(untilSeq: number): MissionState {
    let { seq, state } = this.startFor(untilSeq);
    for (const event of this.journal.events({ afterSeq: seq, untilSeq, winnersOnly: true })) {
      state = evolve(state, event);
      if (event.seq % EVENTS_PER_CHECKPOINT === 0) this.checkpoints.set(event.seq, state);
    }
    if (!state) throw new Error('a mission must begin with mission.started');
    return state;
  }

  private startFor(untilSeq: number): { seq: number; state: MissionState | null } {
    const snapshotSeq = this.snapshotSeqs.findLast((seq) => seq <= untilSeq) ?? 0;
    for (let seq = untilSeq - (untilSeq % EVENTS_PER_CHECKPOINT); seq > snapshotSeq; seq -= EVENTS_PER_CHECKPOINT) {
      const state = this.checkpoints.get(seq);
      if (state) return { seq, state };
    }
    const { seq, fold } = fromSnapshot(this.journal, untilSeq, { maps: false });
    return { seq, state: fold.facts };
  }
}
