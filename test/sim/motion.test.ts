import { describe, expect, test } from 'vitest';
import { distanceM } from '../../src/grid/geometry.ts';
import { Random } from '../../src/grid/random.ts';
import { zonesForbid } from '../../src/planner/zones.ts';
import { Simulator } from '../../src/sim/simulator.ts';
import { leastClearanceM, OFFICE, settingsOf, worldOf } from '../support/worlds.ts';
import { box, drive, goalAt, run } from './support.ts';

const corridor = worldOf([[1, 1, 40, 2]], [2.05, 2.05]);

function cruising(sim = {}) {
  const simulator = new Simulator(corridor, settingsOf({ sim }));
  drive(simulator, [39, 2.05], 5);
  expect(simulator.speedMps).toBeCloseTo(1);
  return simulator;
}
const slowest = ({ trail }) => Math.min(...trail.map(({ speedMps }) => speedMps));

test('a replaced goal dips nothing, and a cancel before the next goal dips 0.22 m/s', () => {
  expect(slowest(drive(cruising(), [30, 2.05], 3))).toBeCloseTo(1, 3);
  const simulator = cruising();
  simulator.requestCancel();
  const cancel = run(simulator);
  expect(cancel.status).toBe('cancelled');
  expect(Math.min(slowest(cancel), slowest(drive(simulator, [30, 2.05], 3)))).toBeCloseTo(0.775, 3);
});

test('the robot drives on until a cancel acts, and then brakes over v² / 2a', () => {
  const simulator = cruising({ cancelDelay: 2, acceleration: 0.5 });
  const from = simulator.pose;
  simulator.requestCancel();
  expect(run(simulator).trail.at(-1).timeS).toBe(7);
  run(simulator, 5);
  expect(distanceM(from, simulator.pose)).toBeCloseTo(2 + 1, 3);
});

test('an idle navigator takes its time to start', () => {
  const { trail } = drive(new Simulator(corridor, settingsOf({ sim: { startDelay: 2 } })), [9, 2.05]);
  expect(trail.find(({ speedMps }) => speedMps > 0).timeS).toBe(2.25);
});

test('a cancel waits for a recovery', () => {
  const simulator = new Simulator(corridor, settingsOf());
  drive(simulator, [2, 3.05], 0.5);
  simulator.navigate({ ...goalAt([2, 3.05]), radiusM: 0.05 });
  run(simulator, 0.5);
  simulator.requestCancel();
  const { status, trail } = run(simulator);
  expect([status, trail.length > 4]).toEqual(['cancelled', true]);
});

test.each([1, 2, 3])(
  'under random goals and cancels (seed %i), speed keeps its limits and no wall is touched',
  (seed) => {
    const office = worldOf(OFFICE, [21, 7]);
    const simulator = new Simulator(office, settingsOf({ robot: { radius: 0.3 }, sensor: { range: 6 } }));
    const random = new Random(seed);
    const trail = [];
    for (let i = 0; i < 80; i++) {
      const [x, y, width, height] = OFFICE[random.below(OFFICE.length)];
      if (random.next() < 0.2) simulator.requestCancel();
      else simulator.navigate(goalAt([x + width * random.next(), y + height * random.next()]));
      trail.push(...run(simulator, random.between(0.25, 6)).trail);
    }
    const changes = trail.slice(1).map(({ speedMps }, i) => Math.abs(speedMps - trail[i].speedMps));
    expect(Math.max(...changes)).toBeCloseTo(1.5 * 0.25, 4);
    expect(leastClearanceM(office.grid, trail)).toBeGreaterThan(0.299);
  },
);

describe('a battery', () => {
  const sim = { battery: { charge: 0.8, life: 1000, range: 100 } };

  test('drains with time and with driving, and carries over a resume', () => {
    const simulator = new Simulator(corridor, settingsOf({ sim }));
    const trail = [{ ...corridor.start, timeS: 0 }, ...run(simulator, 100).trail];
    expect(simulator.charge).toBe(0.7);
    trail.push(...drive(simulator, [22, 2.05]).trail);
    const { timeS, pose, map, charge } = simulator;
    expect(charge).toBeCloseTo(0.8 - timeS / 1000 - 0.2, 2);
    expect(new Simulator(corridor, settingsOf({ sim }), { timeS, pose, map, trail }).charge).toBe(charge);
  });

  test('that is flat strands the robot', () => {
    const simulator = new Simulator(corridor, settingsOf({ sim: { battery: { range: 10 } } }));
    expect(drive(simulator, [39, 2])).toMatchObject({ status: 'aborted', detail: 'the battery is flat' });
    expect(drive(simulator, [2, 2]).status).toBe('aborted');
    expect(simulator.pose.x).toBeCloseTo(12.3, 0);
  });
});

describe('forbidden ground', () => {
  const hall = worldOf([[1, 1, 30, 8]], [3, 5]);
  const fence = { id: 'fence', kind: 'boundary', polygon: box(20, 0, 12, 10) };
  const pit = { id: 'pit', kind: 'keep-out', polygon: box(10, 3, 3, 7) };

  test('the robot drives in from outside a boundary, round a keep-out, and not out again', () => {
    const simulator = new Simulator(hall, settingsOf());
    simulator.setZones([fence, pit]);
    const { status, trail } = drive(simulator, [25, 5]);
    expect(status).toBe('succeeded');
    expect(trail.filter((pose) => zonesForbid([pit], pose))).toEqual([]);
    expect(drive(simulator, [3, 5]).status).toBe('aborted');
  });

  test('it leaves a keep-out by the near side, and goes round', () => {
    const simulator = new Simulator(hall, settingsOf());
    drive(simulator, [10.4, 4]);
    simulator.setZones([pit]);
    const { status, trail } = drive(simulator, [18, 4]);
    expect(status).toBe('succeeded');
    expect(trail.filter((pose) => zonesForbid([pit], pose) && pose.x > 12)).toEqual([]);
  });
});
