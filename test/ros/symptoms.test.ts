import { describe, expect, test } from 'vitest';
import { decodeText } from '../../src/ros/link/text-frame.ts';
import { IDENTITY } from '../../src/ros/link/transform.ts';
import { BATTERY_STATE, BatteryGauge } from '../../src/ros/senses/battery.ts';
import { RivalWatch } from '../../src/ros/senses/rivals.ts';
import { connected, driving, FAR } from './support/driving.ts';
import { Rig } from './support/rig.ts';

const told = (symptoms) => symptoms.map(({ kind, present, spoils }) => `${present ? '+' : '-'}${kind} ${spoils}`);
const mapCompression = (rig) =>
  rig.sent.findLast(({ op, topic }) => op === 'subscribe' && topic === '/map').compression;

describe.each(['ros1', 'ros2'])('%s', (dialect) => {
  test.each(['tf', 'odometry'])(
    'a second odometry spoils the pose from %s, and a loop closure does not',
    async (poseSource) => {
      const { rig, robot, outcome, symptoms } = await connected({ dialect }, { poseSource });
      robot.navigate(FAR);
      rig.bridge.inject('pose-jump');
      await outcome();
      for (let i = 0; i < 3; i++) rig.bridge.inject('pose-jump');
      await rig.time.run(2);
      expect(symptoms).toEqual([]);
      rig.bridge.inject('second-odom', 20);
      await rig.time.run(19);
      expect(told(symptoms)).toEqual(['+pose-conflict pose']);
      expect(symptoms[0].cause).toMatch(
        /("odom" to "base_footprint"|on \/odom) flips between two places [12]\.\d m apart/,
      );
      await rig.time.run(12);
      expect(told(symptoms)).toEqual(['+pose-conflict pose', '-pose-conflict pose']);
    },
  );

  test('a deaf bridge is named, with its cure, and a paused simulator is not', async () => {
    const { rig, symptoms, links } = await driving({ dialect });
    rig.bridge.inject('pause-clock', 20);
    await rig.time.run(25);
    expect(symptoms).toEqual([]);
    rig.bridge.inject('deaf', 20);
    await rig.time.run(12);
    expect(symptoms).toMatchObject([{ kind: 'bridge-deaf', advice: expect.stringMatching(/Restart rosbridge/) }]);
    expect(links.at(-1)).toEqual({ up: false, detail: expect.stringMatching(/restart it/) });
    await rig.time.run(15);
    expect([symptoms.at(-1).present, links.at(-1)]).toEqual([false, { up: true }]);
  });

  test('a pose is used though its covariance holds bare NaN', async () => {
    const rig = new Rig({ dialect, quirks: { nanCovariance: true } });
    const frames = [];
    rig.onFrame = (frame) => frames.push(frame);
    const { poses } = rig.watch({ poseSource: 'odometry' });
    await rig.time.run(3);
    expect(frames).toContainEqual(expect.stringContaining('[NaN,Infinity,-Infinity'));
    expect(poses).not.toEqual([]);
  });

  test('all static transforms arrive, though a dashboard is subscribed already', async () => {
    const rig = new Rig({ dialect, quirks: { splitStatic: true } });
    (await rig.client()).send({ op: 'subscribe', topic: '/tf_static' });
    const { poses } = rig.watch();
    expect(await rig.time.run(4, () => poses.length > 0)).toBe(true);
  });

  test.each([10, 25, 33, 47])('CBOR is taken up again after a mapper outage of %d s', async (outageS) => {
    const { rig, symptoms, maps } = await connected({ dialect, quirks: { bridge: '2.1' } });
    for (let outage = 0; outage < 2; outage++) {
      rig.bridge.inject('stop-mapper', outageS);
      await rig.time.run(outageS);
      const before = maps.length;
      await rig.time.run(4);
      expect([mapCompression(rig), maps.length > before + 1]).toEqual(['cbor', true]);
    }
    expect(symptoms).toEqual([]);
  });

  test('a map too long for CBOR still comes, and the cure is named', async () => {
    const rig = new Rig({ dialect, quirks: { bridge: '2.1', maxMessageSize: 500 } });
    const { maps, symptoms } = rig.watch();
    await rig.time.run(14);
    expect(maps.at(-1).grid).toEqual(rig.simulator.map);
    expect(symptoms).toMatchObject([{ kind: 'map-fallback', advice: expect.stringMatching(/max_message_size/) }]);
  });

  test("the simulator's battery is heard", async () => {
    const { rig, batteries } = await connected({ dialect, sim: { battery: { charge: 0.8, life: 100 } } });
    await rig.time.run(10);
    expect(batteries.at(-1).charge).toBeCloseTo(0.7, 1);
  });
});

