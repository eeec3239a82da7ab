import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { filter, firstValueFrom } from 'rxjs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { distanceM } from '../../../src/grid/geometry.ts';
import { Bridge } from '../../../src/ros/link/bridge.ts';
import { poseStamped } from '../../../src/ros/link/messages.ts';
import { RosRobot } from '../../../src/ros/ros-robot.ts';
import { settingsSchema } from '../../../src/settings/settings.ts';

// Opt-in: this drives the robot behind the bridge to and fro along the map's x axis. docs/robots.md says how to run it.
const { SORTIE_BRIDGE_URL: url, SORTIE_BRIDGE_PID_FILE: pidFile } = process.env;
const GOALS = 300;
const LEG_M = 2;

const bridgePid = () => Number(readFileSync(pidFile, 'utf8'));
const threads = () => Number(/Threads:\s*(\d+)/.exec(readFileSync(`/proc/${bridgePid()}/status`, 'utf8'))[1]);
const next = (value$, wanted = (_value) => true) => firstValueFrom(value$.pipe(filter(wanted)));
let home;

async function connect(missionId = randomUUID()) {
  const settings = settingsSchema.parse({ ros: { url } });
  const robot = new RosRobot(settings, missionId);
  onTestFinished(() => robot.close());
  const outcomes = [];
  const takeovers = [];
  robot.report$.subscribe((report) => report.type === 'outcome' && outcomes.push(report));
  robot.takeover$.subscribe((text) => takeovers.push(text));
  const ready = Promise.all([next(robot.pose$), next(robot.link$, ({ up }) => up), next(robot.map$)]);
  robot.start();
  let [pose] = await ready;
  home ??= pose;
  robot.pose$.subscribe((now) => {
    pose = now;
  });
  const farEnd = () => ({ ...home, x: home.x + (pose.x > home.x ? -LEG_M : LEG_M) });
  const send = (goalId) => {
    const heard = next(robot.report$, (report) => report.goalId === goalId);
    robot.navigate({ ...farEnd(), goalId, radiusM: 0.4 });
    return heard;
  };
  const outcome = (goalId) =>
    outcomes.find((report) => report.goalId === goalId) ??
    next(robot.report$, (report) => report.type === 'outcome' && report.goalId === goalId);
  const driftM = async () => {
    await sleep(1500);
    const from = pose;
    await sleep(2000);
    return distanceM(from, pose);
  };
  return { robot, settings, outcomes, takeovers, farEnd, send, outcome, driftM };
}

describe.skipIf(!url || !pidFile)('a real bridge and navigator', { timeout: 1_800_000 }, () => {
  test(`${GOALS} goals, replaced or cancelled, each have one outcome and leave no thread behind`, async () => {
    const { robot, outcomes, takeovers, send, outcome, driftM } = await connect();
    await sleep(3000);
    const before = threads();
    for (let goalId = 1; goalId <= GOALS; goalId++) {
      expect(await send(goalId)).toEqual({ type: 'goal.accepted', goalId });
      if (goalId > 1) await outcome(goalId - 1);
      if (goalId % 3 !== 0) continue;
      robot.cancel(goalId);
      await outcome(goalId);
    }
    expect(await driftM()).toBeLessThan(0.02);
    const counts = {};
    for (const { status } of outcomes) counts[status] = (counts[status] ?? 0) + 1;
    console.log({ threadsBefore: before, threadsAfter: threads(), ...counts });
    expect(new Set(outcomes.map(({ goalId }) => goalId)).size).toBe(GOALS);
    expect([outcomes.length, takeovers, counts.lost]).toEqual([GOALS, [], undefined]);
    expect(threads()).toBeLessThanOrEqual(before);
  });

  test('a cancel while the bridge is dead has no outcome until the robot has stopped', async () => {
    const { robot, send, outcome, driftM } = await connect();
    await send(1);
    const down = next(robot.link$, ({ up }) => !up);
    process.kill(bridgePid(), 'SIGKILL');
    await down;
    robot.cancel(1);
    const { status } = await outcome(1);
    console.log({ status });
    expect(await driftM()).toBeLessThan(0.02);
    expect(['cancelled', 'succeeded']).toContain(status);
  });

  test("a person's goal is a takeover, and is left to run", async () => {
    const { robot, settings, takeovers, farEnd, send, outcome, driftM } = await connect();
    const bridge = new Bridge(settings.ros);
    const dialect = robot.senses.heardDialect$.value;
    let publish;
    const rviz = bridge.connect$().subscribe((connection) => {
      publish = connection.publisher(
        dialect === 'ros1' ? '/move_base_simple/goal' : '/goal_pose',
        'geometry_msgs/PoseStamped',
      );
    });
    onTestFinished(() => rviz.unsubscribe());
    await sleep(2000);
    await send(1);
    publish(poseStamped(dialect, 'map', farEnd()));
    expect(await outcome(1)).toMatchObject({ status: 'superseded' });
    expect(takeovers).toHaveLength(1);
    robot.cancel(1);
    expect(Math.max(await driftM(), await driftM())).toBeGreaterThan(0.1);
  });
});
