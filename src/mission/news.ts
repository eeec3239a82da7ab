import { z } from 'zod';
import { type CoarseCell, MAX_TEAM } from '../planner/team/ground.ts';
import { robotName } from '../settings/member-settings.ts';
import { MAX_ARTIFACTS } from './reports.ts';

// What a robot tells its team. Every place is in the team's frame.

export const MAX_LEADS = 32;
export const MAX_NEWS_CELLS = 3000;
export const MAX_NEWS_ARTIFACTS = 40;
const FARTHEST_M = 1e8;

/** One letter for each value of a cell's six bits. */
const LETTERS = '.123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ+-';

const metres = z.number().min(-FARTHEST_M).max(FARTHEST_M);
const amount = z.number().min(0).max(FARTHEST_M);
const wholeMetres = z.int().min(-FARTHEST_M).max(FARTHEST_M);

/** Rows of cells, each from a column eastwards. */
const groundSchema = z
  .array(z.tuple([wholeMetres, wholeMetres, z.string().regex(/^[.1-9a-zA-Z+-]+$/)]))
  .refine((runs) => cellCount(runs) <= MAX_NEWS_CELLS, `holds over ${MAX_NEWS_CELLS} cells`);
export type GroundRuns = [col: number, row: number, letters: string][];

const artifactSchema = z.strictObject({
  id: z.int().min(1).max(MAX_ARTIFACTS),
  label: z.string().max(1000),
  x: metres,
  y: metres,
  verdict: z.enum(['unreviewed', 'confirmed', 'rejected']),
});
export type ToldArtifact = z.output<typeof artifactSchema>;

const told = {
  /** Tells apart the missions of one robot, each of which counts its news from 1. */
  run: z.string().regex(/^[\w-]{1,16}$/),
  n: z.int().min(1),
  /** The cells and artifacts that have changed. */
  ground: groundSchema,
  artifacts: z.array(artifactSchema).max(MAX_NEWS_ARTIFACTS),
  pose: z.strictObject({ x: metres, y: metres, yaw: z.number() }).nullable(),
  goal: z.strictObject({ x: metres, y: metres, pathM: amount }).nullable(),
  /** Without this, the last that it told still hold. */
  leads: z
    .array(z.tuple([metres, metres, amount]))
    .max(MAX_LEADS)
    .optional(),
  /** The teammates whose maps contradict this robot's. */
  disagrees: z.array(robotName).max(MAX_TEAM),
};

export const sentNewsSchema = z.strictObject(told);

/** A teammate's items from `after` + 1 to `n`, as one. The last was made `ageS` ago. */
export const newsSchema = z
  .strictObject({ team: z.string().min(1).max(200), from: robotName, ...told, after: z.int().min(0), ageS: amount })
  .refine(({ after, n }) => after < n, '"after" must be below "n"');
export type News = z.output<typeof newsSchema>;

/** Whether news holds something beyond item `have`, and leaves no gap after it. */
export function followsOn({ after, n }: Pick<News, 'after' | 'n'>, have: number): boolean {
  return after <= have && have < n;
}

export function cellCount(runs: GroundRuns): number {
  return runs.reduce((sum, run) => sum + run[2].length, 0);
}

/** Of two cells in one place, the later holds. */
export function packGround(cells: readonly CoarseCell[]): GroundRuns {
  const runs: GroundRuns = [];
  const sorted = cells.toSorted((a, b) => a.row - b.row || a.col - b.col);
  for (const [i, { col, row, flags }] of sorted.entries()) {
    if (sorted[i + 1]?.col === col && sorted[i + 1].row === row) continue;
    const last = runs.at(-1);
    if (last?.[1] === row && last[0] + last[2].length === col) last[2] += LETTERS[flags];
    else runs.push([col, row, LETTERS[flags]]);
  }
  return runs;
}

export function unpackGround(runs: GroundRuns): CoarseCell[] {
  return runs.flatMap(([col, row, letters]) =>
    Array.from(letters, (letter, i) => ({ col: col + i, row, flags: LETTERS.indexOf(letter) })),
  );
}