test.each([
  [{ rollingMap: 6 }, {}, ['+map-is-costmap nothing']],
  [{ rollingMap: 6 }, { mapType: 'costmap' }, []],
  [{}, {}, []],
])('costs read as probabilities are noticed: %j %j', async (quirks, ros, expected) => {
  const { rig, symptoms } = await connected({ quirks }, ros);
  await rig.time.run(10);
  expect(told(symptoms)).toEqual(expected);
});

test('a bridge that is slow over a map is not asked for it as text as well', async () => {
  const rig = new Rig({ dialect: 'ros2' });
  rig.bridge.inject('stop-mapper', 6.5);
  const { maps } = rig.watch();
  await rig.time.run(2);
  rig.bridge.inject('freeze', 4);
  await rig.time.run(6);
  expect(maps).not.toEqual([]);
  expect(rig.sent.filter(({ op, topic }) => op === 'subscribe' && topic === '/map')).toHaveLength(1);
});

test('a map in another frame is not used', async () => {
  const { rig, symptoms, maps } = await connected({}, { compression: 'none' });
  const frames = [];
  rig.onFrame = (frame) => frames.push(JSON.parse(frame));
  await rig.time.run(2);
  rig.bridge.inject('stop-mapper', 5);
  await rig.time.run(0.1);
  const { msg } = frames.findLast(({ topic }) => topic === '/map');
  const before = maps.length;
  rig.bridge.graph.publish('/map', { ...msg, header: { ...msg.header, frame_id: 'odom' } });
  await rig.time.run(1);
  expect([maps.length, told(symptoms)]).toEqual([before, ['+map-frame map']]);
  await rig.time.run(5);
  expect(symptoms.at(-1).present).toBe(false);
});

test.each([
  ['a slow rival of a fast, moving robot', (i) => (i % 25 === 0 ? 0 : 3 + i / 50), true],
  ['a robot that rocks 0.35 m', (i) => 0.35 * (i % 2), false],
  ['a fast robot, seldom heard of', (i) => i, false],
  ['a loop closure that is taken back', (i) => (i > 50 && i < 60 ? 2 : 0), false],
])('two publishers are told from %s', (_, xAt, flips) => {
  const watch = new RivalWatch('It');
  for (let i = 0; i < 200; i++) {
    const transform = { ...IDENTITY, translation: { x: xAt(i), y: 0, z: 0 } };
    watch.hear({ parent: 'odom', stampS: i, transform }, IDENTITY, i / 50);
  }
  expect(watch.complaintAt(4) !== null).toBe(flips);
});

test('bare NaN and Infinity are read as null, and left alone inside text', () => {
  expect(decodeText('{"a":[NaN, -Infinity,Infinity],"NaN":"a \\" NaN"}')).toEqual({
    a: [null, null, null],
    NaN: 'a " NaN',
  });
  expect(() => decodeText('{"a":"NaN')).toThrow();
});

test.each([
  ['a share', [{ percentage: 0.62, present: false }], 0.62],
  ['a percentage', [{ percentage: 62 }], 0.62],
  ['a percentage that has fallen to 1', [{ percentage: 3 }, { percentage: 1 }], 0.01],
  ['a voltage ratio above 1', [{ percentage: 1.1 }], 1],
  ['charge and capacity', [{ percentage: null, charge: 5, capacity: 20 }], 0.25],
  ['charge and design capacity', [{ percentage: 0, charge: 5, capacity: 0, design_capacity: 10 }], 0.5],
  ['voltage alone', [{ voltage: 24, percentage: 0, charge: 0, capacity: 0 }], undefined],
  ['-1 for unknown', [{ percentage: -1, charge: -1, capacity: -1 }], undefined],
  ['255 for unknown', [{ percentage: 255 }], undefined],
  ['a glitch to 0', [{ percentage: 0.7 }, { percentage: 0 }], undefined],
  ['running out', [{ percentage: 0.01 }, { percentage: 0 }], 0],
  [
    'two packs',
    [
      { percentage: 0.3, location: 'a' },
      { percentage: 0.9, location: 'b' },
    ],
    0.3,
  ],
])('a battery that reports %s', (_, messages, charge) => {
  const gauge = new BatteryGauge();
  expect(messages.map((message) => gauge.read(BATTERY_STATE.schema.parse(message))).at(-1)).toBe(charge);
});
