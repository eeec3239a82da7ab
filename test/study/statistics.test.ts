import { expect, test } from 'vitest';
import { geometricMeanInterval, meanInterval, quantile, standardDeviation } from '../../src/study/statistics.ts';

test.each([
  [2, 12.706],
  [3, 4.303],
  [6, 2.571],
  [11, 2.228],
  [31, 2.042],
  [121, 1.98],
])('the interval of %i values uses the tabled t of %f', (count, tabled) => {
  const values = Array.from({ length: count }, (_, i) => i * i);
  const { mean, high } = meanInterval(values);
  expect(((high - mean) * Math.sqrt(count)) / standardDeviation(values)).toBeCloseTo(tabled, 3);
});

test("Student's sleep data give the published interval", () => {
  const { mean, low, high } = meanInterval([1.2, 2.4, 1.3, 1.3, 0, 1, 1.8, 0.8, 4.6, 1.4]);
  expect([mean, low, high].map((value) => value.toFixed(4))).toEqual(['1.5800', '0.7001', '2.4599']);
});

test('one value has a mean and no interval', () => {
  expect(meanInterval([3])).toEqual({ mean: 3, low: Number.NaN, high: Number.NaN });
});

test('a ratio and its inverse cancel in the geometric mean', () => {
  const { mean, low, high } = geometricMeanInterval([2, 0.5, 4, 0.25]);
  expect(mean).toBeCloseTo(1, 12);
  expect(low * high).toBeCloseTo(1, 12);
});

test('quantiles sort by value and interpolate', () => {
  expect([0, 0.25, 0.5, 1].map((share) => quantile([100, 9, 20, 1], share))).toEqual([1, 7, 14.5, 100]);
  expect(quantile([], 0.5)).toBeNaN();
});
