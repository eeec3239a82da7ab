import { describe, expect, test } from 'vitest';
import { decide } from '../../src/planner/decide.ts';
import { describeTerms } from '../../src/planner/terms.ts';
import { corridor, requestAt, winner } from './support.ts';

const on = (request, grid = corridor) => decide({ grid, looks: null }, request);

test('the recorded terms give each utility, and each is put in words', () => {
  const current = winner(on(requestAt([21, 5])));
  const { candidates } = on(requestAt([21, 5], {}, { current }));
  expect(candidates.filter(({ terms }) => terms.commitment)).toMatchObject([{ x: current.x, y: current.y }]);
  for (const candidate of candidates) {
    const { likelyGain, turnRad, commitment = 1 } = candidate.terms;
    expect(likelyGain).toBeLessThan(candidate.gain);
    expect((candidate.utility * (candidate.pathM + 2.5 + turnRad)) / (commitment * likelyGain)).toBeCloseTo(1, 3);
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

describe('with the time running out', () => {
  // The east end is 5 m away and 20 m from home; the west end is 17 m away and 2 m from home.
  const withRange = (rangeLeftM) => on(requestAt([21, 5], {}, { home: { x: 6, y: 5 }, rangeLeftM }));

  test('it takes the nearer frontier while it can still get home from there', () => {
    expect(winner(withRange(27)).x).toBeGreaterThan(25);
  });

  test('it then takes the one on the way home', () => {
    const decision = withRange(22);
    expect(winner(decision).x).toBeLessThan(5);
    expect(new Set(decision.candidates.filter(({ x }) => x > 25).map(({ excluded }) => excluded))).toEqual(
      new Set(['too-far']),
    );
  });

  test('it says when none is near enough', () => {
    expect(withRange(17).verdict).toBe('out-of-time');
  });
});
