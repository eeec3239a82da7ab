import {
  chmodSync,
  closeSync,
  copyFileSync,
  existsSync,
  mkdtempSync,
  openSync,
  readSync,
  realpathSync,
  rmSync,
  statSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../input/errors.ts';
import { hasWriter } from './lock.ts';
import { type Database, openDatabase } from './sqlite.ts';

/** Read access to a journal's database, which changes no data, and leaves no file while there is room for a copy. */
export interface Source {
  use<Result>(read: (db: Database) => Result): Result;
  close(): void;
}

const SQLITE_MAGIC = 'SQLite format 3\0';
const HEADER_BYTES = 100;
const SIDECARS = ['-wal', '-journal'];

export function openSource(path: string): Source {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new InputError(`${path}: no such file`);
  if (stats.isDirectory()) {
    throw new InputError(`${path} is a folder, not a file. Name one robot's journal, such as ${join(path, 'NAME.db')}`);
  }
  if (!stats.isFile()) throw new InputError(`${path} is not a file, so not a Sortie journal`);
  const file = realpathSync(path);
  // Only SQLite may touch a file that is being written: closing any other handle would drop this process's locks.
  if (hasWriter(file)) return inPlace(file);

  const header = readHeader(path);
  const hasSidecar = SIDECARS.some((suffix) => existsSync(file + suffix));
  const expectedBytes = (header.readUInt16BE(16) === 1 ? 65536 : header.readUInt16BE(16)) * header.readUInt32BE(28);
  if (!hasSidecar && stats.size < expectedBytes) {
    throw new InputError(`${path} is truncated: it has ${stats.size} of its ${expectedBytes} bytes. Copy it again.`);
  }
  const inWalMode = header[18] === 2;
  if (!hasSidecar && !inWalMode) return inPlace(file);
  try {
    return recoveredCopy(file);
  } catch {
    // There is no room for a copy. SQLite can read the log where it is, at the price of an index file beside it.
    return inPlace(file);
  }
}

function readHeader(path: string): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  const fd = openSync(path, 'r');
  const length = readSync(fd, header);
  closeSync(fd);
  if (length === 0) throw new InputError(`${path} is empty, so not a Sortie journal`);
  if (!SQLITE_MAGIC.startsWith(header.toString('latin1', 0, Math.min(length, SQLITE_MAGIC.length)))) {
    throw new InputError(`${path} is not a Sortie journal: it is not a SQLite database`);
  }
  if (length < HEADER_BYTES) throw new InputError(`${path} is truncated: it has only ${length} bytes. Copy it again.`);
  return header;
}

/** Connects for each read, because a writer can fold its log back into one file only while nobody is connected. */
function inPlace(file: string): Source {
  let connected: Database | null = null;
  return {
    use(read) {
      if (connected) return read(connected);
      const db = openDatabase(file, { readonly: true });
      connected = db;
      try {
        return read(db);
      } finally {
        connected = null;
        db.close();
      }
    },
    close() {},
  };
}

/** To open a crashed run's journal SQLite must write, so it gets a copy to write on. */
function recoveredCopy(file: string): Source {
  const dir = mkdtempSync(join(tmpdir(), 'sortie-read-'));
  const remove = () => rmSync(dir, { recursive: true, force: true });
  try {
    const copy = join(dir, 'journal.db');
    for (const suffix of ['', ...SIDECARS].filter((each) => existsSync(file + each))) {
      copyFileSync(file + suffix, copy + suffix);
      chmodSync(copy + suffix, 0o600);
    }
    const db = openDatabase(copy);
    db.pragma('synchronous = OFF');
    db.pragma('journal_mode = DELETE');
    // An open file outlives its name, so even a killed reader leaves nothing.
    if (process.platform !== 'win32') remove();
    return {
      use: (read) => read(db),
      close() {
        db.close();
        remove();
      },
    };
  } catch (error) {
    remove();
    throw error;
  }
}
