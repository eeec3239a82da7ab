import type { EventRow } from './chain.ts';
import { codeOf } from './errors.ts';
import { lockForWriting } from './lock.ts';
import { migrate } from './migrate.ts';
import type { ReadingRow, Row } from './reading-tables.ts';
import type { SnapshotRow } from './snapshots.ts';
import { type Database, openDatabase, type Statement } from './sqlite.ts';

/** All that one event adds to the file. */
export interface Entry {
  event: EventRow;
  tiles?: Buffer;
  reading: ReadingRow[];
  snapshot?: SnapshotRow;
}

/** Keeps the main file close behind its log, for whoever copies it without the log. */
const CHECKPOINT_PERIOD_MS = 1000;
const CLOSE_ATTEMPTS = 100;
const CLOSE_PAUSE_MS = 10;

/** The one writing connection to a journal's database. */
export class Store {
  private readonly unlock: () => void;
  private readonly db: Database;
  private readonly inserts = new Map<string, Statement>();
  private checkpointedAtMs = Number.NEGATIVE_INFINITY;

  constructor(path: string) {
    this.unlock = lockForWriting(path);
    let db: Database | undefined;
    try {
      db = openDatabase(path, { fileMustExist: true });
      // Maps and decisions are a few pages each, and waste less of smaller ones. This holds for a new file only.
      db.pragma('page_size = 1024');
      db.pragma('synchronous = FULL');
      // On macOS a plain fsync leaves the data in the drive's cache. Elsewhere these change nothing.
      db.pragma('fullfsync = ON');
      db.pragma('checkpoint_fullfsync = ON');
      migrate(db);
      // With a write-ahead log no reader, however slow, can hold up a commit.
      db.pragma('journal_mode = WAL');
      this.db = db;
    } catch (error) {
      db?.close();
      this.unlock();
      throw error;
    }
  }

  /** How SQLite has been told to make a commit durable. */
  get durability(): Record<string, unknown> {
    const names = ['journal_mode', 'synchronous', 'fullfsync', 'checkpoint_fullfsync'];
    return Object.fromEntries(names.map((name) => [name, this.db.pragma(name, { simple: true })]));
  }

  /** One durable transaction. */
  write(entries: Entry[]): void {
    const last = entries[entries.length - 1].event;
    this.db
      .transaction(() => {
        for (const { event, tiles, reading, snapshot } of entries) {
          this.insert('events', event);
          if (tiles) this.insert('map_tiles', { seq: event.seq, tiles });
          for (const { table, row } of reading) this.insert(table, row);
          if (snapshot) this.insert('snapshots', snapshot);
        }
        this.db.prepare('UPDATE head SET seq = ?, hash = ?').run(last.seq, last.hash);
      })
      .immediate();
    if (performance.now() - this.checkpointedAtMs < CHECKPOINT_PERIOD_MS) return;
    this.tidy('wal_checkpoint(PASSIVE)');
    this.checkpointedAtMs = performance.now();
  }

  /** Folds the log into the main file, which then stands alone and can be read without leaving anything beside it. */
  close(): void {
    this.tidy('busy_timeout = 0');
    this.tidy('wal_checkpoint(PASSIVE)');
    for (let attempt = 0; attempt < CLOSE_ATTEMPTS && this.tidy('journal_mode = DELETE') === 'SQLITE_BUSY'; attempt++) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, CLOSE_PAUSE_MS);
    }
    this.db.close();
    this.unlock();
  }

  /** Housekeeping may fail without harm, since the log holds every commit. Returns the failure's code. */
  private tidy(pragma: string): string | null {
    try {
      this.db.pragma(pragma);
      return null;
    } catch (error) {
      return codeOf(error);
    }
  }

  private insert(table: string, row: Row | EventRow | SnapshotRow | { seq: number; tiles: Buffer }): void {
    let statement = this.inserts.get(table);
    if (!statement) {
      const columns = Object.keys(row);
      statement = this.db.prepare(`INSERT INTO ${table} (${columns.join()}) VALUES (${columns.map(() => '?').join()})`);
      this.inserts.set(table, statement);
    }
    statement.run(Object.values(row));
  }
}
