import { describe, expect, test } from 'vitest';
import { decide, planRoutes } from '../../src/planner/decide.ts';
import { describeTerms } from '../../src/planner/terms.ts';
import { STRATEGIES } from '../../src/planner/types.ts';
import { box, corridor, paintedGrid, requestAt, winner } from './support.ts';

const map = { grid: corridor, looks: null };
const boundary = (...corners) => ({ id: 'b', kind: 'boundary', polygon: box(...corners) });
const eastWing = boundary(18, 0, 12, 10);
const barrier = { id: 'k', kind: 'keep-out', polygon: box(12, 0, 1, 10) };

describe.each(STRATEGIES)('%s, outside every boundary,', (strategy) => {
  const from = (zones, on = map) => decide(on, requestAt([6, 5], { strategy }, { zones }));

  test('drives in past a nearer frontier', () => {
    expect(winner(from([eastWing])).x).toBeGreaterThan(25);
  });

  test('explores towards one that no mapped way leads to', () => {
    const goal = winner(from([boundary(40, 0, 5, 10)]));
    expect(goal.x).toBeGreaterThan(25);
    expect(describeTerms(goal, strategy).join()).toMatch(/no way into the boundary.* 14\.\d m from the boundary/);
  });

  test('still keeps out of keep-outs', () => {
    expect(winner(from([eastWing, barrier])).x).toBeLessThan(12);
  });

  test('does not call it explored when there is no way in', () => {
    const grid = paintedGrid(30, 10, [
      [4, 3, 5, 4, 100],
      [4.1, 3.1, 4.8, 3.8, 0],
    ]);
    expect(from([eastWing], { grid, looks: null }).verdict).toBe('unreachable');
  });
});

describe('inside a boundary', () => {
  const request = (rest) => requestAt([20, 5], {}, { zones: [eastWing], home: { x: 6, y: 5 }, ...rest });

  test('exploring stays inside, and the way to a home outside crosses it', () => {
    const { candidates, homeM, homeRoute } = decide(map, request());
    expect(new Set(candidates.filter(({ x }) => x < 18).map(({ excluded }) => excluded))).toEqual(new Set(['zone']));
    expect(homeM).toBeCloseTo(14, 0);
    expect(homeRoute.at(-1)[0]).toBeCloseTo(6, 0);
    expect(planRoutes(map, request({ current: { x: 6, y: 5, yaw: 0 } }))).toMatchObject({
      goalM: homeM,
      goalFits: true,
    });
  });

  test('the time left must cover that way', () => {
    expect(decide(map, request({ rangeLeftM: 17 })).verdict).toBe('goal');
    expect(decide(map, request({ rangeLeftM: 14 })).verdict).toBe('out-of-time');
  });

  test('a keep-out cuts that way, and so does the fence when home is inside one', () => {
    expect(decide(map, request({ zones: [eastWing, barrier] })).homeM).toBeNull();
    expect(decide(map, request({ zones: [eastWing, boundary(0, 0, 10, 10)] })).homeM).toBeNull();
  });
});
