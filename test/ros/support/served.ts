import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { quirksSchema } from '../../../src/sim/bridge/quirks.ts';
import { serveBridge } from '../../../src/sim/bridge/server.ts';
import { CLI, scratchDir } from '../../support/cli.ts';
import { tinySimulator } from './rig.ts';

/** A loaded test machine must not look like a failing link. */
export const PATIENT = { connect: 60, ping: 60, goal: 60, cancel: 60 };

/** Serves the tiny world on a real WebSocket, until the test ends. */
export async function serveTinyWorld({ dialect = 'ros1', speed = 5, robot = undefined } = {}) {
  const { settings, simulator } = tinySimulator(1, {}, robot);
  const server = await serveBridge(simulator, settings, {
    dialect,
    speed,
    port: 0,
    quirks: quirksSchema.parse({}),
    faults: [],
  });
  onTestFinished(() => server.close());
  return { ...server, simulator };
}

export function missionFile(mission) {
  const path = join(scratchDir(), 'mission.yaml');
  writeFileSync(path, JSON.stringify(mission));
  return path;
}

/** Starts the built command, and ends it with the test. */
export function startSortie(args: string[]) {
  const child = spawn(process.execPath, [CLI, ...args]);
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].on('data', (text) => {
      output[stream] += text;
    });
  }
  const exited = once(child, 'close').then(([status]) => ({ status, ...output }));
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, output, exited };
}
