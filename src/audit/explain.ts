import { describeEntropy } from '../entropy/entropy.ts';
import { InputError } from '../input/errors.ts';
import type { JournalReader } from '../journal/reader.ts';
import type { DecisionTrigger, EventOf } from '../mission/events.ts';
import { leftTo } from '../planner/team/terms.ts';
import { describeTerms } from '../planner/terms.ts';
import type { Candidate, Exclusion, Verdict } from '../planner/types.ts';
import type { MissionSettings } from '../settings/settings.ts';
import { clock, counted, place } from './words.ts';

/** A candidate with its index in the decision. */
type Indexed = Candidate & { index: number };

export interface Explanation {
  n: number;
  timeS: number;
  verdict: Verdict;
  winner: Indexed | null;
  /** The best of those that could have won, best first. */
  runnersUp: Indexed[];
  /** The winner's utility less the next best; null without a rival. */
  margin: number | null;
  excluded: Partial<Record<Exclusion, number>>;
  /** All of it in words, a sentence or two a line. */
  lines: string[];
}

const RUNNERS_UP = 3;

const TRIGGERS: Record<DecisionTrigger, string> = {
  idle: 'the robot needed a goal',
  review: 'the goal in hand was due for review',
  entropy: 'the entropy setting changed',
  zones: 'the zones changed',
  'map-moved': 'the map or the pose had moved',
  'time-left': 'the time left had to be checked',
  'way-home': 'the way home had failed',
  blocked: 'the robot could no longer get to its goal',
};

const NO_WINNER: Record<Verdict, string> = {
  goal: 'no candidate won',
  'retry-later': 'all that is left has failed lately, and will be tried again',
  'no-footing': 'the map had no ground for the robot to stand on',
  'out-of-time': 'nothing was near enough for the time left',
  explored: 'no frontier was left to explore',
  'negligible-gain': 'what was left had too little gain to be worth a drive',
  unreachable: 'what was left could not be reached',
};

const EXCLUSIONS: Record<Exclusion, string> = {
  unreachable: 'with no path for a robot of this size',
  zone: 'in a keep-out zone or outside the boundary',
  negligible: 'with negligible gain',
  'too-far': 'too far for the time left',
  teammate: 'left to a teammate',
  failed: 'near a goal that failed lately',
  abandoned: 'near a goal abandoned after repeated failures',
  skipped: 'near a goal that the operator skipped',
  visited: 'where the robot had already been without clearing the frontier',
};

const figure = (value: number) => String(Number(value.toPrecision(4)));

function describe({ gain, pathM, utility, ...point }: Candidate): string {
  const path =
    pathM === null || utility === null ? 'no path' : `path ${pathM.toFixed(1)} m, utility ${figure(utility)}`;
  return `${place(point)}: gain ${figure(gain)} nats, ${path}`;
}

function richestOf(group: Candidate[]): string {
  const richest = group.reduce((best, candidate) => (candidate.gain > best.gain ? candidate : best));
  return `${group.length > 1 ? 'the one with most gain was' : 'it was'} ${describe(richest)}`;
}

/** How a loser's gain and path stand against the winner's. */
function contrast(loser: Candidate, winner: Candidate): string {
  const than = (a: number, b: number, more: string, less: string) => (a === b ? 'the same' : a > b ? more : less);
  const gain = than(loser.gain, winner.gain, 'more', 'less');
  return `${gain} gain, ${than(loser.pathM ?? 0, winner.pathM ?? 0, 'a longer', 'a shorter')} path`;
}

function marginLine(margin: number | null, rivalUtility: number): string {
  if (margin === null) return 'No other candidate was eligible.';
  if (margin === 0) return 'It tied with the next best, and won by coming first in the list.';
  const share = rivalUtility > 0 ? ` (${((100 * margin) / rivalUtility).toFixed(1)}%)` : '';
  return `It beat the next best by ${figure(margin)}${share}.`;
}

