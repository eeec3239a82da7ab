import { type Mismatch, sha256 } from '../../journal/chain.ts';
import type { JournalReader } from '../../journal/reader.ts';
import { readSnapshot, snapshotSeqs } from '../../journal/snapshots.ts';
import { STATE_VERSION } from '../../mission/state/state.ts';
import { snapshotOf } from '../../runner/snapshots.ts';
import { SummaryBuilder } from '../../runner/summary.ts';
import type { RefoldStep } from '../refold.ts';
import { differs } from './difference.ts';

/** Derives again each snapshot that this release would use. */
export class SnapshotCheck {
  private readonly figures = new SummaryBuilder();
  private readonly seqs: Set<number>;

  constructor(private readonly journal: JournalReader) {
    this.seqs = new Set(journal.query((db) => snapshotSeqs(db, STATE_VERSION)));
  }

  problemWith({ event, fold }: RefoldStep): Omit<Mismatch, 'seq'> | null {
    const { figures, seqs, journal } = this;
    figures.add(event);
    if (!seqs.has(event.seq) || !fold.memory) return null;
    const found = journal.query((db) => readSnapshot(db, event.seq));
    if (!found) return { what: 'its snapshot is damaged', expected: 'bytes that match their digest', found: 'others' };
    const [expected, stored] = [snapshotOf({ fold, figures }, found.layers && fold.memory), found].map(
      ({ json, layers }) => ({
        ...JSON.parse(json),
        layers: layers && sha256(layers),
      }),
    );
    return differs('its snapshot', expected, stored);
  }
}
