import { describe, expect, test } from 'vitest';
import { distanceM } from '../../src/grid/geometry.ts';
import { cellCentre, unknownGrid } from '../../src/grid/grid.ts';
import { hash32 } from '../../src/grid/random.ts';
import { reproject } from '../../src/grid/reproject.ts';
import { SimRobot } from '../../src/sim/sim-robot.ts';
import { explore, OFFICE, worldOf } from '../support/worlds.ts';

const office = worldOf(OFFICE, [2, 7]);

/** A robot whose maps pass through `distort(grid, simulator)` on their way out. */
function withMaps(distort) {
  return class extends SimRobot {
    constructor(simulator, speed) {
      super(simulator, speed);
      const send = this.map$.next.bind(this.map$);
      this.map$.next = ({ grid }) => send({ grid: distort(grid, simulator) });
    }
  };
}

const withCells = (change) =>
  withMaps((grid, simulator) => ({
    ...grid,
    cells: grid.cells.map((value, cell) => change(value, cellCentre(grid, cell), simulator)),
  }));

describe('free cells that are never 0, and thinly seen ones near 50', () => {
  // As Cartographer gives: a noisy floor, and values that leave 50 slowly.
  const Robot = withCells((value, { x, y }) => {
    if (value < 0) return value;
    const noise = hash32(Math.round(x * 20), Math.round(y * 20)) % 5;
    return value > 25 && value < 50 ? 46 + noise : Math.min(97, Math.max(value, 6 + noise));
  });

  test.each([
    ['adaptive', 'auto'],
    ['paper', 'auto'],
    ['adaptive', 'off'],
  ])('%s with confidence %s explores, and ends at α = 0.2', async (strategy, confidence) => {
    const { summary } = await explore(
      office,
      { strategy, confidence, entropy: { alpha: 0.2 }, duration: '2h' },
      { Robot },
    );
    expect(summary.coverage).toBeGreaterThan(0.98);
    expect(['explored', 'negligible-gain', 'unreachable']).toContain(summary.endReason);
    expect(summary.home).toBe('reached');
  });
});

describe('a bad start', () => {
  const nearStart = (point) => distanceM(point, office.start) < 0.7;
  const cases = {
    'in an unknown cell': [office, withCells((value, point) => (nearStart(point) ? -1 : value))],
    'in a cell drawn as an obstacle': [
      office,
      withCells((value, point) => (distanceM(point, office.start) < 0.12 ? 100 : value)),
    ],
    'hard against a wall': [worldOf(OFFICE, [2, 6.06]), SimRobot],
    'in a corner': [worldOf(OFFICE, [1.05, 7.92]), SimRobot],
    'off the map': [
      office,
      withMaps((grid) => {
        const cropped = unknownGrid({ ...grid, origin: { ...grid.origin, x: 3 } });
        reproject(grid.cells, grid, cropped.cells, cropped);
        return cropped;
      }),
    ],
  };

  test.each(Object.keys(cases))('%s', async (name) => {
    const [world, Robot] = cases[name];
    const { summary, of } = await explore(world, {}, { Robot });
    expect(of('goal')[0].purpose).toBe('frontier');
    expect(summary.coverage).toBeGreaterThan(0.95);
    expect(summary.home).toBe('reached');
  });
});

describe('a first map that is empty or a tiny bubble', () => {
  test('an empty map from a SLAM that waits for motion gets the robot turning', async () => {
    const { summary, of } = await explore(office, { sim: { mapOnMotion: true } });
    expect(of('decision')[0].verdict).toBe('no-footing');
    expect(of('goal')[0].purpose).toBe('probe');
    expect(summary.coverage).toBeGreaterThan(0.95);
  });

  test('a bubble that only driving will grow gets the robot driving', async () => {
    let moved = false;
    const Robot = withCells((value, point, { pose }) => {
      moved ||= distanceM(pose, office.start) > 0.5;
      return moved || distanceM(point, office.start) < 0.3 ? value : -1;
    });
    const { summary } = await explore(office, {}, { Robot });
    expect(summary.coverage).toBeGreaterThan(0.95);
  });

  test('a map that never grows is a fault, not a success', async () => {
    const { summary } = await explore(office, {}, { Robot: withCells(() => -1) });
    expect(summary).toMatchObject({ endReason: 'fault', endDetail: expect.stringContaining('no ground') });
  });

  test('a slow SLAM is waited for at the end of a corridor', async () => {
    const { summary } = await explore(worldOf([[1, 1, 30, 1.4]], [2, 1.7]), { sim: { mapPeriod: 7 } });
    expect(summary.coverage).toBeGreaterThan(0.99);
  });
});

