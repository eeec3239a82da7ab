import { findChainBreak } from '../../journal/chain.ts';
import { copiedEntry } from '../../journal/copy.ts';
import { JournalDamaged } from '../../journal/errors.ts';
import { eventOf } from '../../journal/payload.ts';
import type { JournalReader } from '../../journal/reader.ts';
import { ReadingRows } from '../../journal/reading-tables.ts';
import { type Entry, Store } from '../../journal/store.ts';
import { fillNewFiles } from './new-file.ts';

const ENTRIES_PER_COMMIT = 2000;

/** Copies a journal, even a running or crashed one, into one file with the same head and rebuilt reading tables. */
export function exportJournal(journal: JournalReader, out: string): Promise<string[]> {
  const { last, recorded } = journal.ends;
  const mismatch = findChainBreak(journal.rows({ untilSeq: last.seq }), recorded);
  if (mismatch) throw new JournalDamaged(journal.path, mismatch);
  return fillNewFiles([out], () => {
    const store = new Store(out);
    try {
      const readingRows = new ReadingRows();
      let entries: Entry[] = [];
      for (const row of journal.rows({ untilSeq: last.seq }, true)) {
        entries.push(copiedEntry(row, eventOf(row), readingRows));
        if (entries.length < ENTRIES_PER_COMMIT && row.seq < last.seq) continue;
        store.write(entries);
        entries = [];
      }
    } finally {
      store.close();
    }
  });
}
