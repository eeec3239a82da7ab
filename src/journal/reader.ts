import type { OccupancyGrid } from '../grid/grid.ts';
import { InputError, messageOf } from '../input/errors.ts';
import type { EventBody, EventOf, RecordedEvent } from '../mission/events.ts';
import type { MapUpdate } from '../mission/robot.ts';
import { type ChainEnd, EMPTY_CHAIN, type EventRow, sha256 } from './chain.ts';
import { codeOf, JournalDamaged, malformed } from './errors.ts';
import { hasWriter } from './lock.ts';
import { MapDecoder } from './map-codec.ts';
import { checkFormat } from './migrate.ts';
import { eventOf } from './payload.ts';
import { openSource, type Source } from './source.ts';
import type { Database } from './sqlite.ts';

/** `afterSeq` is left out and `untilSeq` is included. */
export interface EventRange {
  afterSeq?: number;
  untilSeq?: number;
}

export interface EventFilter<Type extends EventBody['type']> extends EventRange {
  types?: readonly Type[];
  /** Each decision comes with its winner as its only candidate, which is several times quicker to read. */
  winnersOnly?: boolean;
}

type StoredEvent = EventRow & { tiles?: unknown };
type DecodedMap = { seq: number; grid: OccupancyGrid };
type RowValues = [seq: number, type: string, timeS: number, payload: string, hash: string, tiles?: unknown];

/** Events are fetched in short reads, so that a slow consumer holds neither memory nor a lock. */
const PAGE_ROWS = 1000;
const MOST_INDEXED_TYPES = 5;

/** Reads a finished, crashed or running mission's journal, and never writes. */
export class JournalReader {
  private constructor(
    readonly path: string,
    private readonly source: Source,
  ) {}

  static open(path: string): JournalReader {
    const reader = new JournalReader(
      path,
      explained(path, () => openSource(path)),
    );
    try {
      reader.query((db) => checkFormat(db, path));
    } catch (error) {
      reader.close();
      throw error;
    }
    return reader;
  }

  /** The last committed event's number and hash. */
  get end(): ChainEnd {
    return this.query((db) => endIn(db, 'events'));
  }

  /** At one instant: the last event, and the end that the last commit recorded. They differ only after damage. */
  get ends(): { last: ChainEnd; recorded: ChainEnd } {
    const read = (db: Database) => ({ last: endIn(db, 'events'), recorded: endIn(db, 'head') });
    return this.query((db) => db.transaction(read)(db));
  }

  get head(): string {
    return this.end.hash;
  }

  /** Whether a mission is writing the journal now. */
  get live(): boolean {
    return hasWriter(this.path);
  }

  /** The first event, which holds the settings. */
  get started(): EventOf<'mission.started'> {
    const [first] = this.events({ types: ['mission.started'], untilSeq: 1 });
    if (!first) throw new InputError(`${this.path} holds no mission: it does not begin with a mission.started event`);
    return first;
  }

  /** Events in order, up to the last one committed when the iteration began. */
  *events<Type extends EventBody['type'] = EventBody['type']>(
    filter: EventFilter<Type> = {},
  ): Generator<EventOf<Type>> {
    for (const row of this.rows(filter)) yield this.parse(row, filter.winnersOnly) as EventOf<Type>;
  }

  /** The last event of a type, up to event `untilSeq`. */
  last<Type extends EventBody['type']>(type: Type, untilSeq = Number.MAX_SAFE_INTEGER): EventOf<Type> | null {
    const sql = 'SELECT * FROM events WHERE type = ? AND seq <= ? ORDER BY seq DESC LIMIT 1';
    const row = this.query((db) => db.prepare<[string, number], EventRow>(sql).get(type, untilSeq));
    return row ? (this.parse(row) as EventOf<Type>) : null;
  }

  /** The last event at or before a mission time; the first, if there is none. Time never decreases, so it is bisected. */
  seqAt(timeS: number): number {
    const lastSeq = this.end.seq;
    return this.query((db) => {
      const timeOf = db.prepare<[number], number>('SELECT time_s FROM events WHERE seq = ?').pluck();
      let [low, high] = [1, lastSeq];
      while (low < high) {
        const middle = Math.ceil((low + high) / 2);
        if ((timeOf.get(middle) ?? 0) <= timeS) low = middle;
        else high = middle - 1;
      }
      return low;
    });
  }

  /** Every event, each map with its cells. The grid is reused: copy it to keep it past the next map. */
  *replay({
    afterSeq = 0,
    untilSeq,
    winnersOnly,
  }: Omit<EventFilter<never>, 'types'> = {}): Generator<{ event: RecordedEvent; map?: MapUpdate }> {
    const decoder = new MapDecoder();
    this.decodeUpTo(afterSeq, decoder);
    let firstMap = true;
    for (const row of this.rows({ afterSeq, untilSeq }, true)) {
      const event = this.parse(row, winnersOnly);
      if (event.type !== 'map') {
        yield { event };
        continue;
      }
      const map = this.decode(event, row.tiles, decoder);
      yield { event, map: firstMap ? { grid: map.grid } : map };
      firstMap = false;
    }
  }

