import { describe, expect, test } from 'vitest';
import { checksOf } from '../../src/ros/doctor/checks.ts';
import { examine } from '../../src/ros/doctor/examine.ts';
import { Bridge } from '../../src/ros/link/bridge.ts';
import { isGoal, Rig, rosMission } from './support/rig.ts';

async function doctor(rig, ros = {}) {
  const bridge = new Bridge(rosMission(ros).ros, rig.surroundings);
  let checks;
  void examine(bridge, 3).then((found) => {
    checks = checksOf(bridge, found);
  });
  await rig.time.run(60, () => checks);
  expect(rig.sent.filter((message) => isGoal(message) || /move_base/.test(message.msg && message.topic))).toEqual([]);
  return checks;
}

const failures = (checks) =>
  Object.fromEntries(
    checks.filter(({ ok }) => ok === false).map(({ name, detail, fix }) => [name, `${detail}. ${fix}`]),
  );

describe.each(['ros1', 'ros2'])('%s', (dialect) => {
  test.each([true, false])('a sound robot passes, and keeps the goal that it has (wall time: %s)', async (wallTime) => {
    const rig = new Rig({ dialect, quirks: { wallTime }, robot: { radius: 0.2, speed: 0.02 } });
    const { robot } = rig.watch({ display: false });
    await rig.time.run(4);
    robot.navigate({ goalId: 1, x: 2, y: 3, yaw: 0, radiusM: 0.4 });
    await rig.time.run(1);
    rig.sent.length = 0;
    const checks = await doctor(rig);
    expect(checks.map(({ name, ok }) => `${name} ${ok}`).join()).toBe(
      'link true,version true,map true,frames true,clock true,navigator true',
    );
    expect(checks[4].detail).toMatch(wallTime ? 'wall time' : 'simulated time');
    expect(rig.simulator.goal).not.toBeNull();
  });

  test.each([
    [{ mapTopic: 'mpa' }, { map: /nothing arrived on \/mpa.*ros.mapTopic. The robot has \/map/ }],
    [{ mapTopic: 'odom' }, { map: /\/odom is a nav_msgs\/Odometry, not a nav_msgs\/OccupancyGrid/ }],
    [{ baseFrame: 'chassis' }, { frames: /"chassis" has no parent.*ros.baseFrame.*base_link/ }],
    [{ poseSource: 'odometry', poseTopic: 'odometry' }, { frames: /ros.poseTopic.*The robot has \/odom/ }],
    [{ action: 'go' }, { navigator: /\/go.*ros.action/ }],
    [{ clock: 'sim', clockTopic: '/time' }, { clock: /not running.*ros.clock/ }],
    [{ version: dialect === 'ros1' ? 2 : 1 }, { version: /the robot speaks/, navigator: /Start/ }],
  ])('%j is told apart, with its fix', async (ros, expected) => {
    const matchers = Object.entries(expected).map(([name, words]) => [name, expect.stringMatching(words)]);
    expect(failures(await doctor(new Rig({ dialect }), ros))).toEqual(Object.fromEntries(matchers));
  });
});

test('without a link nothing else is judged', async () => {
  const rig = new Rig();
  rig.bridge.inject('drop', 100);
  const checks = await doctor(rig, { url: 'ws://me:secret@rig.invalid' });
  expect(checks.map(({ ok }) => ok)).toEqual([false, null, null, null, null, null]);
  expect(checks[0]).toMatchObject({
    detail: 'ws://rig.invalid: the connection was cut',
    fix: expect.stringMatching(/roslaunch/),
  });
});

test('a costmap must be declared', async () => {
  const checks = await doctor(new Rig(), { mapTopic: 'move_base/global_costmap/costmap' });
  expect(failures(checks)).toEqual({ map: expect.stringMatching(/ros.mapType to costmap/) });
});

test('a map that an earlier cbor-raw client starves is put down to that', async () => {
  const rig = new Rig();
  (await rig.client()).send({ op: 'subscribe', topic: '/map', compression: 'cbor-raw' });
  expect(failures(await doctor(rig))).toEqual({ map: expect.stringMatching(/cbor-raw/) });
});
