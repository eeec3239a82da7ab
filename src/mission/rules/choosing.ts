import { strategyRule } from '../../planner/strategies/index.ts';
import type { Candidate, Exclusion } from '../../planner/types.ts';
import { plannerSettings } from '../../settings/settings.ts';
import type { BodyOf, DecisionMade, DecisionTrigger } from '../events.ts';
import type { GoalResult } from '../state/goal-facts.ts';
import { type LiveGoal, pursued } from '../state/goal-life.ts';
import { groundM2, type MissionState } from '../state/state.ts';
import { endMission, holdOrLeave, leave, leaveHold } from './course.ts';
import { hasData } from './evidence.ts';
import { isOutside } from './fence.ts';
import { cancelGoals } from './goals.ts';
import { mapIsOwed } from './map-health.ts';
import { MIN_MAP_M2, nextProbe, sensorNeedsWalls } from './probes.ts';
import { nearestLimit } from './range.ts';
import { ask, awaitsDecision, nextRetryS, withdrawPlans } from './requests.ts';
import type { Turn } from './turn.ts';

/** After this many changes of goal with no new ground, the robot keeps its goal, while that can be reached. */
const MAX_SWITCHES = 4;
/** SLAM lags behind the robot. Before giving up, wait this long for a newer map. */
const MAP_PATIENCE_S = 8;
/** Time for the map to show what the robot came to look at. */
const LOOK_S = 3;
const FAILURES_BEFORE_REST = 3;
const MAX_REST_S = 15;

const LEFT_WORDS: Partial<Record<Exclusion, string>> = {
  unreachable: 'with no way wide enough for the robot',
  abandoned: 'that the navigator kept failing to reach',
  visited: 'that stayed after the robot went there',
  skipped: 'that the operator skipped',
  zone: 'that zones forbid',
  teammate: 'onto ground that teammates have covered',
};

function isDrivingToFrontier({ goals }: MissionState): boolean {
  return pursued(goals.live)?.purpose === 'frontier';
}

function rest(turn: Turn, forS: number, why: BodyOf<'rest'>['why']): void {
  turn.conclude({ type: 'rest', untilS: turn.state.timeS + forS, why });
}

export function hasRested({ timeS, attempts }: MissionState): boolean {
  return timeS >= attempts.restUntilS;
}

/** Something that decisions depend on has changed: decide again at once, if the mission is choosing its own goals. */
export function reconsider(turn: Turn, trigger: DecisionTrigger): void {
  const { state } = turn;
  if (state.paused || state.done || !hasData(state) || state.plan.intent?.purpose === 'operator') return;
  if (state.plan.intent) withdrawPlans(turn, 'outdated');
  if (!hasRested(state)) rest(turn, 0, 'over');
  if (awaitsDecision(state) || isDrivingToFrontier(state)) ask(turn, trigger);
}

export function reviewIsDue(state: MissionState): boolean {
  const { settings, map, plan, attempts } = state;
  if (settings.goals.approve || attempts.switches >= MAX_SWITCHES || plan.open || plan.intent) return false;
  if (!isDrivingToFrontier(state)) return false;
  const newM2 = groundM2(map) - plan.decidedAtAreaM2;
  const newShare = newM2 / Math.max(MIN_MAP_M2, map.grownAreaM2);
  return state.timeS - plan.decidedAtS >= strategyRule(plannerSettings(settings)).reviewAfterS(newShare, newM2) - 0.25;
}

/** However firmly a goal is held, it is given up once the robot no longer fits there or cannot get there. */
export function dropBlockedGoal(turn: Turn, { goalFits }: BodyOf<'routes'>): void {
  if (!goalFits && isDrivingToFrontier(turn.state)) reconsider(turn, 'blocked');
}

/** This is the newer map that the mission was waiting for before giving up. In a team it waits on, for newer news. */
export function wakeForMap(turn: Turn): void {
  const { attempts, timeS, team } = turn.state;
  const waits = attempts.nothingSinceS !== null && team.heard.length === 0 && !hasRested(turn.state);
  if (waits && timeS >= (attempts.nothingSinceS ?? 0) + 1) rest(turn, 0, 'over');
}

