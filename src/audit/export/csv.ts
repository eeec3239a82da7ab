import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { csvLine } from '../../input/csv.ts';
import type { JournalReader } from '../../journal/reader.ts';
import { ReadingRows, type ReadingTable, type Row, utilityRows } from '../../journal/reading-tables.ts';
import { describeCommand } from '../words.ts';
import { fillNewFiles } from './new-file.ts';

interface CsvTable {
  columns: string[];
  rows: Iterable<Row>;
}

/** Derived from the events, which the chain covers, rather than copied from the table, which it does not. */
function readingTable(journal: JournalReader, name: ReadingTable): CsvTable {
  const columns = journal.query((db) => db.prepare(`SELECT * FROM ${name}`).columns());
  function* rows() {
    const readingRows = new ReadingRows();
    for (const event of journal.events({ types: name === 'outcomes' ? ['goal', 'outcome'] : ['decision'] })) {
      if (name === 'utilities' && event.type === 'decision') yield* utilityRows(event);
      for (const { table, row } of readingRows.of(event)) if (table === name) yield row;
    }
  }
  return { columns: columns.map((column) => column.name), rows: rows() };
}

function* mapped<Item>(items: Iterable<Item>, toRow: (item: Item) => Row): Iterable<Row> {
  for (const item of items) yield toRow(item);
}

const TABLES = {
  decisions: (journal) => readingTable(journal, 'decisions'),
  utilities: (journal) => readingTable(journal, 'utilities'),
  outcomes: (journal) => readingTable(journal, 'outcomes'),
  poses: (journal) => ({
    columns: ['time_s', 'x', 'y', 'yaw'],
    rows: mapped(journal.events({ types: ['pose'] }), ({ timeS, x, y, yaw }) => ({ time_s: timeS, x, y, yaw })),
  }),
  progress: (journal) => ({
    columns: ['time_s', 'distance_m', 'area_m2', 'information_nats', 'coverage', 'entropy_removed'],
    rows: mapped(journal.events({ types: ['tick'] }), (tick) => ({
      time_s: tick.timeS,
      distance_m: tick.distanceM,
      area_m2: tick.areaM2,
      information_nats: tick.informationNats,
      coverage: tick.truth?.coverage ?? null,
      entropy_removed: tick.truth?.entropyRemoved ?? null,
    })),
  }),
  commands: (journal) => ({
    columns: ['seq', 'time_s', 'source', 'name', 'description'],
    rows: mapped(journal.events({ types: ['command'] }), ({ seq, timeS, source, command }) => ({
      seq,
      time_s: timeS,
      source,
      name: command.name,
      description: describeCommand(command),
    })),
  }),
} satisfies Record<string, (journal: JournalReader) => CsvTable>;

export type CsvTableName = keyof typeof TABLES;
export const CSV_TABLES = Object.keys(TABLES) as CsvTableName[];

function* lines({ columns, rows }: CsvTable): Iterable<string> {
  yield `${csvLine(columns)}\n`;
  for (const row of rows) yield `${csvLine(columns.map((column) => row[column]))}\n`;
}

/** A path ending in .csv gets one table, by default the decisions. Any other is a folder, with a file a table. */
export function exportCsv(journal: JournalReader, out: string, only?: CsvTableName): Promise<string[]> {
  const oneFile = /\.csv$/i.test(out);
  const names = only ? [only] : oneFile ? (['decisions'] as const) : CSV_TABLES;
  const paths = names.map((name) => (oneFile ? out : join(out, `${name}.csv`)));
  return fillNewFiles(paths, async () => {
    for (const [i, name] of names.entries()) await pipeline(lines(TABLES[name](journal)), createWriteStream(paths[i]));
  });
}
