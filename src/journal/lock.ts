import { existsSync, realpathSync, rmSync, statSync } from 'node:fs';
import { codeOf, journalInUse } from './errors.ts';
import { type Database, openDatabase } from './sqlite.ts';

// The lock is the operating system's, taken through SQLite on an empty file beside the journal. It ends with
// its process, so a file left behind by a crash blocks nobody.

/** Long enough to outlast a reader's glance at the lock. */
const WAIT_MS = 250;

function lockPathOf(journalPath: string): string {
  return `${realpathSync(journalPath)}-lock`;
}

/** Claims the sole right to write a journal, and returns the function that gives it up. */
export function lockForWriting(journalPath: string): () => void {
  const path = lockPathOf(journalPath);
  const lock = openDatabase(path, { timeout: WAIT_MS });
  const inode = () => statSync(path, { throwIfNoEntry: false })?.ino;
  const opened = inode();
  try {
    lock.pragma('journal_mode = MEMORY');
    lock.exec('BEGIN EXCLUSIVE');
  } catch (error) {
    lock.close();
    if (codeOf(error) !== 'SQLITE_BUSY') throw error;
    throw journalInUse(journalPath);
  }
  if (inode() !== opened) {
    // The last writer left, and removed the file, while we waited for it.
    lock.close();
    return lockForWriting(journalPath);
  }
  return () => {
    // Removed while still held, so that nobody can lock a file that is about to go. Windows allows only the reverse.
    if (process.platform === 'win32') lock.close();
    rmSync(path, { force: true });
    lock.close();
  };
}

export function hasWriter(journalPath: string): boolean {
  const path = lockPathOf(journalPath);
  if (!existsSync(path)) return false;
  let lock: Database | undefined;
  try {
    lock = openDatabase(path, { readonly: true, timeout: 0 });
    lock.pragma('schema_version');
    return false;
  } catch (error) {
    return codeOf(error) === 'SQLITE_BUSY';
  } finally {
    lock?.close();
  }
}