export function restAfterGoal(turn: Turn, goal: LiveGoal, result: GoalResult): void {
  const { homeTries, failuresInRow } = turn.state.attempts;
  if (goal.purpose === 'operator' && result !== 'called-off') leaveHold(turn);
  if (result === 'arrived' && goal.recheck) rest(turn, LOOK_S, 'looking');
  if (result !== 'failed') return;
  // 5, 10, 20 and 40 s: enough to outwait a corridor that is blocked for a minute.
  if (goal.purpose === 'home') rest(turn, 2.5 * (1 << homeTries), 'failures');
  if (goal.purpose === 'frontier' && failuresInRow >= FAILURES_BEFORE_REST) {
    rest(turn, Math.min(MAX_REST_S, 1 << (failuresInRow - FAILURES_BEFORE_REST)), 'failures');
  }
}

function frontiersLeft(candidates: readonly Candidate[]): string {
  return Object.entries(LEFT_WORDS)
    .map(([why, words]) => ({ count: candidates.filter(({ excluded }) => excluded === why).length, words }))
    .filter(({ count }) => count > 0)
    .map(({ count, words }) => `${count} ${count === 1 ? 'frontier' : 'frontiers'} ${words}`)
    .join(', ');
}

function unmappableFloor({ settings }: MissionState): string {
  return `the sensor clears nothing without a return, so open floor over ${settings.sensor.range} m from a wall cannot be mapped`;
}

function giveUp(turn: Turn, { verdict, candidates }: DecisionMade): void {
  const left = frontiersLeft(candidates);
  const apartFrom = left && `, apart from ${left}`;
  if (verdict === 'no-footing' || turn.state.map.grownAreaM2 < MIN_MAP_M2) {
    const detail = 'the map shows no ground for the robot to drive on, even after asking it to move';
    (turn.state.supervised ? holdOrLeave : endMission)(turn, 'fault', detail);
  } else if (verdict === 'unreachable') {
    const isShutOut = isOutside(turn.state.zones, turn.state.robot.pose);
    const unmappable = sensorNeedsWalls(candidates) ? `; ${unmappableFloor(turn.state)}` : '';
    holdOrLeave(turn, 'unreachable', isShutOut ? 'no way into the boundary was found' : `left: ${left}${unmappable}`);
  } else if (verdict === 'negligible-gain') {
    holdOrLeave(turn, 'negligible-gain', `the frontiers that are left would show next to nothing${apartFrom}`);
  } else {
    holdOrLeave(turn, 'explored', `no frontier is left${apartFrom}`);
  }
}

function handleNoGoal(turn: Turn, decision: DecisionMade): void {
  const { state } = turn;
  if (decision.verdict === 'retry-later') {
    rest(turn, Math.max(1, nextRetryS(state) - state.timeS), 'retry');
  } else if (decision.verdict === 'out-of-time') {
    const { reason } = nearestLimit(state);
    leave(turn, reason, `no frontier is near enough for the ${reason === 'battery' ? 'charge' : 'time'} that is left`);
  } else if (state.attempts.nothingSinceS === null || mapIsOwed(state)) {
    rest(turn, MAP_PATIENCE_S, 'newer-map');
  } else {
    const probe = nextProbe(state, decision);
    if (probe) turn.conclude({ type: 'probe', ...probe, decision: decision.n });
    else giveUp(turn, decision);
  }
}

/** A winner has become the intent already. This settles the goal in hand, and what to do without a winner. */
export function followDecision(turn: Turn, decision: DecisionMade): void {
  const { goals, plan } = turn.state;
  if (decision.keepsGoal || (plan.intent && !plan.intent.awaitsApproval)) return;
  // With a goal live, decide again once the robot stands still.
  if (goals.live.length > 0) cancelGoals(turn, 'replaced');
  else if (!plan.intent) handleNoGoal(turn, decision);
}