describe('open ground', () => {
  const field = worldOf([[1, 1, 20, 20]], [11, 11]);

  test.each(['adaptive', 'paper', 'nearest', 'explore-lite'])(
    '%s leaves the middle of a ring of frontier',
    async (strategy) => {
      const { summary } = await explore(field, { strategy });
      expect(summary.coverage).toBeGreaterThan(0.95);
      expect(summary.endReason).not.toBe('time-limit');
    },
  );

  test('where beams without a return clear nothing, the robot drives until it finds something to map', async () => {
    const { summary, of } = await explore(field, { sim: { clearOnMiss: false }, duration: '1h' });
    expect(of('decision')[0].verdict).toBe('no-footing');
    // Only ground between the robot and a wall can ever be cleared, so the most it can do is map every wall.
    for (const axis of ['x', 'y']) {
      expect(Math.min(...of('pose').map((pose) => pose[axis]))).toBeLessThan(3);
      expect(Math.max(...of('pose').map((pose) => pose[axis]))).toBeGreaterThan(19);
    }
    expect(summary.areaM2).toBeGreaterThan(190);
    expect(summary).toMatchObject({ endReason: 'unreachable', home: 'reached' });
  });
});

test('free space that runs to the edge of a growing map is a frontier', async () => {
  // The map reaches only 2 m past the robot, and has no unknown cell to the east.
  let widthM = 0;
  const Robot = withMaps((grid, { pose }) => {
    widthM = Math.max(widthM, pose.x + 2);
    const cropped = unknownGrid({ ...grid, width: Math.min(grid.width, Math.round(widthM / grid.resolutionM)) });
    reproject(grid.cells, grid, cropped.cells, cropped);
    return cropped;
  });
  const { summary } = await explore(
    worldOf([[1, 1, 25, 2]], [2, 2]),
    { sim: { mapper: 'trinary' }, confidence: 'off' },
    { Robot },
  );
  expect(summary.coverage).toBeGreaterThan(0.99);
});

describe('a map that is redrawn in mid-goal', () => {
  test('a loop closure decides again at once, and the jump is not counted as driving', async () => {
    const shiftM = (simulator) => (simulator.timeS > 4 ? 3 : 0);
    class Robot extends withMaps((grid, simulator) => ({
      ...grid,
      origin: { ...grid.origin, y: grid.origin.y + shiftM(simulator) },
    })) {
      constructor(simulator, speed) {
        super(simulator, speed);
        const send = this.pose$.next.bind(this.pose$);
        this.pose$.next = (pose) => send({ ...pose, y: pose.y + shiftM(simulator) });
      }
      navigate(goal) {
        super.navigate({ ...goal, y: goal.y - shiftM(this.simulator) });
      }
    }
    const { summary, of } = await explore(
      office,
      { strategy: 'paper', returnHome: false, robot: { radius: 0.2, speed: 0.5 } },
      { Robot },
    );
    expect(of('decision').find(({ trigger }) => trigger === 'map-moved').timeS).toBe(4.25);
    expect(of('tick').find(({ timeS }) => timeS === 8).distanceM).toBeLessThanOrEqual(4);
    expect(summary.coverage).toBeGreaterThan(0.95);
  });

  test('so does a change of resolution', async () => {
    const Robot = withMaps((grid, { timeS }) => {
      if (timeS < 6) return grid;
      const finer = unknownGrid({
        ...grid,
        width: grid.width * 2,
        height: grid.height * 2,
        resolutionM: grid.resolutionM / 2,
      });
      reproject(grid.cells, grid, finer.cells, finer);
      return finer;
    });
    const { summary, of } = await explore(office, { strategy: 'paper', robot: { radius: 0.2, speed: 0.5 } }, { Robot });
    expect(of('decision').find(({ trigger }) => trigger === 'map-moved').timeS).toBe(6.75);
    expect(summary.coverage).toBeGreaterThan(0.95);
    expect(summary.home).toBe('reached');
  });
});

describe('a narrow, short sensor that clears nothing without a return', () => {
  const keys = { sensor: { fov: 87, range: 3, beams: 90 }, sim: { mapper: 'trinary', clearOnMiss: false } };
  const hall = [1, 1, 16, 11];

  test.each([
    [
      'a hall',
      [hall],
      [
        [1, 6.5],
        [17, 6.5],
        [9, 1],
        [9, 12],
      ],
    ],
    [
      'a hall with a wing',
      [hall, [17, 1, 9, 6]],
      [
        [1, 6.5],
        [9, 12],
        [17, 10],
        [26, 4],
        [21, 7],
      ],
    ],
  ])('follows the walls round %s, and says what it cannot map', async (_name, boxes, walls) => {
    const { summary, of, run } = await explore(worldOf(boxes, [8, 6]), keys);
    const { grid } = run.fold.known;
    const mapped = [...grid.cells.keys()]
      .filter((cell) => grid.cells[cell] === 100)
      .map((cell) => cellCentre(grid, cell));
    for (const [x, y] of walls)
      expect(
        mapped.some((point) => distanceM(point, { x, y }) < 0.3),
        `${x}, ${y}`,
      ).toBe(true);
    expect(summary).toMatchObject({
      home: 'reached',
      endDetail: expect.stringContaining('over 3 m from a wall cannot be mapped'),
    });
    expect(of('goal').length).toBeLessThan(200);
  });
});
