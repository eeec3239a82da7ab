import { describe, expect, test } from 'vitest';
import { connected, driving, FAR, NEAR, outcomesIn, SLOW, STACKS } from './support/driving.ts';
import { isGoal, Rig, START } from './support/rig.ts';

const IN_A_WALL = { ...NEAR, x: -5, y: -5 };

describe.each(STACKS)('$dialect $quirks', (stack) => {
  test('a goal succeeds, and an unreachable one is aborted, however long that takes', async () => {
    const { rig, robot, outcome } = await connected({ ...stack, quirks: { ...stack.quirks, abortDelay: 30 } });
    robot.navigate(NEAR);
    expect(await outcome()).toMatchObject({ goalId: 1, status: 'succeeded' });
    expect(Math.hypot(rig.simulator.pose.x - NEAR.x, rig.simulator.pose.y - NEAR.y)).toBeLessThan(0.5);
    robot.navigate({ ...IN_A_WALL, goalId: 2 });
    expect(await outcome(60)).toMatchObject({ goalId: 2, status: 'aborted', detail: expect.stringMatching(/no path/) });
  });

  test('a goal that a stalled stack holds is not given up as lost, only to start later', async () => {
    const { rig, robot, reports } = await connected({
      ...stack,
      quirks: { ...stack.quirks, wallTime: true },
      robot: SLOW,
    });
    rig.bridge.inject('pause-clock', 20);
    robot.navigate(FAR);
    await rig.time.run(10);
    robot.cancel(1);
    await rig.time.run(20);
    expect(rig.simulator.goal).toBeNull();
    expect(reports.filter(({ type }) => type === 'outcome')).toMatchObject([{ status: 'cancelled' }]);
  });

  test('a cancel stops the robot at once', async () => {
    const { rig, robot, outcome } = await driving(stack);
    robot.cancel(1);
    expect(await outcome(0.6)).toMatchObject({ status: 'cancelled' });
    expect(rig.simulator.goal).toBeNull();
  });

  test.each([0, 0.025, 0.1])('a cancel %d s after the goal, before its acceptance, still stops it', async (delayS) => {
    const { rig, robot, reports } = await connected({ ...stack, robot: SLOW });
    robot.navigate(FAR);
    await rig.time.run(delayS);
    robot.cancel(1);
    await rig.time.run(1);
    expect(outcomesIn(reports)).toMatchObject([{ status: 'cancelled' }]);
    expect(rig.simulator.goal).toBeNull();
  });

  test('a goal given while offline is rejected, and never sent', async () => {
    const { rig, robot, reports, links } = await connected(stack);
    rig.bridge.inject('drop', 2);
    await rig.time.run(1);
    robot.navigate(NEAR);
    await rig.time.run(10);
    expect(reports).toMatchObject([{ status: 'rejected' }]);
    expect(links.at(-1)).toEqual({ up: true });
    expect(rig.sent.filter(isGoal)).toEqual([]);
  });

  test.each(['drop', 'freeze'])('a cancel during a %s is unconfirmed, and then gets through', async (kind) => {
    const { rig, robot, reports, outcome } = await driving(stack);
    rig.bridge.inject(kind, 20);
    await rig.time.run(8);
    robot.cancel(1);
    await rig.time.run(6);
    expect(reports).toEqual([{ type: 'cancel.unconfirmed', goalId: 1 }]);
    expect(rig.simulator.goal).not.toBeNull();
    expect(await outcome()).toMatchObject({ status: 'cancelled' });
    expect(rig.simulator.goal).toBeNull();
  });

  test('a goal that comes out of a frozen bridge has no outcome while it runs', async () => {
    const { rig, robot, outcome } = await connected({ ...stack, robot: SLOW });
    robot.navigate(FAR);
    // Long enough for ROS 2's connection to open, and too short for the goal to arrive.
    await rig.time.run(stack.dialect === 'ros1' ? 0 : 0.025);
    rig.bridge.inject('freeze', 15);
    await rig.time.run(14);
    robot.cancel(1);
    expect(await rig.time.run(2, () => rig.simulator.goal)).toBe(true);
    expect(await outcome()).toMatchObject({ status: 'cancelled' });
    expect(rig.simulator.goal).toBeNull();
  });

  test('a goal that ended long ago in an outage is lost, unless the navigator remembers it', async () => {
    const { rig, robot, outcome } = await connected(stack);
    robot.navigate(NEAR);
    await rig.time.run(0.5);
    rig.bridge.inject('drop', 15);
    expect(await outcome()).toMatchObject({ status: stack.dialect === 'ros1' ? 'lost' : 'succeeded' });
  });

  test('a restarted navigator loses its goal, and takes the next', async () => {
    const { rig, robot, outcome } = await driving(stack);
    rig.bridge.inject('restart-navigator', 3);
    expect(await outcome()).toMatchObject({ status: 'lost' });
    robot.navigate({ ...START, goalId: 2, radiusM: 0.4 });
    expect(await outcome()).toMatchObject({ goalId: 2, status: 'succeeded' });
  });

  test('a rejection ends the goal', async () => {
    const { rig, robot, outcome } = await connected(stack);
    rig.bridge.inject('reject');
    robot.navigate(NEAR);
    expect(await outcome()).toMatchObject({ status: 'rejected' });
    robot.navigate({ ...NEAR, goalId: 2 });
    expect(await outcome()).toMatchObject({ goalId: 2, status: 'succeeded' });
  });

  test.each(['lose-result', 'late-result', 'duplicate-result'])('%s gives one outcome', async (kind) => {
    const { rig, robot, reports } = await connected(stack);
    rig.bridge.inject(kind, 2);
    robot.navigate(NEAR);
    await rig.time.run(20);
    expect(outcomesIn(reports)).toMatchObject([{ status: 'succeeded' }]);
  });

  test('a new process cancels the goal of one that was killed', async () => {
    const { rig, kill } = await driving(stack);
    kill();
    await rig.time.run(10);
    expect(rig.simulator.goal).not.toBeNull();
    const { robot, reports } = rig.watch();
    robot.cancel(1);
    await rig.time.run(4);
    expect(reports).toMatchObject([{ goalId: 1, status: 'cancelled' }]);
    expect(rig.simulator.goal).toBeNull();
  });

  test('closing cancels the goal first', async () => {
    const { rig, robot } = await driving(stack);
    const closed = robot.close();
    await rig.time.run(1);
    await closed;
    expect(rig.simulator.goal).toBeNull();
  });

  test('a pause of simulated time does not cost the goal', async () => {
    const { rig, reports, links } = await driving(stack);
    rig.bridge.inject('pause-clock', 60);
    await rig.time.run(30);
    expect(links.at(-1)).toMatchObject({ up: false, detail: expect.stringMatching(/paused/) });
    await rig.time.run(35);
    expect(links.at(-1)).toEqual({ up: true });
    expect(reports).toEqual([]);
    expect(rig.simulator.goal).not.toBeNull();
  });
});

