import { closeSync, mkdirSync, openSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileError } from '../../input/files.ts';

/** Creates empty files that must not exist yet, for `fill` to write. If it fails, none of them is left. */
export async function fillNewFiles(paths: string[], fill: () => unknown): Promise<string[]> {
  const created: string[] = [];
  let current = paths[0];
  try {
    for (current of paths) {
      mkdirSync(dirname(current), { recursive: true });
      closeSync(openSync(current, 'wx'));
      created.push(current);
    }
    await fill();
    return paths;
  } catch (error) {
    for (const path of created) rmSync(path, { force: true });
    throw error instanceof Error && 'syscall' in error ? fileError(current, error) : error;
  }
}
