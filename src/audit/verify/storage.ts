import type { Mismatch } from '../../journal/chain.ts';
import { JournalDamaged } from '../../journal/errors.ts';
import { formatOf, migrate } from '../../journal/migrate.ts';
import type { JournalReader } from '../../journal/reader.ts';
import { ReadingRows, type ReadingTable, type Row, utilityRows } from '../../journal/reading-tables.ts';
import { type Database, openDatabase } from '../../journal/sqlite.ts';
import { firstDifference, shown } from './difference.ts';

// The checks that need no planner, and so hold for a journal of any version.

/** SQLite's own check, which finds an index that would show a query something other than the table holds. */
export function checkDatabase(journal: JournalReader): Mismatch | null {
  const found = journal.query((db) => String(db.pragma('integrity_check(1)', { simple: true })));
  return found === 'ok' ? null : { seq: null, what: 'the database file is damaged', expected: 'ok', found };
}

/** A view that was redefined, or put in a table's place, would show a query something other than the events hold. */
export function checkViews(journal: JournalReader): Mismatch | null {
  const viewsOf = (db: Database) =>
    db
      .prepare(
        "SELECT name, sql FROM sqlite_master WHERE type = 'view' AND name IN ('events', 'map_tiles', 'decisions', 'utilities', 'outcomes', 'artifacts')",
      )
      .all();
  const fresh = openDatabase(':memory:');
  migrate(fresh, journal.query(formatOf));
  const [expected, found] = [viewsOf(fresh), journal.query(viewsOf)];
  fresh.close();
  // A checkout on Windows may have given the migration other line ends.
  const [should, is] = [expected, found].map((views) => JSON.stringify(views).replaceAll('\\r', ''));
  if (should === is) return null;
  return {
    seq: null,
    what: 'a view is not the one of its format',
    expected: shown(expected),
    found: shown(found),
  };
}

/** Derives every row of the reading tables again. */
export function checkTables(journal: JournalReader, untilSeq: number): Mismatch | null {
  const readingRows = new ReadingRows();
  const select = (sql: string) => journal.query((db) => db.prepare<[], Row>(sql).all());
  const decisions = new Map(select('SELECT * FROM decisions').map((row) => [row.n, [row]]));
  const outcomes = new Map(select('SELECT * FROM outcomes').map((row) => [row.seq, [row]]));
  const hasUtilitiesTable = journal.query(formatOf) === 1;
  try {
    for (const event of journal.events({ untilSeq, types: ['goal', 'outcome', 'decision'] })) {
      const { seq } = event;
      const derived = readingRows.of(event);
      const compare = (table: ReadingTable, found: Row[] = []) => {
        const expected = derived.filter((entry) => entry.table === table).map(({ row }) => row);
        return compareRows(seq, table, expected, found);
      };
      let mismatch: Mismatch | null = null;
      if (event.type === 'outcome') mismatch = compare('outcomes', outcomes.get(seq));
      if (event.type === 'decision') {
        mismatch = compare('decisions', decisions.get(event.n));
        if (hasUtilitiesTable)
          mismatch ??= compareRows(seq, 'utilities', utilityRows(event), utilitiesOf(journal, event.n));
      }
      if (mismatch) return mismatch;
    }
    return null;
  } catch (error) {
    if (error instanceof JournalDamaged) return error.mismatch;
    throw error;
  }
}

function utilitiesOf(journal: JournalReader, decision: number): Row[] {
  const sql = 'SELECT * FROM utilities WHERE decision = ? ORDER BY candidate';
  return journal.query((db) => db.prepare<[number], Row>(sql).all(decision));
}

function compareRows(seq: number, table: ReadingTable, expected: Row[], found: Row[]): Mismatch | null {
  for (let i = 0; i < Math.max(expected.length, found.length); i++) {
    const difference = firstDifference(expected[i], found[i]);
    if (!difference) continue;
    const { decision, candidate } = expected[i] ?? found[i];
    const row = table === 'utilities' ? `the row for decision ${decision}, candidate ${candidate}` : 'its row';
    const column = difference.path && ` in column ${difference.path}`;
    const what = `${row} in the ${table} table differs from the event${column}`;
    return { seq, what, expected: difference.expected, found: difference.found };
  }
  return null;
}

const notOfEvent = (type: string) => `seq NOT IN (SELECT seq FROM events WHERE type = '${type}')`;

const STRAY_ROWS = {
  map_tiles: `SELECT seq FROM map_tiles WHERE ${notOfEvent('map')}`,
  outcomes: `SELECT * FROM outcomes WHERE ${notOfEvent('outcome')}`,
  decisions: `SELECT * FROM decisions WHERE n NOT BETWEEN 1 AND (SELECT count(*) FROM events WHERE type = 'decision')`,
};

const STRAY_IN_FORMAT_1 = { utilities: 'SELECT * FROM utilities WHERE decision NOT IN (SELECT n FROM decisions)' };
const STRAY_SINCE = { snapshots: 'SELECT seq FROM snapshots WHERE seq NOT IN (SELECT seq FROM events)' };

export function checkStrayRows(journal: JournalReader): Mismatch | null {
  const ofFormat = journal.query(formatOf) === 1 ? STRAY_IN_FORMAT_1 : STRAY_SINCE;
  for (const [table, sql] of Object.entries({ ...STRAY_ROWS, ...ofFormat })) {
    const row = journal.query((db) => db.prepare(sql).get());
    if (!row) continue;
    return { seq: null, what: `the ${table} table has a row of no event`, expected: 'nothing', found: shown(row) };
  }
  return null;
}
