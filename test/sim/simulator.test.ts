import { describe, expect, test } from 'vitest';
import { distanceM } from '../../src/grid/geometry.ts';
import { cellAt } from '../../src/grid/grid.ts';
import { sweepableCells } from '../../src/sim/floor.ts';
import { Simulator } from '../../src/sim/simulator.ts';
import { loadWorld } from '../../src/sim/world.ts';
import { leastClearanceM, OFFICE, settingsOf, worldOf } from '../support/worlds.ts';

const office = worldOf(OFFICE, [21, 7]);

function drive(simulator, [x, y], onStep = (_) => {}) {
  simulator.navigate({ goalId: 1, x, y, yaw: 1, radiusM: 0.2 });
  for (let step = 0; step < 2000; step++) {
    const result = simulator.step();
    onStep(result);
    if (result.outcome) return result.outcome.status;
  }
  return 'still driving';
}

test('the robot finds its way into an unseen room, within its limits and clear of the walls', () => {
  const simulator = new Simulator(office, settingsOf({ robot: { radius: 0.3, speed: 0.5 } }));
  const poses = [simulator.pose];
  expect(drive(simulator, [10, 2], () => poses.push(simulator.pose))).toBe('succeeded');
  expect(distanceM(simulator.pose, { x: 10, y: 2 })).toBeLessThanOrEqual(0.2);
  expect(Math.abs(simulator.pose.yaw - 1)).toBeLessThanOrEqual(0.25);
  expect(Math.max(...poses.slice(1).map((pose, i) => distanceM(pose, poses[i])))).toBeLessThanOrEqual(0.125 + 1e-9);
  expect(leastClearanceM(office.grid, poses)).toBeGreaterThan(0.299);
});

test('a goal inside the rock, or past a door too narrow, is aborted', () => {
  expect(drive(new Simulator(office, settingsOf()), [19, 3])).toBe('aborted');
  expect(drive(new Simulator(office, settingsOf({ robot: { radius: 0.7 } })), [20, 12])).toBe('aborted');
});

test.each(['graded', 'trinary'])('the %s map grows, shifts its origin, and reports every changed cell', (mapper) => {
  const simulator = new Simulator(office, settingsOf({ sim: { mapper } }));
  simulator.recycleMaps();
  const first = simulator.map;
  let copy = first.cells.slice();
  drive(simulator, [3, 7], ({ map }) => {
    if (!map) return;
    const { grid, changed } = map;
    if (!changed) copy = grid.cells.slice();
    for (let row = changed?.row ?? 0; changed && row < changed.row + changed.height; row++) {
      const from = row * grid.width + changed.col;
      copy.set(grid.cells.subarray(from, from + changed.width), from);
    }
    expect(Buffer.from(copy).equals(Buffer.from(grid.cells))).toBe(true);
  });
  expect(simulator.map.width).toBeGreaterThan(first.width);
  expect(simulator.map.origin.x).toBeLessThan(first.origin.x - 10);
  expect(new Set(simulator.map.cells).size > 3).toBe(mapper === 'graded');
});

test('coverage is the share of the sweepable cells that the map shows as free', () => {
  const settings = settingsOf();
  const simulator = new Simulator(office, settings);
  const sweepable = sweepableCells(office.grid, office.start, settings);
  const shown = (cell) => {
    const { width, origin, resolutionM } = office.grid;
    const at = {
      x: origin.x + ((cell % width) + 0.5) * resolutionM,
      y: origin.y + (Math.floor(cell / width) + 0.5) * resolutionM,
    };
    return simulator.map.cells[cellAt(simulator.map, at)];
  };
  const cells = [...sweepable.keys()].filter((cell) => sweepable[cell]);
  expect(cells.length / 100).toBeCloseTo(
    OFFICE.reduce((area, box) => area + box[2] * box[3], 0),
    -0.5,
  );
  expect(simulator.truth().coverage).toBeCloseTo(
    cells.filter((cell) => shown(cell) >= 0 && shown(cell) < 40).length / cells.length,
    4,
  );
});

describe.each(['urban', 'tunnel', 'cave'])('the %s world', (world) => {
  test.each([1, 2, 3])('of seed %i is large, and all of it can be reached', (seed) => {
    const settings = settingsOf({ seed, robot: { radius: 0.4 }, sim: { world } });
    const { grid, start } = loadWorld(settings);
    const sweptCells = sweepableCells(grid, start, settings).reduce((sum, swept) => sum + swept, 0);
    expect(sweptCells / 100).toBeGreaterThan(2500);
    expect(sweptCells / grid.cells.reduce((sum, value) => sum + Number(value === 0), 0)).toBeGreaterThan(0.98);
  });

  test('is the same for one seed, and another for the next', () => {
    const cells = (seed) => Buffer.from(loadWorld(settingsOf({ seed, sim: { world } })).grid.cells.buffer);
    expect([cells(1).equals(cells(1)), cells(1).equals(cells(2))]).toEqual([true, false]);
  });
});

test('a start in a wall is refused, with one that would do', () => {
  expect(() => loadWorld(settingsOf({ sim: { start: [0.2, 0.2] } }))).toThrow(
    /sim.start \[0.2, 0.2\] is in a wall.*Try \[/,
  );
});
