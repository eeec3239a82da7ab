import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../../input/errors.ts';

/** As many as a base follows. */
const MOST_JOURNALS = 32;

export function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

/** Every NAME.db in a team's or a base's folder, by name. */
export function journalsIn(dir: string): { name: string; path: string }[] {
  let files: string[];
  try {
    files = readdirSync(dir);
  } catch (error) {
    throw new InputError(`${dir} cannot be read: ${messageOf(error)}`);
  }
  const journals = files
    .filter((file) => /^[^.].*\.db$/.test(file))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .map((file) => ({ name: file.slice(0, -'.db'.length), path: join(dir, file) }));
  if (journals.length === 0)
    throw new InputError(`${dir} holds no journal: a team's folder has NAME.db for each robot`);
  if (journals.length > MOST_JOURNALS) {
    throw new InputError(`${dir} holds ${journals.length} journals, and a team has at most ${MOST_JOURNALS}`);
  }
  return journals;
}
