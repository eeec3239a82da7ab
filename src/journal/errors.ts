import { InputError, messageOf } from '../input/errors.ts';
import type { Mismatch } from './chain.ts';

/** The file is a journal, but what it holds at one event is not what was written there. */
export class JournalDamaged extends InputError {
  override name = 'JournalDamaged';

  constructor(
    path: string,
    readonly mismatch: Mismatch,
  ) {
    super(`${path}: event ${mismatch.seq}: ${mismatch.what}. The journal is damaged; "sortie verify" tells more.`);
  }
}

/** An event that lacks what its type promises. */
export function malformed(seq: number, error: unknown): Mismatch {
  return { seq, what: 'the event cannot be used', expected: 'the fields of its type', found: messageOf(error) };
}

export function journalInUse(path: string): InputError {
  return new InputError(`${path} is in use: a running mission is writing it, and a journal has one writer`);
}

/** SQLite's or the system's name for a failure, such as SQLITE_FULL or ENOENT. */
export function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}
