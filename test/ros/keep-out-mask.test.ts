import { expect, test } from 'vitest';
import { cellAt } from '../../src/grid/grid.ts';
import { maskOf } from '../../src/ros/keep-out-mask.ts';
import { connected, FAR } from './support/driving.ts';

const box = (kind, x1, y1, x2, y2) => ({
  id: kind,
  kind,
  polygon: [
    [x1, y1],
    [x2, y1],
    [x2, y2],
    [x1, y2],
  ],
});
const masks = (rig) => rig.sent.filter(({ op, topic }) => op === 'publish' && topic === '/explore/keepout_mask');
const forbidsAny = (rig) => masks(rig).at(-1).msg.data.includes(100);

test('a zone binds Nav2, through a restart of the bridge, until it is lifted or the mission ends', async () => {
  const { rig, robot, outcome } = await connected({ dialect: 'ros2' });
  const wall = [box('keep-out', -1, 2.2, 10, 2.6)];
  robot.setZones(wall);
  await rig.time.run(1);
  robot.navigate(FAR);
  expect(await outcome(60)).toMatchObject({ status: 'aborted' });
  const before = masks(rig).length;
  rig.bridge.inject('restart-bridge');
  await rig.time.run(5);
  expect([masks(rig).length, forbidsAny(rig)]).toEqual([before + 1, true]);
  robot.setZones([]);
  robot.navigate({ ...FAR, goalId: 2 });
  expect(await outcome()).toMatchObject({ goalId: 2, status: 'succeeded' });
  robot.setZones(wall);
  await robot.close();
  expect([forbidsAny(rig), rig.bridge.latchWarnings]).toEqual([false, 0]);
});

test.each([box('keep-out', 0, 0, 2, 2), box('boundary', 0, 2.5, 3, 4)])(
  'a $kind that shuts the robot in binds only once it has driven clear',
  async (zone) => {
    const { rig, robot, outcome } = await connected({ dialect: 'ros2' });
    robot.setZones([zone]);
    await rig.time.run(1);
    expect(forbidsAny(rig)).toBe(false);
    robot.navigate(FAR);
    expect(await outcome()).toMatchObject({ status: 'succeeded' });
    expect(forbidsAny(rig)).toBe(true);
  },
);

test.each([
  ['ros1', {}],
  ['ros2', { publishZones: false }],
])('%s %j gets no mask', async (dialect, ros) => {
  const { rig, robot } = await connected({ dialect }, ros);
  robot.setZones([box('keep-out', 3, 3, 4, 4)]);
  await rig.time.run(1);
  expect(masks(rig)).toEqual([]);
});

test('a boundary is a closed fence, and a vast zone is cut to the map and stays small', () => {
  const at = (mask, x, y) => mask.data[cellAt(mask, { x, y })];
  const fence = maskOf([box('boundary', 0, 0, 5, 5)], [-20, -20, 20, 20]);
  expect([at(fence, 2, 2), at(fence, -0.1, 2), at(fence, 5.1, 2), at(fence, 2, -0.1), at(fence, 2, 6)]).toEqual([
    0, 100, 100, 100, 100,
  ]);
  const vast = maskOf([box('keep-out', 10, -1e6, 1e6, 1e6)], [-100, -100, 100, 100]);
  expect([at(vast, 9.5, 0), at(vast, 10.1, 99), vast.data.length < 210_000]).toEqual([0, 100, true]);
});
