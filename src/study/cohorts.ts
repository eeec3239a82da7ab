import { describeEntropy } from '../entropy/entropy.ts';
import { bringsEntropies } from './teams.ts';
import type { Variant } from './types.ts';

/** One variant, or one of the paper's groups of them. */
export interface Cohort {
  label: string;
  members: Variant[];
}

const RQE = 'Rényi γ = 2';

/** The paper's groups. Below 1 is its "uncertainty averse", above 1 its "uncertainty ignorant". */
const GROUPS = ['Shannon', 'Behavioral α < 1', 'Behavioral α > 1', 'Rényi γ < 1', 'Rényi γ > 1'];

/** A parameter of 1 is Shannon by another name, and belongs to no group. */
export function groupOf({ entropy, besides, team }: Variant): string | null {
  if (besides || bringsEntropies(team)) return null;
  if (entropy.family === 'shannon') return GROUPS[0];
  const [parameter, first] = entropy.family === 'behavioral' ? [entropy.alpha, 1] : [entropy.gamma, 3];
  return parameter === 1 ? null : GROUPS[first + Number(parameter > 1)];
}

function isQuadraticRenyi({ entropy, team }: Variant): boolean {
  return entropy.family === 'renyi' && entropy.gamma === 2 && !bringsEntropies(team);
}

const differInEntropyAlone = (a: Variant, b: Variant) => a.strategy === b.strategy && a.team === b.team;

function labelled(label: string, variant: Variant, all: readonly Variant[]): string {
  const { strategy, team } = variant;
  const needsEntropy = !team || all.some((other) => other !== variant && differInEntropyAlone(other, variant));
  const parts = [all.some((other) => other.strategy !== strategy) && strategy, team?.name, needsEntropy && label];
  return parts.filter(Boolean).join(', ');
}

export function eachVariant(variants: readonly Variant[]): Cohort[] {
  return variants.map((variant) => ({
    label: labelled(describeEntropy(variant.entropy), variant, variants),
    members: [variant],
  }));
}

/** For each strategy and team, the groups that have members. Like the paper, it also shows Rényi's quadratic entropy alone. */
export function paperGroups(variants: readonly Variant[]): Cohort[] {
  const firsts = variants.filter((variant, i) => i === 0 || !differInEntropyAlone(variant, variants[i - 1]));
  return firsts.flatMap((first) => {
    const own = variants.filter((variant) => differInEntropyAlone(variant, first));
    const groups = GROUPS.map((label) => ({ label, members: own.filter((variant) => groupOf(variant) === label) }));
    return [...groups, { label: RQE, members: own.filter(isQuadraticRenyi) }]
      .filter(({ members }) => members.length > 0)
      .map(({ label, members }) => ({ label: labelled(label, members[0], variants), members }));
  });
}

/** Every variant, and then the groups that are not just one of them again. */
export function allCohorts(variants: readonly Variant[]): Cohort[] {
  return [...eachVariant(variants), ...paperGroups(variants).filter(({ members }) => members.length > 1)];
}

/** What differences are measured from: Shannon under the first strategy and team, or else the first variant. */
export function baselineOf(variants: readonly Variant[]): Cohort {
  const shannon = variants.findIndex(({ entropy }) => entropy.family === 'shannon');
  return eachVariant(variants)[Math.max(0, shannon)];
}
