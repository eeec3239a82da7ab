import { closeSync, openSync, statSync } from 'node:fs';
import { messageOf } from '../input/errors.ts';
import type { RecordedEvent } from '../mission/events.ts';
import { type ChainEnd, EMPTY_CHAIN, type EventRow, findChainBreak, sha256 } from './chain.ts';
import { JournalDamaged, journalInUse, malformed } from './errors.ts';
import { eventOf } from './payload.ts';
import { JournalReader } from './reader.ts';
import { ReadingRows } from './reading-tables.ts';
import { openDatabase } from './sqlite.ts';
import { type Entry, Store } from './store.ts';

/** A row of another journal, with its tiles if it is a map. */
export type CopiedRow = EventRow & { tiles?: unknown };

/** What a copied row adds to a file. The reading tables are derived again, and snapshots left out. */
export function copiedEntry({ tiles, ...row }: CopiedRow, event: RecordedEvent, readingRows: ReadingRows): Entry {
  const hasTiles = event.type === 'map' && Buffer.isBuffer(tiles);
  return { event: row, tiles: hasTiles ? tiles : undefined, reading: readingRows.of(event) };
}

/** Appends another journal's rows, with their own hashes. The file is made with the first of them. */
export class JournalCopy {
  end: ChainEnd = EMPTY_CHAIN;
  missionId: string | null = null;
  /** The mission time of the last event. */
  timeS = 0;
  ended = false;
  private store: Store | null = null;
  private readingRows = new ReadingRows();

  /**
   * Goes on from what the file holds. One that is foreign, damaged or in use is refused and left as it is. Errors call
   * the other journal `origin`.
   */
  constructor(
    readonly path: string,
    private readonly origin = path,
  ) {
    if (isBlank(path)) return;
    this.read((journal) => {
      if (journal.live) throw journalInUse(path);
      this.end = journal.ends.recorded;
      const mismatch = findChainBreak(journal.rows(), this.end);
      if (mismatch) throw new JournalDamaged(path, mismatch);
      if (this.end.seq === 0) return;
      for (const event of [journal.started, ...journal.events({ afterSeq: this.end.seq - 1 })]) this.note(event);
    });
    this.store = new Store(path);
  }

  /** One durable commit, or nothing at all if the rows are unsound or do not lead from the copy's end to `head`. */
  append(rows: CopiedRow[], head: ChainEnd): void {
    const mismatch = findChainBreak(rows, head, this.end);
    if (mismatch) throw new JournalDamaged(this.origin, mismatch);
    const events = rows.map((row) => this.checked(row));
    if (!this.store) closeSync(openSync(this.path, 'a'));
    this.store ??= new Store(this.path);
    const entries = rows.map((row, index) => copiedEntry(row, events[index], this.readingRows));
    try {
      this.store.write(entries);
    } catch (error) {
      this.read(() => {});
      throw new Error(`cannot write ${this.path}: ${messageOf(error)}`, { cause: error });
    }
    this.end = { seq: head.seq, hash: head.hash };
    for (const event of events) this.note(event);
  }

  /** Leaves one file. */
  close(): void {
    this.store?.close();
    this.store = null;
  }

  private checked(row: CopiedRow): RecordedEvent {
    try {
      const event = eventOf(row);
      if ((event.type === 'mission.started') !== (event.seq === 1)) throw new Error('a mission starts once, and first');
      if (event.type === 'map' && !(Buffer.isBuffer(row.tiles) && sha256(row.tiles) === event.digest)) {
        throw new Error('its tiles do not match their digest');
      }
      return event;
    } catch (error) {
      throw new JournalDamaged(this.origin, malformed(row.seq, error));
    }
  }

  private note(event: RecordedEvent): void {
    if (event.type === 'mission.started') this.missionId = event.missionId;
    this.timeS = event.timeS;
    this.ended ||= event.type === 'mission.ended';
  }

  /** Also brings the reading tables' memory of open goals back to what the file holds. */
  private read(inspect: (journal: JournalReader) => void): void {
    const journal = JournalReader.open(this.path);
    try {
      inspect(journal);
      this.readingRows = new ReadingRows();
      for (const event of journal.events({ types: ['goal', 'outcome'] })) this.readingRows.of(event);
    } finally {
      journal.close();
    }
  }
}

/** Missing, or left without tables by a crash in its first moments. */
function isBlank(path: string): boolean {
  const bytes = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
  if (bytes === 0 || !statSync(`${path}-journal`, { throwIfNoEntry: false })) return bytes === 0;
  const db = openDatabase(path);
  try {
    return db.prepare('SELECT 1 FROM sqlite_master').get() === undefined;
  } finally {
    db.close();
  }
}
