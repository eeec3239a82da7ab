// How soon a stop reaches the robot during a decision on a 2048² map, and how soon a new α, or the last of many, gives
// a decision.
import { on } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { filter, firstValueFrom } from 'rxjs';
import { Random } from '../../src/grid/random.ts';
import { startMission } from '../../src/runner/launch.ts';
import { settingsSchema } from '../../src/settings/settings.ts';
import { quantile } from '../../src/study/statistics.ts';
import { machineMs, startLargeRobot } from './large-robot.ts';

const TARGET_STOP_MS = 100;
const TARGET_ALPHA_MS = 1000;
const [BURST_COMMANDS, BURST_GAP_MS] = [60, 20];
const missions = Number(process.argv[2] ?? 100);
const dir = mkdtempSync(join(tmpdir(), 'sortie-'));
const random = new Random(1);

async function said(child, key: string) {
  for await (const [message] of on(child, 'message')) if (key in message) return message[key];
}

/** One mission: α changes and gives a decision; then α changes back, and the stop comes while that is decided. */
async function trial({ url, child }, journalPath: string) {
  const run = startMission(settingsSchema.parse({ entropy: { alpha: 2 }, ros: { url } }), { journalPath });
  const setAlpha = (alpha) => run.command({ name: 'entropy', entropy: { family: 'behavioral', alpha } }, 'library');
  await said(child, 'driving');

  const changedAtMs = machineMs();
  const decided = firstValueFrom(
    run.event$.pipe(filter(({ type, entropy }) => type === 'decision' && entropy.alpha === 3)),
  );
  await setAlpha(3);
  await decided;
  const alphaMs = machineMs() - changedAtMs;
  if (run.status.goal?.cancelling) await said(child, 'driving');

  // Timed from when the stop is due, so that any wait for the event loop counts.
  const dueMs = machineMs() + random.between(0, alphaMs / 2);
  await setAlpha(2);
  await sleep(dueMs - machineMs());
  const deciding = run.fold.state.plan.open !== null;
  const stopped = deciding && said(child, 'stoppedAtMs');
  await run.command({ name: 'stop' }, 'library');
  const stopMs = stopped ? (await stopped) - dueMs : null;
  await run.finished;
  await run.close();
  return { alphaMs, stopMs };
}

/** A slider that is dragged: each command overtakes the decision that the one before asked for. */
async function burst({ url, child }, journalPath: string) {
  const run = startMission(settingsSchema.parse({ ros: { url } }), { journalPath });
  await said(child, 'driving');
  const residentMB = () => (process.memoryUsage.rss() / 1e6).toFixed(0);
  const beforeMB = residentMB();
  const lastAlpha = 3 + BURST_COMMANDS / 100;
  const decided = firstValueFrom(
    run.event$.pipe(filter(({ type, entropy }) => type === 'decision' && entropy.alpha === lastAlpha)),
  );
  for (let i = 1; i <= BURST_COMMANDS; i++) {
    await sleep(BURST_GAP_MS);
    await run.command({ name: 'entropy', entropy: { family: 'behavioral', alpha: 3 + i / 100 } }, 'library');
  }
  const lastAtMs = machineMs();
  await decided;
  console.log(
    `${BURST_COMMANDS} changes of α, ${BURST_GAP_MS} ms apart: the last was decided after ${(machineMs() - lastAtMs).toFixed(0)} ms; ` +
      `resident ${beforeMB} MB before and ${residentMB()} MB after`,
  );
  await run.close();
}

const [alphas, stops] = [[], []];
for (const [half, dialect] of ['ros1', 'ros2'].entries()) {
  // It barely moves, so every mission starts on the same map.
  const robot = await startLargeRobot({ side: 2048, dialect, speed: 0.01 });
  if (half === 0) await burst(robot, join(dir, 'burst.db'));
  while (stops.length < (missions * (half + 1)) / 2) {
    const { alphaMs, stopMs } = await trial(robot, join(dir, `${alphas.length}.db`));
    alphas.push(alphaMs);
    if (stopMs !== null) stops.push(stopMs);
  }
  robot.child.disconnect();
}
rmSync(dir, { recursive: true });

function report(name: string, values: number[], targetMs: number) {
  const [median, p99, max] = [0.5, 0.99, 1].map((share) => quantile(values, share));
  console.log(
    `${name}, ${values.length} times: median ${median.toFixed(0)} ms, p99 ${p99.toFixed(0)} ms, max ${max.toFixed(0)} ms; ` +
      `p99 under ${targetMs} ms: ${p99 < targetMs ? 'met' : 'MISSED'}`,
  );
}
report('From stop to the cancel at the robot, during a decision', stops, TARGET_STOP_MS);
report('From a change of α to its decision', alphas, TARGET_ALPHA_MS);
