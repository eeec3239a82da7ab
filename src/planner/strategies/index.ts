import type { StrategyRule } from '../scene.ts';
import type { PlannerSettings, Strategy } from '../types.ts';
import { adaptive } from './adaptive.ts';
import { exploreLite } from './explore-lite.ts';
import { nearest } from './nearest.ts';
import { paper } from './paper.ts';

/**
 * Every version of each strategy that a journal may name. A released version must give the same decisions for ever,
 * which its golden journal checks: to change one, add a version. Version 1 recorded no requests, and so is not here.
 */
const STRATEGY_VERSIONS: Record<Strategy, Partial<Record<number, StrategyRule>>> = {
  adaptive: { 2: adaptive },
  paper: { 2: paper },
  nearest: { 2: nearest },
  'explore-lite': { 2: exploreLite },
};

type NamedVersion = Pick<PlannerSettings, 'strategy' | 'strategyVersion'>;

export function newestVersion(strategy: Strategy): number {
  return Math.max(...Object.keys(STRATEGY_VERSIONS[strategy]).map(Number));
}

export function hasVersion({ strategy, strategyVersion }: NamedVersion): boolean {
  return strategyVersion in STRATEGY_VERSIONS[strategy];
}

export function strategyRule({ strategy, strategyVersion }: NamedVersion): StrategyRule {
  const rule = STRATEGY_VERSIONS[strategy][strategyVersion];
  if (!rule) throw new Error(`this Sortie has no version ${strategyVersion} of the ${strategy} strategy`);
  return rule;
}
