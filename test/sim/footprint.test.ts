import { expect, test } from 'vitest';
import { bearingRad, distanceM, wrapRad } from '../../src/grid/geometry.ts';
import { cellAt, cellCentre } from '../../src/grid/grid.ts';
import { Random } from '../../src/grid/random.ts';
import { Body } from '../../src/sim/body.ts';
import { sweepableCells } from '../../src/sim/floor.ts';
import { Simulator } from '../../src/sim/simulator.ts';
import { loadWorld, solidify } from '../../src/sim/world.ts';
import { settingsOf, worldOf } from '../support/worlds.ts';
import { drive, HUSKY, run, touchesWall } from './support.ts';

const settings = settingsOf({ robot: { footprint: HUSKY }, sensor: { range: 8, beams: 360 } });
const twoRooms = (doorM, start = [3, 2]) =>
  worldOf(
    [
      [1, 1, 5, 6],
      [6, 4, 0.3, doorM],
      [6.3, 1, 5, 6],
    ],
    start,
  );

function expectSoundDriving(world, trail) {
  expect(trail.filter((pose) => touchesWall(world.grid, HUSKY, pose))).toEqual([]);
  const moves = trail.slice(1).flatMap((to, i) => (distanceM(trail[i], to) > 0.01 ? [[trail[i], to]] : []));
  const slipsRad = moves.map(([from, to]) => Math.abs(wrapRad(bearingRad(from, to) - to.yaw)));
  expect(Math.max(0, ...slipsRad)).toBeLessThan(Math.PI / 2);
}

test('a Husky passes a 0.9 m door both ways, and not one of 0.6 m', () => {
  const world = twoRooms(0.9);
  const simulator = new Simulator(world, settings);
  const trips = [drive(simulator, [9, 2, 1]), drive(simulator, [3, 2, -2])];
  expect(trips.map(({ status }) => status)).toEqual(['succeeded', 'succeeded']);
  for (const { trail } of trips) expectSoundDriving(world, trail);
  expect(drive(new Simulator(twoRooms(0.6), settings), [9, 2]).status).toBe('aborted');
});

test.each([10, 25, 35, 45, 70])('it passes a 0.95 m door in a wall that runs %i° off the grid', (degrees) => {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const grid = { width: 200, height: 200, resolutionM: 0.05, origin: { x: -5, y: -5, yaw: 0 } };
  const cells = new Int8Array(200 * 200).map((_, cell) => {
    const { x, y } = cellCentre(grid, cell);
    return Math.abs(x * cos + y * sin) < 0.15 && Math.abs(y * cos - x * sin) > 0.475 ? 100 : 0;
  });
  const world = { grid: solidify({ ...grid, cells }), start: { x: -3, y: -2, yaw: 0 }, warnings: [] };
  const { status, trail } = drive(new Simulator(world, settings), [3, 2]);
  expect(status).toBe('succeeded');
  expectSoundDriving(world, trail);
});

test('it drives into a bay too narrow to turn in, and cannot get out', () => {
  const bay = (widthM) =>
    worldOf(
      [
        [1, 1, 5, 6],
        [6, 3.5, 3, widthM],
      ],
      [3, 4],
    );
  const statuses = (widthM) => {
    const simulator = new Simulator(bay(widthM), settings);
    return [drive(simulator, [8, 4.1, 0]), drive(simulator, [3, 4])].map(({ status }) => status);
  };
  expect(statuses(1.2)).toEqual(['succeeded', 'aborted']);
  expect(statuses(1.5)).toEqual(['succeeded', 'succeeded']);
  const facingOut = drive(new Simulator(bay(1.2), settings), [8, 4.1, Math.PI]);
  expect(facingOut).toMatchObject({ status: 'aborted', detail: 'no room to turn at the goal' });
});

test.each([1, 2, 3])('goals replaced and cancelled at any moment (seed %i) never wedge it in the door', (seed) => {
  const world = twoRooms(0.9);
  const simulator = new Simulator(world, settings);
  const random = new Random(seed);
  const trail = [];
  for (let i = 0; i < 40; i++) {
    const otherRoom = [simulator.pose.x < 6.15 ? 9 : 3, random.between(2, 6)];
    trail.push(...drive(simulator, otherRoom, random.between(1, 6)).trail);
    if (random.next() < 0.3) simulator.cancel();
    trail.push(...run(simulator, 1).trail);
  }
  expect(trail.filter((pose, i) => i > 0 && pose.x < 6.15 !== trail[i - 1].x < 6.15).length).toBeGreaterThan(8);
  expectSoundDriving(world, trail);
  expect(drive(simulator, [3, 2]).status).toBe('succeeded');
});

test('set down askew in the door, it drives out forwards', () => {
  const { status, trail } = drive(new Simulator(twoRooms(0.9, [6.12, 4.43, 0.07]), settings), [3, 2]);
  expect([status, trail.some(({ x }) => x > 6.5)]).toEqual(['succeeded', true]);
});

test('the body itself stops short of a wall, driving or turning', () => {
  const world = twoRooms(0.9);
  const body = new Body({ x: 3, y: 1.4, yaw: 0 }, world.grid, settings.robot, settings.sim);
  expect(body.turnBy(1, 1)).toBeGreaterThanOrEqual(0);
  expect(body.driveTowards({ x: 9, y: 1.4 }, 6)).toBeGreaterThanOrEqual(0);
  expect(body.pose.x).toBeGreaterThan(5.35);
  expect(touchesWall(world.grid, HUSKY, body.pose)).toBe(false);
});

test('coverage counts the floor that this body can reach', () => {
  const reaches = (world, point) => sweepableCells(world.grid, world.start, settings)[cellAt(world.grid, point)] === 1;
  expect([0.9, 0.6].map((doorM) => reaches(twoRooms(doorM), { x: 9, y: 2 }))).toEqual([true, false]);
  // Wide enough all the way, but with no room to turn the corner.
  const elbow = [
    [1, 1, 4, 4],
    [5, 2, 4, 0.8],
    [8.2, 2, 0.8, 6],
  ];
  expect([2.4, 7].map((y) => reaches(worldOf(elbow, [3, 3]), { x: y > 3 ? 8.6 : 7, y }))).toEqual([true, false]);
});

test('a start at which the outline overlaps a wall is refused', () => {
  expect(() => loadWorld(settingsOf({ robot: { footprint: HUSKY }, sim: { start: [1.4, 36] } }))).toThrow(
    /robot.footprint overlaps it.*Try \[/,
  );
});
