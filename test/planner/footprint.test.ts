import { describe, expect, test } from 'vitest';
import { circumscribedRadiusM, halfWidthM, inscribedRadiusM } from '../../src/grid/outline.ts';
import { decide, planRoutes } from '../../src/planner/decide.ts';
import { STRATEGIES } from '../../src/planner/types.ts';
import { HUSKY, paintedGrid, requestAt, winner } from './support.ts';

const husky = (strategy = 'adaptive') => ({ strategy, robot: { footprint: HUSKY } });
const on = (grid, request) => decide({ grid, looks: null }, request);

/** A closed room, and east of x = 7 a gap of this width in its wall, that leads on for `depthM` between walls. */
const roomWithGap = (widthM, depthM, beyond = []) =>
  paintedGrid(20, 10, [[1, 1, 6 + depthM, 8, 100], [1.1, 1.1, 5.9, 7.8, 0], [7, 4.5, depthM, widthM, 0], ...beyond]);
const nextRoom = [[7.1, 1, 4, 8, 0]];

test('an outline is measured from the point that it turns about', () => {
  const offCentre = HUSKY.map(([x, y]) => [x + 0.3, y]);
  expect([halfWidthM, inscribedRadiusM, circumscribedRadiusM].map((measure) => measure(offCentre))).toEqual([
    0.33,
    expect.closeTo(0.2),
    expect.closeTo(Math.hypot(0.8, 0.33)),
  ]);
});

describe.each(STRATEGIES)('a Husky under %s', (strategy) => {
  const request = requestAt([3, 3], husky(strategy));

  test('plans through a 0.9 m door, and not through a 0.6 m one', () => {
    expect(winner(on(roomWithGap(0.9, 0.1, nextRoom), request)).x).toBeGreaterThan(7.7);
    const { candidates } = on(roomWithGap(0.6, 0.1, nextRoom), request);
    expect(candidates.length).toBeGreaterThan(0);
    expect(candidates.filter(({ x, excluded }) => x > 6.7 && !excluded)).toEqual([]);
  });

  test('looks into a 1.2 m bay from its mouth, and drives into a 1.6 m one', () => {
    const { x, y, yaw } = winner(on(roomWithGap(1.2, 4), request));
    expect(x).toBeGreaterThan(5.5);
    expect(x).toBeLessThan(6.7);
    expect(Math.abs(y - 5.1)).toBeLessThan(0.5);
    expect(Math.abs(yaw)).toBeLessThan(0.3);
    expect(winner(on(roomWithGap(1.6, 4), request)).x).toBeGreaterThan(9);
  });
});

test('what only a tight spot would show is left as out of reach', () => {
  const bayWithSideRoom = roomWithGap(1.2, 4, [
    [11, 4, 0.1, 2, 100],
    [9.5, 5.7, 1.2, 3.3, -1],
  ]);
  const avoided = [{ x: 6.5, y: 5, radiusM: 1, why: 'visited' }];
  const looks = new Uint8Array(bayWithSideRoom.cells.length);
  const decision = decide({ grid: bayWithSideRoom, looks }, requestAt([6, 5], husky(), { avoided }));
  expect(decision).toMatchObject({ verdict: 'unreachable', chosen: null });
  expect(decision.candidates.filter(({ x }) => x > 7).map(({ excluded }) => excluded)).toContain('unreachable');
});

describe('the goal in hand', () => {
  const grid = roomWithGap(1.2, 4, [
    [3, 6, 2, 2, 100],
    [3.1, 6.1, 1.8, 1.8, 0],
  ]);
  const withGoal = (x, y, keys) => requestAt([3, 3], keys, { current: { x, y, yaw: 0 } });

  test.each([
    ['stands in the open', 5, 3, {}, true],
    ['is 5 cm from a wall', 10.95, 4.55, {}, false],
    ['is walled in', 4, 7, {}, false],
    ['is in a bay that a round robot can turn in', 10.95, 5.05, {}, true],
    ['is in a bay that a Husky cannot turn in', 10.95, 5.05, husky(), false],
  ])('%s', (_, x, y, keys, fits) => {
    const request = withGoal(x, y, keys);
    expect(planRoutes({ grid, looks: null }, request).goalFits).toBe(fits);
    if (!fits) expect(on(grid, request).keepsGoal).toBe(false);
  });
});