  /** The map as it was once event `seq` had happened; null before the first map. */
  mapAt(seq: number): OccupancyGrid | null {
    return this.mapCursor()(seq);
  }

  /** As `mapAt`, for one seek after another. A step forward decodes only what changed; the cells last until the next. */
  mapCursor(): (seq: number) => OccupancyGrid | null {
    const decoder = new MapDecoder();
    let reached: DecodedMap | undefined;
    return (seq) => {
      const from = reached;
      // A decoding that fails leaves nothing to go on from.
      reached = undefined;
      reached = this.query(() => this.decodeUpTo(seq, decoder, from));
      return reached?.grid ?? null;
    };
  }

  /** Where the chain stands after event `seq`; at its start if there is no such event. */
  chainAt(seq: number): ChainEnd {
    const sql = 'SELECT seq, hash FROM events WHERE seq = ?';
    return this.query((db) => db.prepare<[number], ChainEnd>(sql).get(seq)) ?? EMPTY_CHAIN;
  }

  /** The stored rows, unparsed. */
  *rows(filter: EventFilter<EventBody['type']> = {}, withTiles = false): Generator<StoredEvent> {
    const { afterSeq = Number.MIN_SAFE_INTEGER, untilSeq = this.end.seq, types } = filter;
    // With many types, the index would have SQLite sort all that is left for each page.
    const ofTypes = types
      ? `AND ${types.length > MOST_INDEXED_TYPES ? '+' : ''}type IN (${types.map(() => '?').join()})`
      : '';
    const sql = `SELECT seq, type, time_s, payload, hash${withTiles ? ', tiles' : ''}
      FROM events ${withTiles ? 'LEFT JOIN map_tiles USING (seq)' : ''}
      WHERE seq > ? AND seq <= ? ${ofTypes} ORDER BY seq LIMIT ${PAGE_ROWS}`;
    for (let after = afterSeq; ; ) {
      // The driver makes lists several times faster than objects.
      const page = this.query((db) =>
        db
          .prepare<unknown[], RowValues>(sql)
          .raw()
          .all(after, untilSeq, ...(types ?? [])),
      );
      for (const [seq, type, time_s, payload, hash, tiles] of page) {
        yield withTiles ? { seq, type, time_s, payload, hash, tiles } : { seq, type, time_s, payload, hash };
      }
      if (page.length < PAGE_ROWS) return;
      after = page[page.length - 1][0];
    }
  }

  /** Runs one read on a connection that lasts only for the call. Reads within it share that. */
  query<Result>(read: (db: Database) => Result): Result {
    return explained(this.path, () => this.source.use(read));
  }

  close(): void {
    this.source.close();
  }

  private parse(row: EventRow, winnerOnly = false): RecordedEvent {
    try {
      return eventOf(row, winnerOnly);
    } catch (error) {
      throw new JournalDamaged(this.path, malformed(row.seq, error));
    }
  }

  private decodeUpTo(seq: number, decoder: MapDecoder, from?: DecodedMap): DecodedMap | undefined {
    const sql = `SELECT seq FROM events WHERE type = 'map' AND seq <= ? AND payload ->> 'keyframe' ORDER BY seq DESC`;
    const keyframeSeq = this.query((db) => db.prepare<[number], number>(sql).pluck().get(seq)) ?? 0;
    let reached = from && from.seq >= keyframeSeq && from.seq <= seq ? from : undefined;
    for (const row of this.rows({ afterSeq: reached?.seq ?? keyframeSeq - 1, untilSeq: seq, types: ['map'] }, true)) {
      reached = { seq: row.seq, grid: this.decode(this.parse(row) as EventOf<'map'>, row.tiles, decoder).grid };
    }
    return reached;
  }

  private decode(event: EventOf<'map'>, tiles: unknown, decoder: MapDecoder): MapUpdate {
    const damaged = (what: string, expected: string, found: string) =>
      new JournalDamaged(this.path, { seq: event.seq, what, expected, found });
    if (!(tiles instanceof Uint8Array)) throw damaged("the map's tiles are missing", 'a blob in map_tiles', 'none');
    const digest = sha256(tiles);
    if (digest !== event.digest) throw damaged("the map's tiles do not match their digest", `${event.digest}`, digest);
    try {
      return decoder.decode(event, tiles);
    } catch (error) {
      throw damaged('the map cannot be decoded', 'tiles that fit its geometry', messageOf(error));
    }
  }
}

/** Opens a journal for the length of `read`. */
export async function withJournal<Result>(
  path: string,
  read: (journal: JournalReader) => Result | Promise<Result>,
): Promise<Result> {
  const journal = JournalReader.open(path);
  try {
    return await read(journal);
  } finally {
    journal.close();
  }
}

function endIn(db: Database, table: 'events' | 'head'): ChainEnd {
  return db.prepare<[], ChainEnd>(`SELECT seq, hash FROM ${table} ORDER BY seq DESC LIMIT 1`).get() ?? EMPTY_CHAIN;
}

function explained<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    const code = codeOf(error);
    if (!code) throw error;
    const damaged = /^SQLITE_(CORRUPT|NOTADB|ERROR)/.test(code);
    throw new InputError(`${path} ${damaged ? 'is truncated or damaged' : 'cannot be read'}: ${messageOf(error)}`);
  }
}
