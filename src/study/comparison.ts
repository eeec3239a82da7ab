import { baselineOf, type Cohort } from './cohorts.ts';
import { geometricMeanInterval, type Interval, mean, meanInterval } from './statistics.ts';
import type { Measure, Results, Setting, Study } from './types.ts';

/** How one cohort did on one measure. */
export interface Comparison {
  label: string;
  /** Finished trials, and how many of them missed the mark. */
  trials: number;
  missed: number;
  /** A trial's cost each. Misses are in it only if the measure has a limit to charge them. */
  values: number[];
  /** The settings in which the baseline and every member have a cost. 0 for the baseline itself. */
  pairs: number;
  /** Cohort less baseline, and cohort over baseline. NaN where there is too little to tell. */
  difference: Interval;
  ratio: Interval;
}

export function conditionsOf(study: Study): string[] {
  return [...new Set(study.settings.map(({ condition }) => condition))];
}

/**
 * Compares cohorts with the baseline, over all trials or those of one condition. A group's members are averaged
 * within each setting first: they share its random numbers, so together they make one pair, not several.
 */
export function compare(
  study: Study,
  results: Results,
  measure: Measure,
  cohorts: readonly Cohort[],
  condition?: string,
): Comparison[] {
  const finished = study.trials.filter(
    ({ n, setting }) => results.has(n) && (condition === undefined || setting.condition === condition),
  );
  const costsOf = ({ members }: Cohort) => {
    const bySetting = new Map<Setting, number[]>();
    let [trials, missed] = [0, 0];
    for (const { n, setting, variant } of finished) {
      if (!members.includes(variant)) continue;
      const figure = results.get(n)?.[measure.column];
      const cost = typeof figure === 'number' ? figure : measure.limit;
      trials++;
      if (typeof figure !== 'number') missed++;
      if (cost !== undefined) bySetting.set(setting, [...(bySetting.get(setting) ?? []), cost]);
    }
    return { bySetting, trials, missed };
  };
  const baseline = baselineOf(study.variants);
  const baselineCosts = costsOf(baseline).bySetting;
  return cohorts.map((cohort) => {
    const { bySetting, trials, missed } = costsOf(cohort);
    const isBaseline = cohort.members.every((member) => member === baseline.members[0]);
    const pairs = [...bySetting].flatMap(([setting, costs]) => {
      const base = baselineCosts.get(setting);
      return base && costs.length === cohort.members.length && !isBaseline ? [[mean(costs), base[0]]] : [];
    });
    // A mark that is met from the start costs nothing, and has no ratio.
    const ratios = pairs.flat().includes(0) ? [] : pairs.map(([cost, base]) => cost / base);
    return {
      label: cohort.label,
      trials,
      missed,
      values: [...bySetting.values()].flat(),
      pairs: pairs.length,
      difference: meanInterval(pairs.map(([cost, base]) => cost - base)),
      ratio: geometricMeanInterval(ratios),
    };
  });
}
