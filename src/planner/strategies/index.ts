import type { StrategyRule } from '../scene.ts';
import type { Strategy } from '../types.ts';
import { adaptive } from './adaptive.ts';
import { exploreLite } from './explore-lite.ts';
import { nearest } from './nearest.ts';
import { paper } from './paper.ts';

export const STRATEGY_RULES: Record<Strategy, StrategyRule> = { adaptive, paper, nearest, 'explore-lite': exploreLite };
