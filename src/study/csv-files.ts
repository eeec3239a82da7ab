import { rounded } from '../grid/geometry.ts';
import { type CsvValue, csvLine } from '../input/csv.ts';
import { allCohorts, baselineOf, groupOf } from './cohorts.ts';
import { compare, conditionsOf } from './comparison.ts';
import { mean, quantile } from './statistics.ts';
import { bringsEntropies } from './teams.ts';
import type { Figures, Results, Study, Trial } from './types.ts';

/** A trial's row of trials.csv. It holds no timing, so it is the same on every run. */
export function trialRow({ n, setting, variant }: Trial, figures: Figures): Figures {
  const { strategy, team } = variant;
  const entropy = bringsEntropies(team) ? null : variant.entropy;
  return {
    trial: n,
    ...setting.columns,
    ...(strategy && { strategy }),
    ...(team && { team: team.name, robots: team.robots.length }),
    family: entropy?.family ?? null,
    alpha: entropy?.family === 'behavioral' ? entropy.alpha : null,
    gamma: entropy?.family === 'renyi' ? entropy.gamma : null,
    group: groupOf(variant),
    ...figures,
  };
}

function csvOf(rows: Record<string, CsvValue>[], columns = Object.keys(rows[0])): string {
  const records = [columns, ...rows.map((row) => columns.map((column) => row[column]))];
  return records.map((record) => `${csvLine(record)}\n`).join('');
}

export function trialsCsv(study: Study, results: Results): string {
  const rows = study.trials.flatMap((trial) => {
    const figures = results.get(trial.n);
    return figures ? [trialRow(trial, figures)] : [];
  });
  return csvOf(rows, Object.keys(rows[0] ?? trialRow(study.trials[0], {})));
}

/** A row for each measure, condition and cohort: the page's figures, and more. */
export function summaryCsv(study: Study, results: Results): string {
  const cohorts = allCohorts(study.variants);
  const baseline = baselineOf(study.variants).label;
  const conditions = conditionsOf(study);
  const tidy = (value: number) => (Number.isFinite(value) ? rounded(value, 4) : null);
  const rows = study.measures.flatMap((measure) =>
    [undefined, ...(conditions.length > 1 ? conditions : [])].flatMap((condition) =>
      compare(study, results, measure, cohorts, condition).map(({ values, difference, ratio, ...counts }) => ({
        measure: measure.column,
        condition: condition ?? 'all',
        cohort: counts.label,
        trials: counts.trials,
        missed: counts.missed,
        mean: tidy(mean(values)),
        min: tidy(quantile(values, 0)),
        median: tidy(quantile(values, 0.5)),
        max: tidy(quantile(values, 1)),
        baseline,
        pairs: counts.pairs,
        difference: tidy(difference.mean),
        difference_low: tidy(difference.low),
        difference_high: tidy(difference.high),
        ratio: tidy(ratio.mean),
        ratio_low: tidy(ratio.low),
        ratio_high: tidy(ratio.high),
      })),
    ),
  );
  return csvOf(rows);
}
