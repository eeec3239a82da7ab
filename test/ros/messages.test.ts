import { encode } from 'cbor2';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MAX_GRID_CELLS } from '../../src/grid/grid.ts';
import { Fragments } from '../../src/ros/link/fragments.ts';
import { POSE_TYPES, TF_MESSAGE } from '../../src/ros/link/messages.ts';
import { MAX_MESSAGE_BYTES } from '../../src/ros/link/socket.ts';
import { decodeText } from '../../src/ros/link/text-frame.ts';
import { BridgeTransport } from '../../src/ros/link/transport.ts';
import { errorOf } from '../../src/ros/navigators/nav2-messages.ts';
import { OCCUPANCY_GRID, OCCUPANCY_GRID_UPDATE } from '../../src/ros/senses/grid-messages.ts';
import { rosSchema, withoutCredentials } from '../../src/settings/ros-settings.ts';
import { framesOf } from '../../src/sim/bridge/frames.ts';
import { Rig } from './support/rig.ts';

const header = { stamp: { sec: 1, nanosec: 2 }, frame_id: 'map' };
const [position, orientation] = [
  { x: 1, y: 2, z: 0 },
  { x: 0, y: 0, z: 1, w: 1 },
];
const pose = { position, orientation };
const gridMessage = (width, height, data) => ({ header, info: { resolution: 0.1, width, height, origin: pose }, data });

function receiver() {
  const transport = new BridgeTransport({ send() {} });
  const [messages, errors] = [[], []];
  transport.on('message', (message) => messages.push(message)).on('error', (error) => errors.push(error));
  const receive = (frame) => transport.receive(typeof frame === 'string' ? frame : Uint8Array.from(frame).buffer);
  return { transport, receive, messages, errors };
}

/** `valid` with one of its values, at any depth, replaced by anything. */
function mutated(valid) {
  const paths = (value, path) => [
    path,
    ...(typeof value === 'object' ? Object.keys(value).flatMap((key) => paths(value[key], [...path, key])) : []),
  ];
  const replaced = (value, [key, ...rest], by) =>
    key === undefined ? by : Object.assign(structuredClone(value), { [key]: replaced(value[key], rest, by) });
  return fc
    .tuple(fc.constantFrom(...paths(valid, [])), fc.oneof(fc.anything(), fc.double()))
    .map(([path, by]) => replaced(valid, path, by));
}

const numbersIn = (value) =>
  typeof value === 'object' ? Object.values(value).flatMap(numbersIn) : [value].filter((v) => typeof v === 'number');

