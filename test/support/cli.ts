import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { packagePath } from '../../src/input/package.ts';

export const CLI = packagePath('dist/cli/main.js');

/** Runs the built command to its end. */
export function sortie(args: string[], cwd?: string) {
  return new Promise<{ status: number; stdout: string; stderr: string }>((resolve) => {
    execFile(process.execPath, [CLI, ...args], { cwd, maxBuffer: 1 << 28 }, (error, stdout, stderr) =>
      resolve({ status: error ? Number(error.code ?? -1) : 0, stdout, stderr }),
    );
  });
}

/** A folder that is removed when the current test ends. */
export function scratchDir() {
  const dir = mkdtempSync(join(tmpdir(), 'sortie-'));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  return dir;
}
