// How soon a five-hour mission that died in mid-goal cancels that goal, and how soon its replay opens. An argument
// names an interrupted ROS 1 journal to use instead of recording one.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../../src/input/package.ts';
import { startMission } from '../../src/runner/launch.ts';
import { missionSchema } from '../../src/settings/settings.ts';
import { quirksSchema } from '../../src/sim/bridge/quirks.ts';
import { serveBridge } from '../../src/sim/bridge/server.ts';
import { SimRobot } from '../../src/sim/sim-robot.ts';
import { Simulator } from '../../src/sim/simulator.ts';

const RUNS = 5;
const keys = { duration: '6h', returnHome: false, robot: { speed: 0.07 }, sensor: { range: 4 } };
const world = missionSchema.parse({ ...keys, sim: { world: 'tunnel', mapper: 'trinary' } });
const dir = mkdtempSync(join(tmpdir(), 'sortie-'));

async function recordFiveHours(journalPath) {
  const run = startMission(missionSchema.parse({ ...keys, ros: { version: 'ros1' } }), {
    journalPath,
    robot: new SimRobot(Simulator.create(world), 'max'),
    inline: true,
    onEvent: ({ timeS }, { status }) => timeS >= 5 * 3600 && status.goal && void run.close(),
  });
  await run.finished;
  return journalPath;
}

/** The median time from starting the command until `done`, each time on a fresh copy of the journal. */
async function medianS(source, argsFor, done) {
  const times = [];
  for (let i = 0; i < RUNS; i++) {
    const copy = join(mkdtempSync(join(dir, 'run-')), 'mission.db');
    copyFileSync(source, copy);
    const startMs = performance.now();
    const child = spawn(process.execPath, [packagePath('dist/cli/main.js'), ...argsFor(copy), '--port', '0']);
    const closed = once(child, 'close');
    if (await Promise.race([done(child).then(() => false), closed])) throw new Error('sortie ended too soon');
    times.push((performance.now() - startMs) / 1000);
    child.kill('SIGKILL');
    await closed;
  }
  return times.sort((a, b) => a - b)[RUNS >> 1];
}

async function replayHasOpened(child) {
  const [text] = await once(child.stderr, 'data');
  await (await fetch(`${/http:\S+/.exec(String(text))[0].replace(/\/$/, '')}/api/view`)).json();
}

const source = process.argv[2] ?? (await recordFiveHours(join(dir, 'five-hours.db')));
const options = { dialect: 'ros1', port: 0, speed: 1, quirks: quirksSchema.parse({}), faults: [] } as const;
const server = await serveBridge(Simulator.create(world), world, options);
let onCancel = () => {};
server.bridge.graph.subscribe('/move_base/cancel', undefined, { raw: false, deliver: () => onCancel() });
const cancelHasArrived = () =>
  new Promise((resolve) => {
    onCancel = resolve;
  });

console.log(`Journal: ${(statSync(source).size / 1e6).toFixed(1)} MB`);
for (const [what, targetS, tookS] of [
  [
    'The cancel reaches the robot',
    1,
    await medianS(source, (db) => ['resume', db, '--set', `ros.url=${server.url}`], cancelHasArrived),
  ],
  ['The replay opens', 2, await medianS(source, (db) => ['replay', db], replayHasOpened)],
]) {
  console.log(`${what} after ${tookS.toFixed(2)} s; target ${targetS} s: ${tookS <= targetS ? 'met' : 'MISSED'}`);
  if (tookS > targetS) process.exitCode = 1;
}
await server.close();
rmSync(dir, { recursive: true });
