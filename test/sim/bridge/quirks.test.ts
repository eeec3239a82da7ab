import { expect, test } from 'vitest';
import { Rig } from '../../ros/support/rig.ts';

// The simulated bridge must be as unkind as a real one to a client that gets these things wrong.

const SLOW = { radius: 0.2, speed: 0.02 };
const target = (position = { x: 2, y: 3 }, orientation = { w: 1 }) => ({
  header: { frame_id: 'map' },
  pose: { position, orientation },
});
const moveBaseGoal = (id, target_pose = target()) => ({
  op: 'publish',
  topic: '/move_base/goal',
  msg: { goal_id: { id }, goal: { target_pose } },
});
const action = { action: '/navigate_to_pose', action_type: 'nav2_msgs/action/NavigateToPose' };
const nav2Goal = (id) => ({ op: 'send_action_goal', id, ...action, args: { pose: target() } });
const nav2Cancel = (id) => ({ op: 'cancel_action_goal', id, ...action });

async function talk(options) {
  const rig = new Rig({ robot: SLOW, ...options });
  const client = await rig.client();
  const say = async (...messages) => {
    client.frames.length = 0;
    for (const message of messages) client.send(message);
    await rig.time.run(1);
    return client.frames;
  };
  return { rig, client, say };
}

test.each([
  ['ros1', { topic: '/map', type: 'nav_msgs/OccupancyGrid' }, true],
  ['ros2', { topic: '/map', type: 'nav_msgs/msg/OccupancyGrid' }, true],
  ['ros1', { topic: '/map', type: 'nav_msgs/msg/OccupancyGrid' }, false],
  ['ros1', { topic: '/map', type: 'nav_msgs/Path' }, false],
  ['ros1', { topic: '/nothing', type: 'nav_msgs/Path' }, false],
  ['ros1', { topic: '/odom', type: 'nav_msgs/Odometry' }, true],
  ['ros1', { topic: '/odom', type: 'nav_msgs/Odometry', compression: 'cbor' }, false],
])('%s: subscribing with %j is answered: %s', async (dialect, request, answered) => {
  const { say } = await talk({ dialect });
  expect((await say({ op: 'subscribe', ...request })).length > 0).toBe(answered);
});

test('the resolution is a float32, and a throttle on /tf loses a whole frame', async () => {
  const { say } = await talk({});
  const frames = await say({ op: 'subscribe', topic: '/map' }, { op: 'subscribe', topic: '/tf', throttle_rate: 100 });
  expect(frames[0].msg.info.resolution).toBe(Math.fround(0.2));
  expect(new Set(frames.flatMap(({ msg }) => msg.transforms?.[0].child_frame_id ?? []))).toEqual(new Set(['odom']));
});

test.each([
  ['ros1', 1],
  ['ros2', 0],
])('%s: an early subscriber gets %d latched static transforms', async (dialect, count) => {
  const { say } = await talk({ dialect, quirks: { startupDelay: 0.5 } });
  expect(await say({ op: 'subscribe', topic: '/tf_static', type: 'tf2_msgs/TFMessage' })).toHaveLength(count);
});

test('move_base: a spoilt goal gets silence, a zero quaternion aborts, and an ended status is soon forgotten', async () => {
  const { rig, say, client } = await talk({});
  const statuses = () => client.frames.at(-1).msg.status_list.map(({ goal_id, status }) => [goal_id.id, status]);
  await say(
    { op: 'subscribe', topic: '/move_base/status' },
    moveBaseGoal('extra', target({ x: 2, y: 3, yaw: 0 })),
    moveBaseGoal('nan', target({ x: Number.NaN, y: 3 })),
    moveBaseGoal('zero', target({ x: 2, y: 3 }, { w: 0 })),
  );
  expect(statuses()).toEqual([['zero', 4]]);
  await rig.time.run(6);
  expect(statuses()).toEqual([]);
});

test('move_base: a goal before the server vanishes, and the robot drives on when its client leaves', async () => {
  const { rig, say, client } = await talk({ quirks: { startupDelay: 0.5 } });
  await say(moveBaseGoal('early'));
  expect(rig.simulator.goal).toBeNull();
  await say(moveBaseGoal('late'));
  client.close();
  await rig.time.run(1);
  expect(rig.simulator.goal).not.toBeNull();
});

test('move_base: a status can go backwards', async () => {
  const { rig, say } = await talk({});
  rig.bridge.inject('duplicate-result');
  const frames = await say(
    { op: 'subscribe', topic: '/move_base/status' },
    moveBaseGoal('here', target({ x: 1.1, y: 1.1 }, { z: 0.25, w: 0.97 })),
  );
  expect(frames.flatMap(({ msg }) => msg.status_list[0]?.status ?? []).slice(0, 2)).toEqual([3, 1]);
});

test('Nav2: a cancel before acceptance is dropped, and a replaced goal is aborted', async () => {
  const { say } = await talk({ dialect: 'ros2' });
  expect(await say(nav2Goal('a'), nav2Cancel('a'))).toEqual([]);
  expect(await say(nav2Goal('b'))).toMatchObject([{ id: 'a', status: 6 }]);
  expect(await say(nav2Cancel('b'))).toMatchObject([{ id: 'b', status: 5 }]);
});

test('Nav2 on bridge 2.1: a goal blocks its connection, and another connection can cancel it', async () => {
  const { rig, say } = await talk({ dialect: 'ros2', quirks: { bridge: '2.1' } });
  await say(nav2Goal('a'));
  expect(await say(nav2Cancel('a'), { op: 'subscribe', topic: '/clock' })).toEqual([]);
  (await rig.client()).send(nav2Cancel('a'));
  expect((await say())[0]).toMatchObject({ id: 'a', status: 5 });
});

test('Nav2: feedback can come at 100 Hz', async () => {
  const { say } = await talk({ dialect: 'ros2', quirks: { feedbackRate: 100 } });
  expect(await say({ ...nav2Goal('a'), feedback: true })).toHaveLength(100);
});

test('bridge 4.1 goes deaf after a few action goals, and cancels that get no answer each hold a thread', async () => {
  const { rig, say } = await talk({ dialect: 'ros2', quirks: { bridge: '4.1' } });
  await say(nav2Goal('first'));
  rig.bridge.inject('restart-navigator');
  await say(nav2Cancel('first'), nav2Cancel('first'));
  expect(rig.bridge.threads).toBe(3);
  for (let goal = 0; goal < 9; goal++) await say(nav2Goal(goal));
  expect(await say({ op: 'subscribe', topic: '/clock' })).toEqual([]);
});

test.each([
  ['ros1', 3],
  ['ros2', 1],
])('%s: a second client gets %d of three static transforms', async (dialect, count) => {
  const { rig, say } = await talk({ dialect, quirks: { splitStatic: true } });
  const request = { op: 'subscribe', topic: '/tf_static' };
  (await rig.client()).send(request);
  expect(await say(request)).toHaveLength(count);
});

test('bridge 2.1 makes no png, and a message that is not latched as its topic is earns a warning', async () => {
  const { rig, say } = await talk({ dialect: 'ros2', quirks: { bridge: '2.1' } });
  expect(await say({ op: 'subscribe', topic: '/map', compression: 'png' })).toEqual([]);
  await say(
    { op: 'advertise', topic: '/a', type: 'std_msgs/Empty', latch: true },
    { op: 'publish', topic: '/a', msg: {} },
  );
  expect(rig.bridge.latchWarnings).toBe(1);
});
