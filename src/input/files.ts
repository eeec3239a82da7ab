import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { InputError, messageOf } from './errors.ts';

export const MIB = 1024 * 1024;

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EACCES: 'permission denied',
  EEXIST: 'already exists, and is left as it is',
  EISDIR: 'is a folder, not a file',
};

/** Turns a file system error into one that the user can act on. */
export function fileError(path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  return new InputError(`${path}: ${CAUSES[code] ?? messageOf(error)}`);
}

/** Reads a whole file. Pipes and devices are refused unopened: they may block, or never end. */
export function readInputFile(path: string, maxBytes: number): Buffer {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new InputError(`${path}: ${stats.isDirectory() ? CAUSES.EISDIR : 'not a regular file'}`);
    if (stats.size > maxBytes) throw new InputError(`${path}: larger than the limit of ${maxBytes / MIB} MiB`);
    return readFileSync(path);
  } catch (error) {
    throw fileError(path, error);
  }
}

/** Writes a file that must not exist yet. */
export function writeNewFile(path: string, content: string | Uint8Array): void {
  try {
    writeFileSync(path, content, { flag: 'wx' });
  } catch (error) {
    throw fileError(path, error);
  }
}
