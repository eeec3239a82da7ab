import { findChainBreak } from '../../journal/chain.ts';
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
      for (const { tiles, ...event } of journal.rows({ untilSeq: last.seq }, true)) {
        const reading = readingRows.of(eventOf(event));
        entries.push({ event, tiles: Buffer.isBuffer(tiles) ? tiles : undefined, reading });
        if (entries.length < ENTRIES_PER_COMMIT && event.seq < last.seq) continue;
        store.write(entries);
        entries = [];
      }
    } finally {
      store.close();
    }
  });
}
