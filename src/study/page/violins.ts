import * as Plot from '@observablehq/plot';
import { type Html, PALETTE, plot } from '../../audit/html.ts';
import type { Comparison } from '../comparison.ts';
import { mean, quantile, standardDeviation } from '../statistics.ts';
import { MEAN_COLOUR, MEDIAN_COLOUR, rowLayout } from './layout.ts';

const OUTLINE_POINTS = 32;
const HALF_WIDTH = 0.42;

/** A Gaussian kernel estimate with Scott's bandwidth, from the least value to the greatest, and 1 at its widest. */
export function violinOutline(values: readonly number[]): { value: number; width: number }[] {
  const [least, greatest] = [quantile(values, 0), quantile(values, 1)];
  if (!(greatest > least)) return [];
  const bandwidth = standardDeviation(values) * values.length ** -0.2;
  const points = Array.from({ length: OUTLINE_POINTS }, (_, i) => {
    const value = least + ((greatest - least) * i) / (OUTLINE_POINTS - 1);
    return { value, density: mean(values.map((other) => Math.exp(-0.5 * ((value - other) / bandwidth) ** 2))) };
  });
  const peak = Math.max(...points.map(({ density }) => density));
  return points.map(({ value, density }) => ({ value, width: density / peak }));
}

/** A violin a cohort, with its range, mean and median, and a count of the trials that missed the mark. */
export function violins(comparisons: readonly Comparison[], unit: string): Html {
  const rows = comparisons.map((comparison, row) => ({ ...comparison, row }));
  const drawn = rows.filter(({ values }) => values.length > 0);
  const outlines = drawn.flatMap(({ values, row }) => violinOutline(values).map((point) => ({ ...point, row })));
  const tick = (x: (values: number[]) => number, half: number, stroke: string, strokeWidth: number) =>
    Plot.ruleX(drawn, {
      x: ({ values }) => x(values),
      y1: ({ row }) => row - half,
      y2: ({ row }) => row + half,
      stroke,
      strokeWidth,
    });
  const missed = rows.filter((row) => row.missed > 0);
  return plot({
    ...rowLayout(comparisons, 34),
    marginRight: missed.length > 0 ? 100 : 20,
    x: { label: unit, grid: true, nice: true, ticks: 5 },
    marks: [
      Plot.areaY(outlines, {
        x: 'value',
        y1: ({ row, width }) => row - HALF_WIDTH * width,
        y2: ({ row, width }) => row + HALF_WIDTH * width,
        z: 'row',
        fill: PALETTE[5],
        fillOpacity: 0.45,
      }),
      Plot.ruleY(drawn, {
        y: 'row',
        x1: ({ values }) => quantile(values, 0),
        x2: ({ values }) => quantile(values, 1),
        stroke: '#565e67',
      }),
      tick((values) => quantile(values, 0), 0.15, '#565e67', 1),
      tick((values) => quantile(values, 1), 0.15, '#565e67', 1),
      tick(mean, HALF_WIDTH, MEAN_COLOUR, 2),
      tick((values) => quantile(values, 0.5), 0.25, MEDIAN_COLOUR, 2),
      Plot.text(missed, {
        y: 'row',
        text: (row) => `${row.missed}/${row.trials} missed`,
        frameAnchor: 'right',
        textAnchor: 'start',
        dx: 8,
        fontWeight: 600,
      }),
    ],
  });
}
