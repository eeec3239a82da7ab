import { closeSync, existsSync, mkdirSync, openSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { geometryOf } from '../grid/grid.ts';
import { InputError, messageOf } from '../input/errors.ts';
import type { EventLog, Snapshot } from '../mission/event-log.ts';
import type { MissionEvent, RecordedEvent } from '../mission/events.ts';
import type { MapUpdate } from '../mission/robot.ts';
import { type ChainEnd, EMPTY_CHAIN, findChainBreak, linkHash, sha256 } from './chain.ts';
import { codeOf, JournalDamaged, journalInUse } from './errors.ts';
import { MapEncoder } from './map-codec.ts';
import { eventOf, payloadOf } from './payload.ts';
import { JournalReader } from './reader.ts';
import { ReadingRows } from './reading-tables.ts';
import { snapshotRow } from './snapshots.ts';
import { type Entry, Store } from './store.ts';

/** Appends a mission's events to its journal. After one failed commit it takes no more: the file is as after a crash. */
export class JournalWriter implements EventLog {
  private readonly encoder = new MapEncoder();
  private pending: Entry[] = [];
  private appended: ChainEnd;
  private failure: Error | null = null;
  private closed = false;

  private constructor(
    readonly path: string,
    private readonly store: Store,
    private committed = EMPTY_CHAIN,
    private readonly readingRows = new ReadingRows(),
  ) {
    this.appended = committed;
  }

  /** Starts a new journal, and its folder if need be. */
  static create(path: string): JournalWriter {
    try {
      mkdirSync(dirname(path), { recursive: true });
      closeSync(openSync(path, 'wx'));
    } catch (error) {
      if (codeOf(error) !== 'EEXIST' || !existsSync(path)) throw cannotWrite(path, error);
      throw new InputError(
        `${path} already exists, and a journal is never overwritten. Choose another name, or "sortie resume" it.`,
      );
    }
    try {
      return new JournalWriter(path, new Store(path));
    } catch (error) {
      rmSync(path, { force: true });
      throw cannotWrite(path, error);
    }
  }

  /**
   * Continues a journal, in today's format. One that is foreign, damaged or in use is refused and left as it is. The
   * chain is checked from event `trustedSeq` on.
   */
  static reopen(path: string, trustedSeq = 0): JournalWriter {
    const { end, readingRows } = inspect(path, trustedSeq);
    let store: Store;
    try {
      store = new Store(path);
    } catch (error) {
      throw cannotWrite(path, error);
    }
    return new JournalWriter(path, store, end, readingRows);
  }

  get head(): string {
    return this.committed.hash;
  }

  append(event: MissionEvent, map?: MapUpdate): RecordedEvent {
    if (this.failure) throw this.failure;
    if (this.closed) throw new Error(`${this.path} is closed`);
    if ((event.type === 'map') !== (map !== undefined))
      throw new Error('cells come with a map event, and only with one');
    const { type, timeS, ...body } = event;
    const encoded = map && this.encoder.encode(map);
    const stored = map &&
      encoded && { ...geometryOf(map.grid), keyframe: encoded.keyframe, digest: sha256(encoded.tiles) };
    const unhashed = {
      seq: this.appended.seq + 1,
      type,
      time_s: timeS,
      payload: payloadOf({ ...body, ...stored }),
    };
    const row = { ...unhashed, hash: linkHash(this.appended.hash, unhashed) };
    // Parsed back, so that the live mission folds exactly what a replay will.
    const recorded = eventOf(row);
    this.pending.push({ event: row, tiles: encoded?.tiles, reading: this.readingRows.of(recorded) });
    this.appended = row;
    return recorded;
  }

  whole<Result>(step: () => Result): Result {
    const [count, appended] = [this.pending.length, this.appended];
    try {
      return step();
    } catch (error) {
      // The steps before this one are whole, and are kept. The map encoder cannot go back, so nothing may follow.
      this.pending.length = Math.min(count, this.pending.length);
      this.appended = appended;
      if (!this.failure) this.commit();
      this.failure ??= new Error(`cannot write the journal ${this.path}: ${messageOf(error)}`, { cause: error });
      throw error;
    }
  }

  keep(snapshot: Omit<Snapshot, 'seq'>): void {
    const last = this.pending.at(-1);
    if (last) last.snapshot = snapshotRow({ ...snapshot, seq: last.event.seq }, last.event.hash);
  }

  commit(): void {
    if (this.failure) throw this.failure;
    if (this.pending.length === 0) return;
    try {
      this.store.write(this.pending);
      this.committed = this.appended;
    } catch (error) {
      this.failure = new Error(`cannot write the journal ${this.path}: ${causeOf(error)}`, { cause: error });
      throw this.failure;
    } finally {
      this.pending = [];
    }
  }

  /** Commits what is buffered and leaves one file, or none if no event was ever committed. */
  close(): void {
    if (this.closed) return;
    this.closed = true;
    try {
      if (!this.failure) this.commit();
    } finally {
      this.store.close();
      if (this.committed.seq === 0) rmSync(this.path, { force: true });
    }
  }
}

/** Reads what a writer needs to go on, without touching the file. */
function inspect(path: string, trustedSeq: number): { end: ChainEnd; readingRows: ReadingRows } {
  const journal = JournalReader.open(path);
  try {
    if (journal.live) throw journalInUse(path);
    const end = journal.ends.recorded;
    const from = journal.chainAt(trustedSeq);
    const mismatch = findChainBreak(journal.rows(from.seq > 0 ? { afterSeq: from.seq } : {}), end, from);
    if (mismatch) throw new JournalDamaged(path, mismatch);
    const readingRows = new ReadingRows();
    for (const event of journal.events({ types: ['goal', 'outcome'] })) readingRows.of(event);
    return { end, readingRows };
  } finally {
    journal.close();
  }
}

function causeOf(error: unknown): string {
  const code = codeOf(error);
  if (code === 'SQLITE_FULL' || code === 'ENOSPC') return 'the disk is full';
  if (code.startsWith('SQLITE_IOERR')) return `the disk is full or failing, or a size limit was reached (${code})`;
  return messageOf(error);
}

function cannotWrite(path: string, error: unknown): InputError {
  return error instanceof InputError ? error : new InputError(`cannot write the journal ${path}: ${causeOf(error)}`);
}
