import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { wrapRad } from '../../src/grid/geometry.ts';
import { Rig, START } from './support/rig.ts';

const GOAL = { goalId: 1, x: 2, y: 3, yaw: 2, radiusM: 0.4 };
const mapCompressions = (rig) =>
  rig.sent.filter(({ op, topic }) => op === 'subscribe' && topic === '/map').map(({ compression }) => compression);

async function afterADrive(options, ros = {}) {
  const rig = new Rig(options);
  const heard = rig.watch(ros);
  await rig.time.run(3);
  heard.robot.navigate(GOAL);
  await rig.time.run(12.1);
  return { rig, ...heard };
}

function expectPose(found, { x, y, yaw }) {
  expect([found.x - x, found.y - y, wrapRad(found.yaw - yaw)].map(Math.abs)).toEqual(
    Array(3).fill(expect.closeTo(0, 6)),
  );
}

describe.each(['ros1', 'ros2'])('%s', (dialect) => {
  test.each([
    { poseSource: 'tf' },
    { poseSource: 'pose' },
    { poseSource: 'pose-with-covariance', poseTopic: 'amcl_pose' },
    { poseSource: 'odometry' },
  ])('the pose from $poseSource is in the map frame', async (ros) => {
    const { rig, poses } = await afterADrive({ dialect }, ros);
    expectPose(poses[0], START);
    expectPose(poses.at(-1), rig.simulator.pose);
    expect(rig.simulator.pose.y).toBeGreaterThan(2);
  });

  test.each(['cbor', 'png', 'none'])('the map arrives whole by %s, with a clean resolution', async (compression) => {
    const { rig, maps } = await afterADrive({ dialect }, { compression });
    expect(maps.at(-1).grid).toEqual(rig.simulator.map);
  });

  test('a namespace moves every name', async () => {
    const { reports, maps } = await afterADrive({ dialect, quirks: { namespace: 'robot1' } }, { namespace: '/robot1' });
    expect(reports.at(-1)).toMatchObject({ status: 'succeeded' });
    expect(maps).not.toEqual([]);
  });

  test('in a TF tree that another robot shares, the namespace alone finds the robot', async () => {
    const quirks = { namespace: 'blue', neighbour: 'red' };
    const { rig, poses, reports } = await afterADrive({ dialect, quirks }, { namespace: 'blue' });
    expectPose(poses.at(-1), rig.simulator.pose);
    expect(reports.at(-1)).toMatchObject({ status: 'succeeded' });
  });

  test('a mapper and static transforms that start late are found, and CBOR is kept', async () => {
    const rig = new Rig({ dialect, quirks: { startupDelay: 7 }, sim: { mapPeriod: 60 } });
    const { maps, poses } = rig.watch();
    await rig.time.run(24);
    expect(maps.at(-1).grid).toEqual(rig.simulator.map);
    expectPose(poses.at(-1), START);
    expect(mapCompressions(rig).at(-1)).toBe('cbor');
  });

  test('a costmap is one grid and then patches, and only its lethal cells are walls', async () => {
    const mapTopic = `${dialect === 'ros1' ? 'move_base/' : ''}global_costmap/costmap`;
    const { rig, maps } = await afterADrive({ dialect, sim: { mapper: 'trinary' } }, { mapTopic, mapType: 'costmap' });
    expect(maps.at(-1).grid).toEqual(rig.simulator.map);
    expect(maps.filter(({ changed }) => changed).length).toBeGreaterThan(0);

    rig.bridge.inject('drop');
    await rig.time.run(0.4);
    expect(maps.at(-1).grid).toEqual(rig.simulator.map);
  });

  test('malformed messages change nothing', async () => {
    const { rig, maps, poses, links, times } = await afterADrive({ dialect });
    const linkChanges = links.length;
    rig.bridge.inject('malformed');
    await rig.time.run(2);
    expect(links).toHaveLength(linkChanges);
    expect(maps.at(-1).grid).toEqual(rig.simulator.map);
    for (const pose of poses.slice(-10)) expectPose(pose, rig.simulator.pose);
    expect(times.at(-1)).toBeCloseTo(17, 0);
  });
});

describe('maps', () => {
  test('a map too long for CBOR comes as PNG, in fragments', async () => {
    const rig = new Rig({ quirks: { maxMessageSize: 150 } });
    const { maps } = rig.watch();
    await rig.time.run(14);
    expect(maps.at(-1).grid).toEqual(rig.simulator.map);
    expect(mapCompressions(rig)).toEqual(['cbor', 'png', 'cbor', 'png']);
  });

  test('when CBOR stops in mid-mission, PNG takes over', async () => {
    const { rig, maps } = await afterADrive({});
    rig.onFrame = (frame) => typeof frame === 'string';
    await rig.time.run(1);
    const before = maps.length;
    await rig.time.run(28);
    expect(maps.length).toBeGreaterThan(before);
    expect(mapCompressions(rig).at(-1)).toBe('png');
  });

  test('maps that arrive together give one update, the newest', async () => {
    const { rig, maps } = await afterADrive({}, { mapTopic: 'burst' });
    const origin = { position: { x: 0, y: 0, z: 0 }, orientation: { x: 0, y: 0, z: 0, w: 0 } };
    const header = { stamp: { secs: 0, nsecs: 0 }, frame_id: 'map' };
    const publish = (data) =>
      rig.bridge.graph.publish('/burst', {
        header,
        info: { resolution: data.length, width: data.length, height: 1, origin },
        data,
      });
    publish([]);
    await rig.time.run(0.1);
    for (const value of [10, 20, 30]) publish([value, 127, -5]);
    await rig.time.run(0.1);
    expect(maps.map(({ grid }) => [...grid.cells])).toEqual([[-1], [30, -1, -1]]);
  });
});

