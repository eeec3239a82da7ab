import { createRequire } from 'node:module';
import type BetterSqlite3 from 'better-sqlite3';
import { InputError, messageOf } from '../input/errors.ts';

export type Database = BetterSqlite3.Database;
export type Statement = BetterSqlite3.Statement;

// better-sqlite3 13 crashes on Node 20. Version 12 aborts the process once it is compiled on Node 24.19 or later.
// Both are installed, and 13 is one binary for every Node from 22 on, so an install survives an upgrade of Node.
const DRIVER = Number.parseInt(process.versions.node, 10) >= 22 ? 'better-sqlite3-napi' : 'better-sqlite3';

let Driver: typeof BetterSqlite3 | undefined;

function loadDriver(): typeof BetterSqlite3 {
  try {
    const driver: typeof BetterSqlite3 = createRequire(import.meta.url)(DRIVER);
    new driver(':memory:').close();
    return driver;
  } catch (error) {
    throw new InputError(
      `SQLite cannot be loaded on Node ${process.versions.node}: ${messageOf(error).split('\n')[0]}. ` +
        'Install Sortie again with this Node. On Node 20 that may need Python, make and a C++ compiler.',
    );
  }
}

export function openDatabase(path: string, options?: BetterSqlite3.Options): Database {
  Driver ??= loadDriver();
  return new Driver(path, options);
}
