import { describe, expect, test } from 'vitest';
import { distanceM, wrapRad } from '../../src/grid/geometry.ts';
import { SimRobot } from '../../src/sim/sim-robot.ts';
import { explore, leastClearanceM, OFFICE, worldOf } from '../support/worlds.ts';

const office = worldOf(OFFICE, [2, 7]);
const STRATEGIES = ['adaptive', 'paper', 'nearest', 'explore-lite'];

test.each(STRATEGIES)('%s gives up on a window that only the laser passes, and says so', async (strategy) => {
  const boxes = [
    [1, 1, 5, 5],
    [6, 3.3, 0.2, 0.3],
    [6.2, 1, 12, 5],
  ];
  const world = worldOf(boxes, [3, 3.5]);
  const { summary, of } = await explore(world, { strategy, sensor: { range: 6 } });
  expect(summary).toMatchObject({ endReason: 'unreachable', home: 'reached' });
  expect(summary.endDetail).toMatch(/left: \d+ frontier/);
  expect(of('goal').length).toBeLessThan(25);
  expect(leastClearanceM(world.grid, of('pose'))).toBeGreaterThan(0.199);
});

describe('a 90° sensor', () => {
  const sensor = { range: 4, beams: 90, fov: 90 };

  test.each(['adaptive', 'paper'])('%s explores with it and touches nothing', async (strategy) => {
    const { summary, of } = await explore(office, { strategy, sensor });
    expect(summary.coverage).toBeGreaterThan(0.95);
    expect(summary.endReason).not.toBe('time-limit');
    expect(leastClearanceM(office.grid, of('pose'))).toBeGreaterThan(0.199);
  });

  test('each goal down a corridor faces the unknown end', async () => {
    const { of } = await explore(worldOf([[1, 1, 24, 1.2]], [24.5, 1.6, Math.PI]), { sensor, strategy: 'nearest' });
    const along = of('goal').filter(({ purpose, x }) => purpose === 'frontier' && x > 5 && x < 21);
    expect(along.length).toBeGreaterThan(2);
    for (const { yaw } of along) expect(Math.abs(wrapRad(yaw - Math.PI))).toBeLessThan(1.2);
  });

  test('a robot that starts facing a wall turns to look before giving up', async () => {
    const { summary, of } = await explore(worldOf(OFFICE, [1.25, 7, Math.PI]), { sensor });
    expect(Math.abs(of('goal')[0].yaw)).toBeLessThan(2);
    const lastLook = of('goal').slice(-6, -1);
    expect(lastLook.map(({ purpose }) => purpose)).toEqual(Array(5).fill('probe'));
    expect(new Set(lastLook.map(({ yaw }) => Math.floor((2 * yaw) / Math.PI))).size).toBe(4);
    expect(summary.coverage).toBeGreaterThan(0.95);
  });
});

describe('a navigator whose success is false', () => {
  test('at once and without moving: the mission ends, with few goals and no claim to have explored', async () => {
    class Robot extends SimRobot {
      navigate({ goalId }) {
        this.report$.next({ type: 'outcome', goalId, status: 'succeeded' });
      }
    }
    const { summary, of } = await explore(office, {}, { Robot });
    expect(['fault', 'unreachable']).toContain(summary.endReason);
    expect(of('goal').length).toBeLessThan(50);
  });

  test.each([0.9, 2])('%s m short of each goal: exploring goes on, and ends', async (radiusM) => {
    class Robot extends SimRobot {
      navigate(goal) {
        super.navigate({ ...goal, radiusM });
      }
    }
    const { summary, of } = await explore(office, {}, { Robot });
    expect(summary.coverage).toBeGreaterThan(0.85);
    expect(summary.endReason).not.toBe('time-limit');
    expect(of('goal').length).toBeLessThan(100);
  });
});

test('a navigator that takes a goal and never moves is timed out', async () => {
  class Robot extends SimRobot {
    navigate(goal) {
      if (goal.goalId > 1) super.navigate(goal);
    }
  }
  const { summary, of } = await explore(office, { strategy: 'paper' }, { Robot });
  expect(of('cancel')[0]).toMatchObject({ goalId: 1, reason: 'stalled', timeS: 40 });
  expect(summary.coverage).toBeGreaterThan(0.95);
});

