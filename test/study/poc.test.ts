import { describe, expect, test } from 'vitest';
import { entropy } from '../../src/entropy/entropy.ts';
import { distanceM } from '../../src/grid/geometry.ts';
import { cellAt, cellCentre, unknownGrid } from '../../src/grid/grid.ts';
import { reproject } from '../../src/grid/reproject.ts';
import { paintCanvas } from '../../src/planner/canvas.ts';
import { paperUtility } from '../../src/planner/strategies/paper.ts';
import { surveyTerrain } from '../../src/planner/terrain.ts';
import { valuationOf } from '../../src/planner/valuation.ts';
import { exactViewer } from '../../src/planner/views/beam-view.ts';
import { settingsFromOverrides } from '../../src/settings/mission-file.ts';
import { plannerSettings } from '../../src/settings/settings.ts';
import { explore, IdealRobot } from '../../src/study/poc/explore.ts';
import { NoisyMap } from '../../src/study/poc/noisy-map.ts';
import { createWorld } from '../../src/study/poc/world.ts';

const small = {
  world: { size: [5, 7], obstacles: 1, seed: 4 },
  start: { x: 1, y: 1 },
  radiusM: 0.8,
  noise: 0,
  entropy: { family: 'shannon' },
  minPathM: 0.3,
  negligibleNats: 1e-6,
};
const world = createWorld(small.world);

/** Every frontier's utility, from the planner's own frontier rule, disc and utility, with a wall round the world. */
function plainUtilities({ map: { grid }, cell: robotCell }, poc) {
  const wall = { width: grid.width + 40, height: grid.height + 40, origin: { x: -2, y: -2, yaw: 0 } };
  const walled = unknownGrid({ ...grid, ...wall });
  reproject(grid.cells, grid, walled.cells.fill(100), walled);
  const overrides = ['sensor.model=disc', `sensor.range=${poc.radiusM}`, 'planner.freeBelow=0.02'];
  const settings = { ...plannerSettings(settingsFromOverrides(overrides)), entropy: poc.entropy };
  const canvas = paintCanvas(walled, null);
  const viewFrom = exactViewer({ canvas, settings, valuation: valuationOf(canvas, { settings, zones: [] }) });
  const utilities = new Map();
  for (const cell of surveyTerrain(canvas, settings, []).gradientCells) {
    const [place, { gainNats }] = [cellCentre(canvas, cell), viewFrom(cell)];
    const utility = paperUtility(gainNats, distanceM(cellCentre(grid, robotCell), place), poc.minPathM);
    if (gainNats >= poc.negligibleNats) utilities.set(cellAt(grid, place), utility);
  }
  return utilities;
}

test.each([
  [0, { family: 'shannon' }],
  [1, { family: 'renyi', gamma: 1000 }],
  [2, { family: 'behavioral', alpha: 0.2 }],
  [2, { family: 'behavioral', alpha: 10 }],
])("the fast search chooses as the planner's own pieces do, to the end (σ = %i, %o)", (noise, spec) => {
  const settings = { ...small, noise, entropy: spec };
  const robot = new IdealRobot(world, settings);
  let decisions = 0;
  for (let goal = robot.choose(); goal !== null; goal = robot.choose(), decisions++) {
    const utilities = plainUtilities(robot, settings);
    // The two sum in different orders, so they may break an exact tie differently.
    expect(utilities.get(goal)).toBeCloseTo(Math.max(...utilities.values()), 9);
    robot.driveTo(goal);
  }
  expect(plainUtilities(robot, settings).size).toBe(0);
  expect(decisions).toBeGreaterThan(15);
});

test("the world is the paper's: 300 by 500 cells, with its noise in each quadrant", () => {
  const { truth, prior } = createWorld({ size: [30, 50], obstacles: 24, seed: 1 });
  expect([truth.width, truth.height, new Set(truth.cells)]).toEqual([300, 500, new Set([0, 100])]);
  const worst = { bottomLeft: 0, bottomRight: 0, topLeft: 0, topRight: 0 };
  truth.cells.forEach((value, cell) => {
    const quadrant = (cell < 250 * 300 ? 'bottom' : 'top') + (cell % 300 < 150 ? 'Left' : 'Right');
    worst[quadrant] = Math.max(worst[quadrant], value === 0 ? prior.cells[cell] : 100 - prior.cells[cell]);
  });
  expect(worst).toEqual({ topLeft: 5, topRight: 50, bottomRight: 15, bottomLeft: 25 });
});

describe('a look', () => {
  const last = world.prior.cells.length - 1;

  test.each([
    [0, 50],
    [1, 35],
    [2, 15],
  ])('at σ = %i moves a cell towards the truth by up to %i', (noise, most) => {
    const map = new NoisyMap(world, noise, 1);
    map.look(0, last);
    const moves = map.grid.cells.map((value, i) => (value - world.prior.cells[i]) * (world.truth.cells[i] ? 1 : -1));
    expect([Math.min(...moves), Math.max(...moves)]).toEqual([0, most]);
  });

  test('draws the same numbers in whatever order the cells are seen', () => {
    const [one, other] = [new NoisyMap(world, 2, 1), new NoisyMap(world, 2, 1)];
    one.look(0, last);
    one.look(1000, last);
    other.look(1000, last);
    other.look(1000, last);
    other.look(0, 999);
    expect(one.grid.cells).toEqual(other.grid.cells);
  });

  test('is counted in the entropy removed and the area known', () => {
    const map = new NoisyMap(world, 2, 1);
    map.look(500, 3000);
    const nats = (cells) => cells.reduce((sum, v) => sum + entropy([v / 100, 1 - v / 100], { family: 'shannon' }), 0);
    const uncertain = (cells) => cells.filter((value) => value % 100 !== 0).length;
    expect(map.entropyRemoved).toBeCloseTo(1 - nats(map.grid.cells) / nats(world.prior.cells), 9);
    expect(map.areaKnown).toBeCloseTo(1 - uncertain(map.grid.cells) / uncertain(world.prior.cells), 9);
  });
});

test('the robot senses on its way, and counts the distance', () => {
  const robot = new IdealRobot(world, small);
  const { grid } = robot.map;
  robot.driveTo(cellAt(grid, { x: 1, y: 6 }));
  expect(robot.distanceM).toBeCloseTo(5, 9);
  for (let y = 1; y <= 6; y += 0.1) {
    const cell = cellAt(grid, { x: 1.5, y });
    expect(grid.cells[cell]).toBe(world.truth.cells[cell]);
  }
});

test('a trial ends at its marks, or misses them when the gain is negligible', () => {
  const whole = explore(world, { ...small, radiusM: 2 });
  expect(whole.end_reason).toBe('marks-reached');
  expect(whole.iterations).toBe(Math.max(whole.entropy_99_iterations, whole.area_99_iterations));
  expect(Math.min(whole.entropy_removed, whole.area_known)).toBeGreaterThanOrEqual(0.99);

  const cut = explore(world, { ...small, negligibleNats: 40 });
  expect(cut).toMatchObject({ end_reason: 'negligible-gain', entropy_99_iterations: null, area_99_distance_m: null });
});
