import { mkdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { writeMapFiles } from '../../grid/map-file.ts';
import { InputError } from '../../input/errors.ts';
import { fileError } from '../../input/files.ts';
import type { JournalReader } from '../../journal/reader.ts';
import { findDecision } from '../explain.ts';
import { clock } from '../words.ts';

/** With neither, the last map. */
export interface MapMoment {
  timeS?: number;
  decision?: number;
}

function seqAt(journal: JournalReader, { timeS, decision }: MapMoment): number {
  if (decision !== undefined) return findDecision(journal, decision).seq;
  if (timeS === undefined) return journal.end.seq;
  const sql = 'SELECT max(seq) FROM events WHERE time_s <= ?';
  return journal.query((db) => db.prepare<[number], number | null>(sql).pluck().get(timeS)) ?? 0;
}

/** `out` is the YAML file, a folder for map.yaml, or, as for map_saver, the name without its ending. */
function yamlPathOf(out: string): string {
  if (/[\\/]$/.test(out) || statSync(out, { throwIfNoEntry: false })?.isDirectory()) return join(out, 'map.yaml');
  return /\.ya?ml$/i.test(out) ? out : `${out.replace(/\.pgm$/i, '')}.yaml`;
}

export function exportMap(journal: JournalReader, out: string, moment: MapMoment): string[] {
  const grid = journal.mapAt(seqAt(journal, moment));
  if (!grid?.cells.length) {
    const when = moment.timeS === undefined ? '' : ` at ${clock(moment.timeS)}`;
    throw new InputError(`${journal.path} holds no map${when}`);
  }
  try {
    const yamlPath = yamlPathOf(out);
    mkdirSync(dirname(yamlPath), { recursive: true });
    return [yamlPath, writeMapFiles(grid, yamlPath)];
  } catch (error) {
    throw fileError(out, error);
  }
}