describe('time', () => {
  test('without /clock it is wall time, which a change of date does not move', async () => {
    const rig = new Rig({ quirks: { wallTime: true } });
    const { times, poses } = rig.watch();
    await rig.time.run(5);
    // The robot's clock is set back by decades.
    rig.bridge.inject('restart-clock');
    const before = poses.length;
    await rig.time.run(5);
    expect(times.at(-1)).toBeCloseTo(10, 1);
    expect(poses.length - before).toBe(20);
  });

  test('simulated time stands still in a pause, and goes on from where it was after a restart', async () => {
    const rig = new Rig();
    const { times, poses } = rig.watch();
    await rig.time.run(10.1);
    const beforeS = times.at(-1);
    rig.bridge.inject('pause-clock', 100);
    await rig.time.run(99);
    expect(times.at(-1)).toBe(beforeS);
    rig.bridge.inject('restart-clock');
    const posesBefore = poses.length;
    await rig.time.run(6);
    expect(times.at(-1)).toBeCloseTo(beforeS + 4.75, 6);
    expect(times).toEqual(times.toSorted((a, b) => a - b));
    expect(poses.length - posesBefore).toBe(20);
  });

  test('simulated time that passes in an outage counts, but a clock that is set forward does not', async () => {
    const rig = new Rig();
    const { times } = rig.watch();
    await rig.time.run(5);
    rig.bridge.inject('drop', 100);
    await rig.time.run(110);
    expect(times.at(-1)).toBeCloseTo(114.8, 0);
    rig.bridge.graph.publish('/clock', { clock: { secs: 1.7e9, nsecs: 0 } });
    await rig.time.run(1);
    expect(times.at(-1)).toBeLessThan(117);
  });

  test('a dense clock is throttled, and a coarse one is not', async () => {
    const rig = new Rig({ quirks: { wallTime: true } });
    rig.watch({ clock: 'sim' });
    const throttles = () =>
      rig.sent.filter((sent) => sent.op === 'subscribe' && sent.topic === '/clock').map((sent) => sent.throttle_rate);
    for (const [stepMs, expected] of [
      [250, [0]],
      [1, [0, 20]],
    ]) {
      await rig.time.run(0.1);
      for (let i = 0; i < 20; i++) rig.bridge.graph.publish('/clock', { clock: { secs: 0, nsecs: i * stepMs * 1e6 } });
      await rig.time.run(0.1);
      expect(throttles()).toEqual(expected);
    }
  });
});

describe('link', () => {
  test('reconnects with a growing wait, and gives up after the limit', async () => {
    const rig = new Rig();
    const { faults, links } = rig.watch({ url: 'ws://me:secret@rig.invalid/?token=secret', timeouts: { giveUp: 60 } });
    await rig.time.run(10);
    const connect = vi.spyOn(rig.bridge, 'refusing', 'get');
    onTestFinished(() => connect.mockRestore());
    rig.bridge.inject('drop', 1000);
    await rig.time.run(59);
    expect(faults).toEqual([]);
    expect(links.at(-1).up).toBe(false);
    // Two links, each trying after 0.25, 0.5, 1 and 2 s, and then every 4 s.
    expect(connect).toHaveBeenCalledTimes(2 * 17);
    await rig.time.run(2);
    expect(faults).toEqual(['no link to ws://rig.invalid/ for 60 s: the connection was cut']);
  });

  test('a frozen bridge fails its pings, and then its handshakes', async () => {
    const rig = new Rig({ quirks: { wallTime: true } });
    const { links } = rig.watch();
    await rig.time.run(5);
    links.length = 0;
    rig.bridge.inject('freeze', 14);
    await rig.time.run(18);
    expect(links.map(({ detail }) => detail)).toEqual(
      expect.arrayContaining(['the bridge answered no ping for 5 s', 'no WebSocket handshake within 5 s']),
    );
    expect(links.at(-1)).toEqual({ up: true });
  });
});

describe('command topics', () => {
  test('alpha and resume become commands; a bad α and a latched repeat do not', async () => {
    const rig = new Rig();
    const { commands } = rig.watch();
    const operator = await rig.client();
    const say = (topic, type, data) => {
      operator.send({ op: 'advertise', topic, type, latch: true });
      operator.send({ op: 'publish', topic, msg: { data } });
    };
    for (const alpha of [-1, 3]) say('/explore/alpha', 'std_msgs/Float64', alpha);
    for (const resume of [false, true]) say('/explore/resume', 'std_msgs/Bool', resume);
    await rig.time.run(1);
    rig.bridge.inject('drop');
    await rig.time.run(5);
    expect(commands).toEqual([
      { name: 'entropy', entropy: { family: 'behavioral', alpha: 3 } },
      { name: 'pause' },
      { name: 'resume' },
    ]);
  });
});