/** Why a decision fell as it did, from the recorded event alone. */
export function explainDecision(decision: EventOf<'decision'>, settings: MissionSettings): Explanation {
  const { n, timeS, verdict, chosen } = decision;
  const all = decision.candidates.map((candidate, index) => ({ ...candidate, index }));
  const winner = chosen === null ? null : all[chosen];
  const runnersUp = all
    .filter(({ index, excluded, utility }) => index !== chosen && !excluded && utility !== null)
    .sort((a, b) => (b.utility ?? 0) - (a.utility ?? 0))
    .slice(0, RUNNERS_UP);
  const rivalUtility = runnersUp[0]?.utility ?? 0;
  const margin = winner && runnersUp.length > 0 ? (winner.utility ?? 0) - rivalUtility : null;

  const lines = [
    `Decision ${n} was made at ${clock(timeS)} because ${TRIGGERS[decision.trigger] ?? decision.trigger}.`,
    `From ${place(decision.pose)}, the ${settings.strategy} strategy weighed ${counted(all.length, 'candidate')} by ${describeEntropy(decision.entropy)}.`,
  ];
  if (winner) {
    lines.push(
      `${decision.keepsGoal ? 'It kept its goal' : 'It chose'} ${describe(winner)}.`,
      `Here ${describeTerms(winner, settings.strategy).join('; ')}.`,
      marginLine(margin, rivalUtility),
      ...runnersUp.map((rival, i) => `Runner-up ${i + 1} was ${describe(rival)} (${contrast(rival, winner)}).`),
    );
  } else {
    lines.push(`It chose no goal: ${NO_WINNER[verdict] ?? verdict}.`);
  }

  const ceded = all.filter(({ index, excluded }) => index !== chosen && (excluded ?? 'teammate') === 'teammate');
  for (const name of new Set(ceded.flatMap((candidate) => leftTo(candidate) ?? []))) {
    const group = ceded.filter((candidate) => leftTo(candidate) === name);
    lines.push(
      `${counted(group.length, 'candidate')} left to ${name}, who has been there or is on the way; ${richestOf(group)}.`,
    );
  }

  const excluded: Explanation['excluded'] = {};
  for (const why of new Set(all.flatMap((candidate) => candidate.excluded ?? []))) {
    const group = all.filter((candidate) => candidate.excluded === why);
    excluded[why] = group.length;
    lines.push(`Excluded: ${group.length} ${EXCLUSIONS[why] ?? why}; ${richestOf(group)}.`);
  }
  return { n, timeS, verdict, winner, runnersUp, margin, excluded, lines };
}

export function findDecision(journal: JournalReader, n: number): EventOf<'decision'> {
  let count = 0;
  for (const decision of journal.events({ types: ['decision'] })) {
    if (decision.n === n) return decision;
    count++;
  }
  throw new InputError(`${journal.path} has no decision ${n}: it holds ${counted(count, 'decision')}, counted from 1`);
}

/** What became of the goal that a decision led to, if it led to one. */
export function describeSequel(journal: JournalReader, decision: EventOf<'decision'>): string[] {
  const lines: string[] = [];
  let goalId: number | null = null;
  for (const event of journal.events({ afterSeq: decision.seq, types: ['goal', 'cancel', 'outcome'] })) {
    if (event.type === 'goal' && event.decision === decision.n && goalId === null) goalId = event.goalId;
    if (event.goalId !== goalId) continue;
    const when = clock(event.timeS);
    if (event.type === 'goal') lines.push(`Goal ${goalId} (${event.purpose}) was sent at ${when}.`);
    if (event.type === 'cancel') lines.push(`It was called off at ${when} (${event.reason}).`);
    if (event.type === 'outcome') {
      return [...lines, `Its outcome at ${when}: ${event.status}${event.detail ? ` (${event.detail})` : ''}.`];
    }
  }
  return lines;
}
