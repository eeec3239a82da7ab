import { describe, expect, test } from 'vitest';
import { decide } from '../../src/planner/decide.ts';
import { whileMapGrows } from '../../src/planner/strategies/review.ts';
import { describeTerms } from '../../src/planner/terms.ts';
import { corridor, paintedGrid, requestAt, winner } from './support.ts';

const on = (request, grid = corridor) => decide({ grid, looks: null }, request);

test('the recorded terms give each utility, and each is put in words', () => {
  const current = winner(on(requestAt([21, 5])));
  const { candidates } = on(requestAt([21, 5], {}, { current }));
  expect(candidates.filter(({ terms }) => terms.commitment)).toMatchObject([{ x: current.x, y: current.y }]);
  for (const candidate of candidates) {
    const { likelyGain, turnRad, commitment = 1, tidying = 1 } = candidate.terms;
    expect(likelyGain).toBeLessThan(candidate.gain);
    expect((candidate.utility * (candidate.pathM + 2.5 + turnRad)) / (commitment * tidying * likelyGain)).toBeCloseTo(
      1,
      3,
    );
    expect(describeTerms(candidate, 'adaptive').join()).not.toMatch(/likelyGain|turnRad|commitment/);
  }
});

test('midway between like frontiers, it goes the way that it faces', () => {
  expect(winner(on(requestAt([15, 5, 0]))).x).toBeGreaterThan(25);
  expect(winner(on(requestAt([15, 5, Math.PI]))).x).toBeLessThan(5);
});

test('it keeps its goal against a slightly better one, and not against a far better one', () => {
  const current = winner(on(requestAt([21, 5])));
  const at = (x) => requestAt([x, 5, Math.PI / 2], {}, { current });
  expect(winner(on({ ...at(14.5), current: null })).x).toBeLessThan(5);
  expect(on(at(14.5)).keepsGoal).toBe(true);
  expect(on(at(8)).keepsGoal).toBe(false);
});

test('a frontier that outlasted a visit close by is trusted half as much', () => {
  const goal = winner(on(requestAt([21, 5])));
  const after = (x, y) =>
    on(requestAt([21, 5], {}, { avoided: [{ x, y, radiusM: 0.4, why: 'visited' }] })).candidates.find(
      (c) => c.x === goal.x && c.y === goal.y,
    );
  const doubted = after(goal.x - 1, goal.y);
  expect(doubted.terms.likelyGain / goal.terms.likelyGain).toBeCloseTo(0.5, 2);
  expect(describeTerms(doubted, 'adaptive').join()).toMatch(/once without clearing/);
  expect([after(goal.x - 2, goal.y), after(goal.x - 0.1, goal.y < 5 ? 3.7 : 6.3)]).toEqual([goal, goal]);
});

test('it decides again soonest when much is new, or when the new ground dwindles', () => {
  expect([40, 8, 1, 0].map((newM2) => whileMapGrows(newM2 / 4000, newM2))).toEqual([1, 2, 1, 6]);
});

describe('with the time running out', () => {
  // The east end is 5 m away and 20 m from home; the west end is 17 m away and 2 m from home.
  const withRange = (rangeLeftM) => on(requestAt([21, 5], {}, { home: { x: 6, y: 5 }, rangeLeftM }));

  test('it takes the nearer frontier while it can still get home from there', () => {
    expect(winner(withRange(32)).x).toBeGreaterThan(25);
  });

  test('it then takes the one on the way home', () => {
    const decision = withRange(26);
    expect(winner(decision).x).toBeLessThan(5);
    expect(new Set(decision.candidates.filter(({ x }) => x > 25).map(({ excluded }) => excluded))).toEqual(
      new Set(['too-far']),
    );
  });

  test('with no more than the way home in hand, it spends the margin of that way on a frontier beside it', () => {
    const long = paintedGrid(130, 10, [
      [1, 3.9, 125, 2.2, 100],
      [1.1, 4, 124.8, 2, 0],
      [20, 6, 2, 0.1, 0],
    ]);
    const decision = on(requestAt([122, 5], {}, { home: { x: 2, y: 5 }, rangeLeftM: 120 }), long);
    expect([Math.round(decision.homeM), Math.round(winner(decision).x / 10)]).toEqual([120, 2]);
  });

  const nearHome = (rangeLeftM, keys = {}) => on(requestAt([15, 5], keys, { home: { x: 14, y: 5 }, rangeLeftM }));

  test('at the last, it sets off for a frontier that it has time to see and not to reach, unless it searches', () => {
    expect([nearHome(10).verdict, nearHome(10, { search: { range: 3 } }).verdict]).toEqual(['goal', 'out-of-time']);
  });

  test('it says when none is near enough', () => {
    expect(nearHome(5).verdict).toBe('out-of-time');
  });
});

describe('a scrap of 4 m² at the far end of a closed hall', () => {
  const hall = (depthM, ...unknown) =>
    paintedGrid(64, 14, [
      [1, 1, 60.2, depthM + 0.2, 100],
      [1.1, 1.1, 60, depthM, 0],
      [59.1, 1.1, 2, 2, -1],
      ...unknown,
    ]);
  const verdict = (grid, x, keys) => on(requestAt([x, 2], keys), grid).verdict;

  test('is worth a few metres, and not sixty', () => {
    expect([57, 2].map((x) => verdict(hall(10), x))).toEqual(['goal', 'negligible-gain']);
  });

  test('is worth sixty where it is more of the floor than may be left', () => {
    expect(verdict(hall(2), 2, { planner: { leave: 0.005 } })).toBe('goal');
    expect(verdict(hall(10), 2, { planner: { leave: 0 } })).toBe('goal');
  });

  test('is worth sixty to a low α, if the ground round it is in doubt', () => {
    const doubtful = hall(10, [53, 1.1, 6.1, 9, 5]);
    expect([5, 0.2].map((alpha) => verdict(doubtful, 2, { entropy: { alpha } }))).toEqual(['negligible-gain', 'goal']);
  });

  test('raises a smaller one beside it, but not while an open door is left', () => {
    const unknown = [[48, 1.1, 0.6, 0.6, -1]];
    const terms = (...more) =>
      on(requestAt([50, 3], { planner: { leave: 0 } }), hall(10, ...unknown, ...more)).candidates;
    const [tidied, hurried] = [terms(), terms([1, 3, 0.1, 6, -1])];
    expect(tidied.find(({ x }) => x < 50).terms.tidying).toBeGreaterThan(1.5);
    expect(
      describeTerms(
        tidied.find(({ x }) => x < 50),
        'adaptive',
      ).join(),
    ).toMatch(/only small gains are left/);
    expect(hurried.filter(({ terms }) => terms.tidying)).toEqual([]);
  });

  test('is unlike an open door, which is worth any trip', () => {
    expect(verdict(hall(10, [61.1, 8, 0.1, 1, -1]), 2, { planner: { leave: 0.5 } })).toBe('goal');
  });
});
