import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../input/errors.ts';
import { packagePath } from '../input/package.ts';
import type { Database } from './sqlite.ts';

/** "SORT" in ASCII, in the SQLite header. */
const APPLICATION_ID = 0x534f5254;

const MIGRATIONS_DIR = packagePath('migrations');
const MIGRATIONS = readdirSync(MIGRATIONS_DIR)
  .filter((name) => /^\d+-.*\.sql$/.test(name))
  .sort();

/** A journal's format is the number of migrations that it has had. */
export const JOURNAL_FORMAT = MIGRATIONS.length;

export function formatOf(db: Database): number {
  return Number(db.pragma('user_version', { simple: true }));
}

export function migrate(db: Database, toFormat = JOURNAL_FORMAT): void {
  const due = MIGRATIONS.slice(formatOf(db), toFormat);
  if (due.length === 0) return;
  db.transaction(() => {
    for (const name of due) db.exec(readFileSync(join(MIGRATIONS_DIR, name), 'utf8'));
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${toFormat}`);
  })();
}

export function checkFormat(db: Database, path: string): void {
  const format = formatOf(db);
  if (db.pragma('application_id', { simple: true }) !== APPLICATION_ID || format < 1) {
    throw new InputError(`${path} is a SQLite database, but not a Sortie journal`);
  }
  if (format > JOURNAL_FORMAT) {
    throw new InputError(
      `${path} has journal format ${format}, which is newer than this Sortie reads (${JOURNAL_FORMAT}). Upgrade Sortie.`,
    );
  }
}
