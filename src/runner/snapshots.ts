import type { JournalReader } from '../journal/reader.ts';
import { readSnapshot, snapshotSeqs } from '../journal/snapshots.ts';
import type { Snapshot } from '../mission/event-log.ts';
import { MissionFold, newMemory } from '../mission/fold.ts';
import type { MapMemory, SavedMemory } from '../mission/map-memory.ts';
import { type MissionState, STATE_VERSION } from '../mission/state/state.ts';
import { type Summary, SummaryBuilder } from './summary.ts';

/** In mission time. A seek or a resume folds the state over at most the first, and the map's layers over the second. */
export const SNAPSHOT_PERIOD_S = 60;
export const LAYERS_PERIOD_S = 600;

/** All that is folded from a mission's events. */
export interface Folded {
  fold: MissionFold;
  figures: SummaryBuilder;
}

interface Saved {
  state: MissionState;
  summary: Summary;
  memory: SavedMemory['notes'] | null;
}

/** Without `memory`, of the state alone. */
export function snapshotOf({ fold, figures }: Folded, memory: MapMemory | null): Omit<Snapshot, 'seq'> {
  const { notes = null, layers = null } = memory?.save() ?? {};
  const saved: Saved = { state: fold.state, summary: figures.summary, memory: notes };
  return { version: STATE_VERSION, json: JSON.stringify(saved), layers };
}

/** The mission at its last sound snapshot up to `untilSeq`, which was taken after event `seq`; else at its very start. */
export function fromSnapshot(journal: JournalReader, untilSeq: number, { maps = true } = {}): Folded & { seq: number } {
  const fold = new MissionFold({ maps });
  const seqs = journal.query((db) => snapshotSeqs(db, STATE_VERSION, maps)).filter((seq) => seq <= untilSeq);
  for (const seq of seqs.reverse()) {
    const snapshot = journal.query((db) => readSnapshot(db, seq));
    if (!snapshot) continue;
    // Its digest shows that this version wrote it for this event.
    const { state, summary, memory }: Saved = JSON.parse(snapshot.json);
    fold.facts = state;
    if (maps && memory && snapshot.layers) {
      fold.memory = newMemory(journal.started.settings);
      fold.memory.restore(journal.mapAt(seq), { notes: memory, layers: snapshot.layers });
    }
    return { fold, figures: new SummaryBuilder(summary), seq };
  }
  return { fold, figures: new SummaryBuilder(), seq: 0 };
}
