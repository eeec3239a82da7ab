// Event-loop delay and memory of a journaled mission that is fed large maps and TF at 100 Hz over a WebSocket.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { filter, firstValueFrom, timeout } from 'rxjs';
import { RosRobot } from '../../src/ros/ros-robot.ts';
import { startMission } from '../../src/runner/launch.ts';
import { settingsSchema } from '../../src/settings/settings.ts';
import { startLargeRobot } from './large-robot.ts';

const TARGET_P99_MS = 50;
/** Less than three maps' worth, over a run that receives sixty. */
const FLAT_MB = 12;
const dir = mkdtempSync(join(tmpdir(), 'sortie-'));
const verdict = (met) => (met ? 'met' : 'MISSED');

/** Over ten seconds: the least live heap, and the most resident memory, which rises and falls with maps in transit. */
async function memoryMb() {
  const readings = [];
  for (let i = 0; i < 20; i++) {
    await sleep(500);
    globalThis.gc();
    readings.push(process.memoryUsage());
  }
  const all = (key) => readings.map((reading) => Math.round(reading[key] / 1e6));
  return { heap: Math.min(...all('heapUsed')), resident: Math.max(...all('rss')) };
}

async function measure(options, seconds: number, timeouts = {}) {
  const { url, child } = await startLargeRobot(options);
  const settings = settingsSchema.parse({ ros: { url, timeouts } });
  const robot = new RosRobot(settings, 'bench');
  const run = startMission(settings, { robot, journalPath: join(dir, `${options.side}-${options.dialect}.db`) });
  await firstValueFrom(
    run.event$.pipe(
      filter(({ type }) => type === 'goal'),
      timeout(120_000),
    ),
  );
  await sleep(15_000);
  const before = await memoryMb();

  const counts = { map: 0, decision: 0, link: 0, poses: 0 };
  const counting = run.event$.subscribe(({ type }) => type in counts && counts[type]++);
  counting.add(robot.pose$.subscribe(() => counts.poses++));
  const delay = monitorEventLoopDelay({ resolution: 10 });
  delay.enable();
  await sleep(seconds * 1000);
  delay.disable();
  counting.unsubscribe();

  const after = await memoryMb();
  const { width, height } = run.fold.known.grid;
  const [p99Ms, maxMs] = [delay.percentile(99) / 1e6, delay.max / 1e6];
  console.log(
    `${width} × ${height}, ${options.dialect}, ${seconds} s: ${counts.map} maps, ${(counts.poses / seconds).toFixed(0)} poses/s, ` +
      `${counts.decision} decisions, ${counts.link} link changes, ${run.status.distanceM} m driven; ` +
      `delay p99 ${p99Ms.toFixed(0)} ms, max ${maxMs.toFixed(0)} ms; heap ${before.heap} to ${after.heap} MB, ` +
      `resident ${before.resident} to ${after.resident} MB`,
  );
  const worked = counts.map > 1 && counts.decision > 0 && run.status.distanceM > 1;
  await run.close();
  child.disconnect();
  return { p99Ms, growthMb: Math.max(after.heap - before.heap, after.resident - before.resident), worked };
}

const { p99Ms, growthMb, worked } = await measure({ side: 2048, dialect: 'ros1' }, Number(process.argv[2] ?? 60));
console.log(`p99 under ${TARGET_P99_MS} ms: ${verdict(worked && p99Ms < TARGET_P99_MS)}`);
console.log(`memory flat, within ${FLAT_MB} MB: ${verdict(growthMb < FLAT_MB)}`);
// On ROS 2 a map this large is over the bridge's limit for CBOR, and comes as PNG. The simulated bridge is deaf for
// the seconds that it takes to write one, hence the longer timeouts.
const largest = [
  await measure({ side: 4000, dialect: 'ros1' }, 15),
  await measure({ side: 4000, dialect: 'ros2', mapPeriod: 10 }, 25, { ping: 20, goal: 20, connect: 20 }),
];
console.log(`4000² maps work: ${verdict(largest.every((run) => run.worked))}`);
rmSync(dir, { recursive: true });
