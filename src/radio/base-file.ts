import { randomUUID } from 'node:crypto';
import { closeSync, existsSync, openSync } from 'node:fs';
import { InputError, messageOf } from '../input/errors.ts';
import { lockForWriting } from '../journal/lock.ts';
import { type Database, openDatabase } from '../journal/sqlite.ts';

/** "SORB" in ASCII, in the SQLite header. */
const APPLICATION_ID = 0x534f5242;

const SCHEMA = `
  CREATE TABLE base (outbox TEXT NOT NULL, heard TEXT);
  CREATE TABLE commands (n INTEGER PRIMARY KEY, status TEXT NOT NULL, entry TEXT NOT NULL);
  CREATE TABLE artifacts (id INTEGER PRIMARY KEY, seq INTEGER NOT NULL, artifact TEXT NOT NULL);
  PRAGMA application_id = ${APPLICATION_ID};`;

/** What a base keeps for one robot beside the copy: its outbox, and what it has heard ahead of the copy. */
export interface BaseFile {
  db: Database;
  close(): void;
}

function prepare(db: Database): void {
  const isNew = !db.prepare('SELECT 1 FROM sqlite_master').get();
  if (!isNew && db.pragma('application_id', { simple: true }) !== APPLICATION_ID)
    throw new Error('it is not an outbox');
  db.pragma('synchronous = FULL');
  db.pragma('fullfsync = ON');
  db.pragma('journal_mode = WAL');
  if (!isNew) return;
  db.transaction(() => {
    db.exec(SCHEMA);
    db.prepare('INSERT INTO base (outbox) VALUES (?)').run(randomUUID());
  })();
}

export function openBaseFile(path: string): BaseFile {
  let unlock: (() => void) | undefined;
  let db: Database | undefined;
  const close = () => {
    db?.close();
    unlock?.();
  };
  try {
    // Closing another handle to an open database would drop this process's locks on it.
    if (!existsSync(path)) closeSync(openSync(path, 'a'));
    unlock = lockForWriting(path);
    db = openDatabase(path);
    prepare(db);
    return { db, close };
  } catch (error) {
    close();
    const inUse = error instanceof InputError && !unlock;
    throw new InputError(`cannot use ${path}: ${inUse ? 'another base is running in that folder' : messageOf(error)}`);
  }
}
