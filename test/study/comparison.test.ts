import { expect, test } from 'vitest';
import { allCohorts, baselineOf, eachVariant } from '../../src/study/cohorts.ts';
import { compare } from '../../src/study/comparison.ts';
import { SMALL_POC, studyOf } from './support.ts';

const measure = { column: 'cost', topic: '', mark: '', unit: '' };

/** A row a setting: Shannon, α = 2, α = 3, α = 10. Null is a miss, and undefined a trial that has not run. */
function compared(rows, options = {}) {
  const study = studyOf(SMALL_POC);
  const results = new Map(rows.flat().flatMap((cost, i) => (cost === undefined ? [] : [[i + 1, { cost }]])));
  const all = compare(study, results, { ...measure, ...options }, allCohorts(study.variants), options.condition);
  return Object.fromEntries(all.map((comparison) => [comparison.label, comparison]));
}

const COSTS = [
  [10, 9, 7, null],
  [100, 99, 95, null],
  [1000, 999, null, null],
  [20, 19, undefined, null],
];

test('pairing finds a steady difference under a wide spread', () => {
  expect(compared(COSTS)['Behavioral α = 2']).toMatchObject({ pairs: 4, difference: { mean: -1, low: -1, high: -1 } });
});

test('a group makes one pair a setting, only where all its members have a cost, and leaves out `besides`', () => {
  const group = compared(COSTS)['Behavioral α > 1'];
  expect(group).toMatchObject({ trials: 7, missed: 1, pairs: 2, difference: { mean: -2.5 } });
  expect(group.ratio.mean).toBeCloseTo(Math.sqrt(0.8 * 0.97), 12);
});

test('misses are counted, and charged the limit where there is one', () => {
  expect(compared(COSTS)['Behavioral α = 10']).toMatchObject({ trials: 4, missed: 4, values: [], pairs: 0 });
  expect(compared(COSTS, { limit: 1800 })['Behavioral α = 3']).toMatchObject({
    missed: 1,
    values: [7, 95, 1800],
    difference: { mean: 264 },
  });
});

test('a condition narrows the trials', () => {
  expect(compared(COSTS, { condition: 'r = 1.5, σ = 2' }).Shannon).toMatchObject({ values: [1000, 20], pairs: 0 });
});

test('a cost of nothing has a difference and no ratio', () => {
  const { difference, ratio } = compared([[0, 2, 0, 0]])['Behavioral α = 2'];
  expect([difference.mean, ratio.mean]).toEqual([2, Number.NaN]);
});

test('with several strategies, labels name them and the first is the baseline', () => {
  const { variants } = studyOf(
    'worlds: [{ world: cave }]\nstrategies: [paper, adaptive]\nentropies: [{ alpha: 2 }, { family: shannon }]',
  );
  expect(eachVariant(variants)[2].label).toBe('adaptive, Behavioral α = 2');
  expect(baselineOf(variants).label).toBe('paper, Shannon');
});
