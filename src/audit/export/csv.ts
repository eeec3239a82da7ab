import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { csvLine } from '../../input/csv.ts';
import type { JournalReader } from '../../journal/reader.ts';
import { type CsvTable, TABLES } from './csv-tables.ts';
import { fillNewFiles } from './new-file.ts';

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
