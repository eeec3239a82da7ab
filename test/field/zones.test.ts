import { expect, test } from 'vitest';
import { distanceM } from '../../src/grid/geometry.ts';
import { SimRobot } from '../../src/sim/sim-robot.ts';
import { box } from '../support/box.ts';
import { explore, OFFICE, worldOf } from '../support/worlds.ts';

const office = worldOf(OFFICE, [2, 7]);
const wing = { kind: 'boundary', polygon: box(16, 5, 24, 15) };

test('a robot outside the boundary drives in, explores it, and drives out to go home', async () => {
  const { summary, of } = await explore(office, { zones: [wing] });
  expect(Math.max(...of('pose').map(({ y }) => y))).toBeGreaterThan(9);
  expect(summary).toMatchObject({ home: 'reached', stopped: true });
  expect(summary.endReason).not.toBe('fault');
});

test('a boundary drawn round the robot, with home outside, does not strand it', async () => {
  let drawn = false;
  const onEvent = ({ type, x }, run) => {
    if (type !== 'pose' || x < 18 || drawn) return;
    drawn = true;
    void run.command({ name: 'add-zone', ...wing }, 'api');
  };
  const { summary, of } = await explore(office, {}, { onEvent });
  expect([drawn, summary.home]).toEqual([true, 'reached']);
  expect(distanceM(of('pose').at(-1), office.start)).toBeLessThan(1);
});

test('a navigator that knows nothing of zones is stopped at one, and never gets through', async () => {
  class Robot extends SimRobot {
    setZones() {}
  }
  // A loop, whose short side is closed by a zone.
  const loop = worldOf(
    [
      [1, 1, 14, 2],
      [1, 8, 14, 2],
      [1, 1, 2, 9],
      [13, 1, 2, 9],
    ],
    [2, 2],
  );
  const { summary, of } = await explore(loop, { zones: [{ polygon: box(5, 0, 8, 4) }] }, { Robot });
  expect(of('cancel').map(({ reason }) => reason)).toContain('trespass');
  expect(of('alert.raised').map(({ kind }) => kind)).toContain('in-keep-out');
  expect(of('pose').filter(({ x, y }) => y < 4 && x > 6.2 && x < 6.8)).toEqual([]);
  expect(summary.endReason).not.toBe('time-limit');
});

test('a battery that would not last the mission gets the robot home with its reserve', async () => {
  const corridor = worldOf([[1, 1, 150, 2]], [2, 2]);
  const { summary, of } = await explore(corridor, { sim: { battery: { range: 150 } } });
  expect(summary).toMatchObject({ endReason: 'battery', home: 'reached' });
  expect(of('battery').at(-1).charge).toBeGreaterThan(0.1);
  expect(of('battery').at(-1).charge).toBeLessThan(0.35);
});