describe('properties', () => {
  test.each([
    [OCCUPANCY_GRID, gridMessage(2, 1, [0, 100])],
    [OCCUPANCY_GRID_UPDATE, { x: 0, y: 1, width: 1, height: 2, data: [0, 100] }],
    [
      TF_MESSAGE,
      { transforms: [{ header, child_frame_id: 'a', transform: { translation: position, rotation: orientation } }] },
    ],
    [POSE_TYPES.pose, { header, pose }],
    [POSE_TYPES.odometry, { header, pose: { pose } }],
  ])('damaged message %# is refused, or holds only finite numbers', ({ schema }, valid) => {
    expect(schema.safeParse(valid).success).toBe(true);
    fc.assert(
      fc.property(mutated(valid), (message) => {
        const { data } = schema.safeParse(message);
        if (data?.grid) expect(data.grid.cells).toHaveLength(data.grid.width * data.grid.height);
        return numbersIn(data ?? {}).every(Number.isFinite);
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  test('any message survives any compression and fragment size', () => {
    const cases = [
      fc.string({ unit: 'grapheme' }),
      fc.constantFrom('none', 'png'),
      fc.integer({ min: 1, max: 300 }),
    ] as const;
    fc.assert(
      fc.property(...cases, (data, compression, size) => {
        const message = { op: 'publish', topic: '/t', msg: { data } };
        const { receive, messages } = receiver();
        for (const frame of framesOf(message, compression, size)) receive(frame);
        expect(messages).toEqual([message]);
      }),
      { seed: 1 },
    );
  });

  test('no frame, however damaged, throws or keeps the next from being read', async () => {
    const message = { op: 'publish', topic: '/map', msg: gridMessage(2, 1, Int8Array.of(0, 100)) };
    const whole = ['none', 'png', 'cbor'].flatMap((compression) => framesOf(message, compression, 200));
    const damaged = fc
      .tuple(fc.constantFrom(...whole, encode(message)), fc.nat(), fc.nat(255))
      .map(([frame, at, byte]) => {
        const bytes = Buffer.from(frame);
        bytes[at % bytes.length] = byte;
        return typeof frame === 'string' ? bytes.toString() : bytes;
      });
    await fc.assert(
      fc.asyncProperty(fc.oneof(damaged, fc.json(), fc.uint8Array()), async (frame) => {
        const { receive, messages } = receiver();
        receive(frame);
        receive('{"op":"next"}');
        await expect.poll(() => messages.at(-1), { timeout: 60_000 }).toEqual({ op: 'next' });
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

describe('limits', () => {
  test('a PNG that would unpack past the limit is refused by its header', () => {
    const png = Buffer.from(JSON.parse(framesOf({ op: 'x' }, 'png', Infinity)[0]).data, 'base64');
    png.writeUInt32BE(60_000, 16);
    png.writeUInt32BE(60_000, 20);
    expect(() => decodeText(JSON.stringify({ op: 'png', data: png.toString('base64') }))).toThrow(/is over/);
  });

  test('fragments are refused once their sum passes the limit', () => {
    const fragments = new Fragments();
    const data = 'x'.repeat(MAX_MESSAGE_BYTES / 16);
    for (let num = 0; num < 16; num++) fragments.add({ data, num, total: 99 });
    expect(() => fragments.add({ data, num: 16, total: 99 })).toThrow(/too long/);
  });

  test('a grid past the limit is a fault that names its size', async () => {
    const rig = new Rig();
    const { faults, maps } = rig.watch({ mapTopic: 'huge' });
    await rig.time.run(1);
    rig.bridge.graph.publish(
      '/huge',
      gridMessage(MAX_GRID_CELLS / 1000, 1001, new Int8Array(MAX_GRID_CELLS * 1.001 + 0.5)),
    );
    await rig.time.run(1);
    expect([faults, maps]).toEqual([['the map has 64000 × 1001 cells, and the limit is 64000000'], []]);
  });
});

test('fragments are joined whatever the order of their keys', () => {
  const { receive, messages } = receiver();
  const text = JSON.stringify({ op: 'publish', msg: 'x'.repeat(2000) });
  receive(JSON.stringify({ num: 0, total: 2, data: text.slice(0, 1000), id: 0, op: 'fragment' }));
  receive(JSON.stringify({ id: 0, op: 'fragment', data: text.slice(1000), num: 1, total: 2 }));
  expect(messages).toEqual([JSON.parse(text)]);
});

test('large maps are decoded off the thread; one that is overtaken is skipped, and patches keep their order', async () => {
  const { receive, messages } = receiver();
  const cells = 400 * 400;
  const send = (msg, compression) => receive(framesOf({ op: 'publish', topic: '/map', msg }, compression, Infinity)[0]);
  send(gridMessage(400, 400, new Int8Array(cells).fill(10)), 'none');
  send(gridMessage(400, 400, new Int8Array(cells).fill(20)), 'png');
  send(gridMessage(400, 400, new Int8Array(cells).fill(30)), 'png');
  send({ data: Int8Array.of(40) }, 'cbor');
  expect(messages).toEqual([]);
  await expect.poll(() => messages.map(({ msg }) => msg.data.at(-1)), { timeout: 60_000 }).toEqual([10, 30, 40]);
});

test.each([1, 2, 100, 101, 108, 200, 201, 208, 9000, 9001, 9002, 9003])("Nav2's error %d has a name", (code) => {
  expect(errorOf({ error_code: code })).toMatch(new RegExp(`^Nav2 error ${code}: [a-z]`));
});

test.each([
  ['ws://robot:9090', 'ws://robot:9090'],
  ['wss://me:p@ss@robot/ros?token=abc', 'wss://robot/ros'],
  ['WS://token@[::1]:9090/a@b', 'WS://[::1]:9090/a@b'],
])('%s is recorded as %s', (url, recorded) => {
  expect(withoutCredentials(rosSchema.parse({ url }).url)).toBe(recorded);
});

test('no address that the settings accept keeps its user, password or query', () => {
  const part = fc.string({ unit: fc.constantFrom(...'ab:/@?\\ \t.'), maxLength: 6 });
  fc.assert(
    fc.property(part, part, part, (before, middle, after) => {
      const url = rosSchema.safeParse({ url: `ws://${before}me:secret${middle}@robot${after}` }).data?.url;
      if (!url) return;
      const { username, password, search } = new URL(withoutCredentials(url));
      expect(username + password + search).toBe('');
    }),
    { seed: 1, numRuns: 1000 },
  );
});