test.each(STACKS)(
  '$dialect: a goal goes on through a reconnect, and one that ended just before is still known',
  async (stack) => {
    const { rig, reports } = await driving(stack);
    rig.bridge.inject('drop', 10);
    await rig.time.run(20);
    expect([reports, rig.simulator.goal === null]).toEqual([[], false]);

    const quick = await connected(stack);
    quick.robot.navigate(NEAR);
    await quick.rig.time.run(0.5);
    quick.rig.bridge.inject('drop', 3);
    expect(await quick.outcome()).toMatchObject({ status: 'succeeded' });
  },
);

test.each([
  ['ros1', 'no navigator publishes /move_base/status'],
  ['ros2', 'the bridge finds no navigator at /navigate_to_pose'],
])('%s: the link is not up until the navigator exists', async (dialect, detail) => {
  const rig = new Rig({ dialect, quirks: { startupDelay: 20 } });
  const { links } = rig.watch();
  await rig.time.run(19);
  expect(links.at(-1)).toEqual({ up: false, detail });
  await rig.time.run(2);
  expect(links.at(-1)).toEqual({ up: true });
});

test("ROS 1: a stray goal of this mission is cancelled, and another client's is left alone", async () => {
  const { rig } = await connected({ dialect: 'ros1', robot: SLOW });
  const other = await rig.client();
  const target_pose = {
    header: { frame_id: 'map' },
    pose: { position: { x: FAR.x, y: FAR.y }, orientation: { w: 1 } },
  };
  for (const [id, survives] of [
    ['sortie-test-9', false],
    ['rviz-1', true],
  ]) {
    other.send({ op: 'publish', topic: '/move_base/goal', msg: { goal_id: { id }, goal: { target_pose } } });
    expect(await rig.time.run(1, () => rig.simulator.goal)).toBe(true);
    await rig.time.run(1);
    expect(rig.simulator.goal !== null).toBe(survives);
  }
});

test('ROS 2: the link is not up while Nav2 is inactive', async () => {
  const rig = new Rig({ dialect: 'ros2', quirks: { inactive: true } });
  const { links } = rig.watch();
  await rig.time.run(10);
  expect(links.at(-1)).toEqual({ up: false, detail: "Nav2's bt_navigator is inactive, not active" });
});

test.each([{ bridge: '1.3' }, { humble: false }])('ROS 2: goals need only services: %j', async (quirks) => {
  const { rig, robot, outcome } = await connected({ dialect: 'ros2', quirks });
  robot.navigate(NEAR);
  expect(await outcome()).toMatchObject({ status: 'succeeded' });
  expect(rig.sent.some(({ op }) => op === 'advertise_service')).toBe(quirks.humble !== false);
});

test('ROS 2: a bridge that has yet to discover Nav2 does not show that the robot has stopped', async () => {
  const { rig, robot, reports, outcome } = await driving({ dialect: 'ros2' });
  rig.bridge.inject('restart-bridge', 20);
  robot.cancel(1);
  await rig.time.run(19);
  expect(reports).toEqual([{ type: 'cancel.unconfirmed', goalId: 1 }]);
  expect(rig.simulator.goal).not.toBeNull();
  expect(await outcome(2)).toMatchObject({ status: 'cancelled' });
  expect(rig.simulator.goal).toBeNull();
});

test.each(['2.1', '4.1'])(
  'ROS 2: many goals and slow cancels leave bridge %s sound, with no thread held',
  async (bridge) => {
    const { rig, robot, outcome } = await connected({
      dialect: 'ros2',
      quirks: { bridge },
      sim: { cancelDelay: 2 },
      robot: SLOW,
    });
    for (let goalId = 1; goalId <= 20; goalId++) {
      robot.navigate({ ...FAR, goalId });
      await rig.time.run(0.5);
      robot.cancel(goalId);
      expect(await outcome()).toMatchObject({ goalId, status: 'cancelled' });
    }
    expect([rig.bridge.threads, rig.bridge.graph.deaf]).toEqual([0, false]);
  },
);
