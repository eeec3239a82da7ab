import type { Candidate, Decision } from '../../planner/types.ts';
import { alongRamp, cssColour, UTILITY_RAMP } from './palette.ts';

export interface Ranked {
  candidate: Candidate;
  /** Counts from 1. Null for a candidate that could not win. */
  rank: number | null;
  /** Its utility between the worst (0) and the best (1) that could win. */
  share: number;
  colour: string;
}

/** The winner, the others that could have won by falling utility, then the excluded by falling gain. */
export function ranked({ candidates, chosen }: Decision): Ranked[] {
  const winner = chosen === null ? null : candidates[chosen];
  const couldWin = (candidate: Candidate) =>
    candidate === winner || (!candidate.excluded && candidate.utility !== null);
  const utility = (candidate: Candidate) => candidate.utility ?? 0;
  const running = candidates.filter(couldWin).sort((a, b) => utility(b) - utility(a));
  const [best, worst] = [running[0], running.at(-1)].map((candidate) => (candidate ? utility(candidate) : 0));
  running.sort((a, b) => Number(b === winner) - Number(a === winner));
  const excluded = candidates.filter((candidate) => !couldWin(candidate)).sort((a, b) => b.gain - a.gain);
  return [...running, ...excluded].map((candidate, index) => {
    const rank = index < running.length ? index + 1 : null;
    const share = best > worst ? (utility(candidate) - worst) / (best - worst) : 1;
    return { candidate, rank, share, colour: cssColour(alongRamp(UTILITY_RAMP, share)) };
  });
}
