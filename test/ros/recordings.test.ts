import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { RosRobot } from '../../src/ros/ros-robot.ts';
import { rosMission } from './support/rig.ts';
import { VirtualTime } from './support/virtual-time.ts';

// The fixtures are frames as rosbridge 0.11.17 sent them, from move_base and from real/robot.py standing at (0.5, 0.5)
// in a 48 × 32 room. Repeats of an unchanged status are left out.

function recording(name: string) {
  const lines = readFileSync(new URL(`fixtures/${name}.jsonl`, import.meta.url), 'utf8')
    .trim()
    .split('\n');
  return lines
    .map((line) => JSON.parse(line))
    .map(({ text, cbor }) => text ?? Uint8Array.from(Buffer.from(cbor, 'base64')).buffer);
}

async function listener(ros = {}) {
  const scheduler = new VirtualTime();
  const connections = [];
  const ignore = () => {};
  const dial = (events) => {
    connections.push(events);
    scheduler.schedule(events.open);
    return { bytesRead: 0, send: ignore, ping: events.pong, close: ignore, abort: ignore };
  };
  const robot = new RosRobot(rosMission(ros), 'test', { dial, scheduler });
  const heard = { map: [], pose: [], report: [], link: [] };
  for (const [name, list] of Object.entries(heard))
    robot[`${name}$`].subscribe((value) => list.push(structuredClone(value)));
  robot.start();
  await scheduler.run(0.01);
  const play = async (frames) => {
    for (const frame of frames) {
      for (const connection of connections) connection.frame(frame);
      await scheduler.run(0.01);
    }
  };
  return { robot, play, ...heard };
}

test('the same map is read from CBOR, from PNG and from fragments', async () => {
  const { play, map } = await listener();
  await play(['map-cbor', 'map-png', 'map-fragments'].flatMap(recording));
  const [{ grid }] = map;
  expect(map).toEqual([{ grid }, { grid }, { grid }]);
  expect(grid).toMatchObject({ width: 48, height: 32, resolutionM: 0.1, origin: { x: -1, y: -1, yaw: 0 } });
  const at = (col, row) => grid.cells[row * 48 + col];
  // The robot's own cell, the partition, and its shadow.
  expect([at(15, 15), at(30, 25), at(33, 28)]).toEqual([0, 100, -1]);
});

test.each(['tf', 'odometry'])('the pose is read from %s', async (poseSource) => {
  const { play, pose } = await listener({ poseSource });
  await play(recording('pose'));
  expect(pose.at(-1)).toEqual({ x: 0.5, y: 0.5, yaw: 0 });
});

test("move_base's costmap and its patch are read as floor and walls", async () => {
  const { play, map } = await listener({ mapTopic: 'move_base/global_costmap/costmap', mapType: 'costmap' });
  await play(recording('costmap'));
  expect(map.map(({ changed }) => changed)).toEqual([undefined, { col: 0, row: 0, width: 48, height: 32 }]);
  expect(new Set(map[1].grid.cells)).toEqual(new Set([-1, 0, 100]));
});

test.each([
  [1, 'succeeded'],
  [2, 'cancelled'],
  [3, 'aborted'],
])("move_base's word on goal %d gives the one outcome %s", async (goalId, status) => {
  const { robot, play, report, link } = await listener();
  await play([...recording('pose'), recording('goal-succeeded')[0]]);
  expect(link.at(-1)).toEqual({ up: true });
  robot.navigate({ goalId, x: 1.4, y: 0.5, yaw: 0, radiusM: 0.4 });
  await play(recording(`goal-${status}`));
  expect(report.filter(({ type }) => type === 'outcome')).toMatchObject([{ type: 'outcome', goalId, status }]);
});
