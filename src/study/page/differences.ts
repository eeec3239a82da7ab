import * as Plot from '@observablehq/plot';
import { type Html, html, plot, table } from '../../audit/html.ts';
import { counted } from '../../audit/words.ts';
import type { Comparison } from '../comparison.ts';
import { type Interval, mean, quantile } from '../statistics.ts';
import { MEAN_COLOUR, rowLayout } from './layout.ts';

function fixed(value: number, decimals: number): string {
  return Number.isFinite(value) ? value.toFixed(decimals) : '–';
}

function describeInterval({ mean, low, high }: Interval, decimals: number): string {
  const range = Number.isFinite(low) ? ` (${fixed(low, decimals)} to ${fixed(high, decimals)})` : '';
  return fixed(mean, decimals) + range;
}

/** Each cohort's mean difference from the baseline, with its interval. A dot is solid if the interval excludes 0. */
export function differences(comparisons: readonly Comparison[], unit: string): Html {
  const paired = comparisons.filter(({ pairs }) => pairs > 0);
  if (paired.length === 0) return html`<p class="note">No pair of trials to compare.</p>`;
  const rows = paired.map(({ difference, pairs }, row) => ({ ...difference, pairs, row }));
  return plot({
    ...rowLayout(paired, 20),
    marginRight: 76,
    x: { label: `difference in ${unit}`, grid: true, nice: true, ticks: 5 },
    marks: [
      Plot.ruleX([0]),
      Plot.ruleY(rows, { y: 'row', x1: 'low', x2: 'high', stroke: MEAN_COLOUR, strokeWidth: 2 }),
      Plot.dot(rows, {
        y: 'row',
        x: 'mean',
        r: 4,
        stroke: MEAN_COLOUR,
        fill: ({ low, high }) => (low > 0 || high < 0 ? MEAN_COLOUR : '#ffffff'),
      }),
      Plot.text(rows, {
        y: 'row',
        text: ({ pairs }) => counted(pairs, 'pair'),
        frameAnchor: 'right',
        textAnchor: 'start',
        dx: 10,
        fill: '#565e67',
      }),
    ],
  });
}

export function comparisonTable(comparisons: readonly Comparison[]): Html {
  // Shares run from 0 to 1.
  const decimals = comparisons.some(({ values }) => values.some((value) => value > 1)) ? 1 : 3;
  return table(
    ['', 'Trials', 'Missed', 'Mean', 'Median', 'Least', 'Greatest', 'Pairs', 'Difference', 'Ratio'],
    comparisons.map(({ label, trials, missed, values, pairs, difference, ratio }) => [
      label,
      trials,
      missed,
      ...[mean(values), ...[0.5, 0, 1].map((share) => quantile(values, share))].map((value) => fixed(value, decimals)),
      pairs,
      describeInterval(difference, decimals),
      describeInterval(ratio, 2),
    ]),
  );
}
