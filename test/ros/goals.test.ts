import { describe, expect, test } from 'vitest';
import { isGoal, Rig, START } from './support/rig.ts';

const NEAR = { goalId: 1, x: 2, y: 2, yaw: 0, radiusM: 0.4 };
/** Minutes away, for a slow robot. */
const FAR = { ...NEAR, x: 2.4, y: 3.4 };
const IN_A_WALL = { ...NEAR, x: -5, y: -5 };
const SLOW = { radius: 0.2, speed: 0.02 };

async function connected(options, ros = {}) {
  const rig = new Rig(options);
  const heard = rig.watch(ros);
  expect(await rig.time.run(10, () => heard.links.at(-1)?.up)).toBe(true);
  const outcome = async (withinS = 30) => {
    const find = () => heard.reports.findLast(({ type }) => type === 'outcome');
    const before = find();
    await rig.time.run(withinS, () => find() !== before);
    return find() === before ? undefined : find();
  };
  return { rig, outcome, ...heard };
}

async function driving(options) {
  const setup = await connected({ ...options, robot: SLOW });
  setup.robot.navigate(FAR);
  await setup.rig.time.run(1);
  expect(setup.rig.simulator.goal).not.toBeNull();
  return setup;
}

describe.each([
  { dialect: 'ros1', quirks: {} },
  { dialect: 'ros2', quirks: { bridge: 'new' } },
  { dialect: 'ros2', quirks: { bridge: '2.1' } },
])('$dialect $quirks', (stack) => {
  // Bridge 2.1 takes a cancel by id from any connection, but tells only the goal's own connection what came of it.
  const cancelledFromAfar = stack.quirks.bridge === '2.1' ? 'lost' : 'cancelled';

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
    expect(await outcome(0.1)).toMatchObject({ status: 'cancelled' });
    expect(rig.simulator.goal).toBeNull();
  });

  test.each([0, 0.025, 0.1])('a cancel %d s after the goal, before its acceptance, still stops it', async (delayS) => {
    const { rig, robot, reports } = await connected({ ...stack, robot: SLOW });
    robot.navigate(FAR);
    await rig.time.run(delayS);
    robot.cancel(1);
    await rig.time.run(1);
    expect(reports).toMatchObject([{ status: 'cancelled' }]);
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

  test('a second goal is refused while the first may run', async () => {
    const { rig, robot, reports } = await driving(stack);
    robot.navigate({ ...NEAR, goalId: 2 });
    expect(reports).toMatchObject([{ goalId: 2, status: 'rejected' }]);
    expect(rig.sent.filter(isGoal)).toHaveLength(1);
  });

  test.each(['drop', 'freeze'])('a cancel during a %s is unconfirmed, and then gets through', async (kind) => {
    const { rig, robot, reports, outcome } = await driving(stack);
    rig.bridge.inject(kind, 20);
    await rig.time.run(8);
    robot.cancel(1);
    await rig.time.run(6);
    expect(reports).toEqual([{ type: 'cancel.unconfirmed', goalId: 1 }]);
    expect(rig.simulator.goal).not.toBeNull();
    expect(await outcome()).toMatchObject({ status: cancelledFromAfar });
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
    expect(await outcome()).toMatchObject({ status: cancelledFromAfar });
    expect(rig.simulator.goal).toBeNull();
  });

  test('a goal that ended long ago in an outage is lost', async () => {
    const { rig, robot, outcome } = await connected(stack);
    robot.navigate(NEAR);
    await rig.time.run(0.5);
    rig.bridge.inject('drop', 15);
    expect(await outcome()).toMatchObject({ status: 'lost' });
  });

  test('a restarted navigator loses its goal, and takes the next', async () => {
    const { rig, robot, outcome } = await driving(stack);
    rig.bridge.inject('restart-navigator', 3);
    expect(await outcome()).toMatchObject({ status: 'lost' });
    robot.navigate({ ...START, goalId: 2, radiusM: 0.4 });
    expect(await outcome()).toMatchObject({ goalId: 2, status: 'succeeded' });
  });

  test('a rejection ends the goal, even where the bridge never reports it', async () => {
    const { rig, robot, outcome } = await connected(stack);
    rig.bridge.inject('reject');
    robot.navigate(NEAR);
    expect(await outcome()).toMatchObject({ status: stack.quirks.bridge === '2.1' ? 'lost' : 'rejected' });
    robot.navigate({ ...NEAR, goalId: 2 });
    expect(await outcome()).toMatchObject({ goalId: 2, status: 'succeeded' });
  });

  test.each(['lose-result', 'late-result', 'duplicate-result'])('%s gives one outcome', async (kind) => {
    const { rig, robot, reports } = await connected(stack);
    rig.bridge.inject(kind, 2);
    robot.navigate(NEAR);
    await rig.time.run(20);
    // Only ROS 1 has a status to fall back on.
    const status = kind === 'lose-result' && stack.dialect === 'ros2' ? 'lost' : 'succeeded';
    expect(reports).toMatchObject([{ status }]);
  });

  test('a new process cancels the goal of one that was killed', async () => {
    const { rig, kill } = await driving(stack);
    kill();
    await rig.time.run(10);
    expect(rig.simulator.goal).not.toBeNull();
    const { robot, reports } = rig.watch();
    robot.cancel(1);
    await rig.time.run(4);
    expect(reports).toMatchObject([{ goalId: 1, status: cancelledFromAfar }]);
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

test('ROS 1: a goal goes on through a reconnect, and one that ended just before is still known', async () => {
  const { rig, reports } = await driving({ dialect: 'ros1' });
  rig.bridge.inject('drop', 10);
  await rig.time.run(20);
  expect([reports, rig.simulator.goal === null]).toEqual([[], false]);

  const quick = await connected({ dialect: 'ros1' });
  quick.robot.navigate(NEAR);
  await quick.rig.time.run(0.5);
  quick.rig.bridge.inject('drop', 3);
  expect(await quick.outcome()).toMatchObject({ status: 'succeeded' });
});

test('ROS 1: the link is not up until move_base exists', async () => {
  const rig = new Rig({ quirks: { startupDelay: 20 } });
  const { links } = rig.watch();
  await rig.time.run(19);
  expect(links.at(-1)).toEqual({ up: false, detail: 'no navigator publishes /move_base/status' });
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

test('ROS 2: a goal in flight over a reconnect is cancelled, and reported lost', async () => {
  const { rig, outcome } = await driving({ dialect: 'ros2' });
  rig.bridge.inject('drop', 1);
  expect(await outcome()).toMatchObject({ status: 'lost', detail: expect.stringMatching(/so it was cancelled/) });
  expect(rig.simulator.goal).toBeNull();
});

test('ROS 2: on a bridge without actions a goal is lost, and the detail says what may be wrong', async () => {
  const { robot, outcome } = await connected({ dialect: 'ros2', quirks: { bridge: '1.3' } });
  robot.navigate(NEAR);
  expect(await outcome()).toMatchObject({ status: 'lost', detail: expect.stringMatching(/rosbridge/) });
});