test.each(['adaptive', 'paper'])('%s does not pace between the two equal ends of a corridor', async (strategy) => {
  const { summary, of } = await explore(worldOf([[1, 1, 40, 2]], [21, 2]), { strategy, returnHome: false });
  const xs = of('pose').map(({ x }) => x);
  let [turns, furthest, direction] = [0, xs[0], 0];
  for (const x of xs) {
    if ((x - furthest) * direction > 0) furthest = x;
    else if (Math.abs(x - furthest) > 1)
      [turns, furthest, direction] = [turns + Math.abs(direction), x, Math.sign(x - furthest)];
  }
  expect(turns).toBe(1);
  expect(summary.coverage).toBeGreaterThan(0.99);
});

describe('the only corridor, blocked for a minute', () => {
  const boxes = [
    [12, 1, 3, 6],
    [15, 3, 14, 1.6],
    [29, 1, 6, 6],
  ];
  const across = (x) => [
    [x, 2],
    [x + 0.4, 2],
    [x + 0.4, 6],
    [x, 6],
  ];

  test.each(STRATEGIES)('%s goes back to look, and explores beyond it', async (strategy) => {
    const sim = { blockages: [{ polygon: across(19.5), from: 4, until: 64 }] };
    const { summary, of } = await explore(worldOf(boxes, [15.5, 3.8]), {
      strategy,
      sim,
      sensor: { range: 8 },
      robot: { radius: 0.2, speed: 0.5 },
    });
    expect(of('pose').find(({ x }) => x > 20).timeS).toBeGreaterThan(64);
    expect(summary.coverage).toBeGreaterThan(0.98);
  });

  test('by something that only the navigator sees: goals are retried, and not in a rush', async () => {
    class Robot extends SimRobot {
      navigate(goal) {
        if (this.simulator.timeS > 60) super.navigate(goal);
        else this.report$.next({ type: 'outcome', goalId: goal.goalId, status: 'aborted' });
      }
    }
    const { summary, of } = await explore(worldOf([[1, 1, 20, 1]], [1.5, 1.5]), { strategy: 'nearest' }, { Robot });
    expect(of('goal').filter(({ timeS }) => timeS <= 60).length).toBeLessThan(12);
    expect(summary.coverage).toBeGreaterThan(0.99);
  });
});

describe('going home', () => {
  const homeAt = (timeS) => (event, run) => {
    if (event.type === 'tick' && event.timeS === timeS) void run.command({ name: 'home' }, 'api');
  };

  test('outlasts a late result of the cancelled goal', async () => {
    class Robot extends SimRobot {
      navigate(goal) {
        super.navigate(goal);
        this.report$.next({ type: 'outcome', goalId: goal.goalId - 1, status: 'succeeded' });
      }
    }
    const { summary, of } = await explore(office, {}, { Robot, onEvent: homeAt(15) });
    expect(of('goal').filter(({ purpose }) => purpose === 'home')).toHaveLength(1);
    expect(summary).toMatchObject({ endReason: 'operator-stop', home: 'reached' });
    expect(distanceM(of('pose').at(-1), office.start)).toBeLessThanOrEqual(0.41);
  });

  const polygon = [
    [4, 0],
    [4.4, 0],
    [4.4, 4],
    [4, 4],
  ];
  const corridor = worldOf([[1, 1, 30, 1.6]], [2, 1.8]);

  test('waits out a blockage', async () => {
    const sim = { blockages: [{ polygon, from: 10, until: 80 }] };
    const { summary } = await explore(corridor, { sim }, { onEvent: homeAt(15) });
    expect(summary.home).toBe('reached');
    expect(summary.outcomes.aborted).toBeGreaterThan(0);
  });

  test('is reported when it cannot be done', async () => {
    const sim = { blockages: [{ polygon, from: 10, until: 9000 }] };
    const { summary } = await explore(corridor, { sim }, { onEvent: homeAt(15) });
    expect(summary).toMatchObject({ home: 'unreachable', endDetail: expect.stringContaining('the way home failed') });
  });

  test.each(STRATEGIES)('%s starts in time to arrive before the limit, and not much sooner', async (strategy) => {
    const { summary } = await explore(worldOf([[1, 1, 150, 2]], [2, 2]), { strategy, duration: 120 });
    expect(summary).toMatchObject({ endReason: 'time-limit', home: 'reached' });
    expect(summary.durationS).toBeGreaterThan(85);
    expect(summary.durationS).toBeLessThan(120);
  });
});
