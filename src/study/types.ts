import type { EntropySpec } from '../entropy/entropy.ts';
import type { Strategy } from '../planner/types.ts';
import type { MissionSettings } from '../settings/settings.ts';
import type { PocSettings } from './poc/explore.ts';
import type { Share } from './shares.ts';
import type { TeamEntry } from './study-schema.ts';

/** What a worker needs to run one trial. */
export type Job =
  | { kind: 'mission'; settings: MissionSettings; stopEarly: boolean }
  | { kind: 'team'; settings: MissionSettings; shares: Share[] }
  | ({ kind: 'poc' } & PocSettings);

/** One of the things that a study compares. */
export interface Variant {
  entropy: EntropySpec;
  /** The proof of concept has none. */
  strategy?: Strategy;
  team?: TeamEntry & { name: string };
  /** Run and shown, but in none of the paper's groups. */
  besides: boolean;
}

/** What variants share, random numbers included. Trials are paired by it. */
export interface Setting {
  /** Its columns in trials.csv. */
  columns: Record<string, string | number | null>;
  /** Names all of it but the start and the seed. */
  condition: string;
  job(variant: Variant): Job;
}

export interface Trial {
  /** Counts from 1. */
  n: number;
  setting: Setting;
  variant: Variant;
}

/** A trial's columns in trials.csv. A mark that was missed is null. */
export type Figures = Record<string, number | string | null>;

/** The figures of the trials that have finished, by number. */
export type Results = ReadonlyMap<number, Figures>;

/** A cost to reach a mark, where less is better, or else a yield. */
export interface Measure {
  column: string;
  /** Measures with one topic are shown together. */
  topic: string;
  mark: string;
  unit: string;
  /** What a trial that misses the mark is charged. Without it, statistics cover the trials that reached it. */
  limit?: number;
  /** It is what a trial has at its end, and more is better. */
  isYield?: boolean;
}

/** What the two kinds of study each provide. */
export interface Design {
  settings: Setting[];
  variants: Variant[];
  measures: Measure[];
  /** The measure that the page also shows for each condition. */
  headline: Measure;
}

export interface Study extends Design {
  name: string;
  /** Equal for two studies with the same trials, on any machine. */
  digest: string;
  trials: Trial[];
}
