import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/**
 * Resolves a path that a user wrote in a file. It may come from another system, so backslashes and both Unicode
 * forms of accents are tried. Where nothing exists, the answer is the path as written.
 */
export function resolveWrittenPath(folder: string, written: string): string {
  const slashed = written.replaceAll('\\', '/');
  const spellings = [written, slashed, slashed.normalize('NFC'), slashed.normalize('NFD')].map((path) =>
    path.startsWith('~/') ? join(homedir(), path.slice(2)) : resolve(folder, path),
  );
  return spellings.find((path) => existsSync(path)) ?? spellings[0];
}
