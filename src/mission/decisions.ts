import { strategyRule } from '../planner/strategies/index.ts';
import type { Candidate, Exclusion, PlanRequest } from '../planner/types.ts';
import { plannerSettings } from '../settings/settings.ts';
import { type Draft, type Intent, type MissionContext, missingData } from './context.ts';
import { endMission, stopExploring } from './ending.ts';
import type { DecisionMade, DecisionTrigger, GoalPurpose } from './events.ts';
import { cancelGoal, guessPathM } from './goals.ts';
import { drivenSincePlanM, rangeLeftM, slackS } from './homing.ts';
import { avoidedPlaces, nextRetryS } from './places.ts';
import { MIN_MAP_M2, nextProbe } from './probes.ts';

/** After this many changes of goal with no new ground, the robot drives its goal to the end instead of pacing. */
const MAX_SWITCHES = 4;
/** SLAM lags behind the robot. Before giving up, wait this long for a newer map. */
const MAP_PATIENCE_S = 8;
const REPLAN_HOME_AFTER_M = 3;

const LEFT_WORDS: Partial<Record<Exclusion, string>> = {
  unreachable: 'with no way wide enough for the robot',
  abandoned: 'that the navigator kept failing to reach',
  visited: 'that stayed after the robot went there',
  skipped: 'that the operator skipped',
  zone: 'that zones forbid',
};

function isDrivingToFrontier({ goal }: MissionContext): boolean {
  return goal?.purpose === 'frontier' && !goal.cancelling;
}

export function planRequest(context: MissionContext): PlanRequest | null {
  const { pose, goal, settings } = context;
  const current = isDrivingToFrontier(context) ? goal : null;
  return (
    pose && {
      settings: plannerSettings(settings),
      pose,
      home: context.home,
      zones: context.zones,
      avoided: avoidedPlaces(context),
      current: current && { x: current.x, y: current.y, yaw: current.yaw },
      rangeLeftM: settings.returnHome ? rangeLeftM(context) : null,
      homeward: context.leaving !== null && context.wayHomeInDoubt,
    }
  );
}

/** Asks for a decision. One that is still being computed is overtaken. */
export function requestDecision(draft: Draft, trigger: DecisionTrigger): void {
  const request = planRequest(draft);
  if (!request) return;
  draft.openRequest = ++draft.requests;
  draft.effects.push({ type: 'decide', requestId: draft.openRequest, trigger, request });
}

/** Something that decisions depend on has changed: decide again at once, if the mission is choosing its own goals. */
export function reconsider(draft: Draft, trigger: DecisionTrigger): void {
  if (draft.paused || draft.leaving || draft.end || missingData(draft).length > 0) return;
  if (draft.next?.purpose === 'operator') return;
  draft.next = null;
  draft.proposal = null;
  draft.restUntilS = 0;
  if (draft.openRequest !== null || isDrivingToFrontier(draft)) requestDecision(draft, trigger);
}

export function reviewGoal(draft: Draft): void {
  if (draft.settings.goals.approve || draft.switches >= MAX_SWITCHES) return;
  const newShare = (draft.grownAreaM2 - draft.decidedAtAreaM2) / Math.max(MIN_MAP_M2, draft.grownAreaM2);
  const periodS = strategyRule(plannerSettings(draft.settings)).reviewAfterS(newShare);
  const due = draft.timeS - draft.decidedAtS >= periodS - 0.25;
  if (due && draft.openRequest === null && isDrivingToFrontier(draft)) reconsider(draft, 'review');
}

/** Turns home when time runs short. The estimate only grows between decisions, so a stale one is planned afresh. */
export function watchTimeLeft(draft: Draft): void {
  if (!draft.settings.returnHome || draft.leaving || draft.decisions === 0 || slackS(draft) > 0) return;
  const mayBeLoose = drivenSincePlanM(draft) > REPLAN_HOME_AFTER_M && slackS(draft) > -5;
  if (mayBeLoose && draft.openRequest === null && isDrivingToFrontier(draft)) reconsider(draft, 'time-left');
  if (!mayBeLoose || draft.openRequest === null) stopExploring(draft, 'time-limit', 'turned home for the time limit');
}

function frontiersLeft(candidates: readonly Candidate[]): string {
  return Object.entries(LEFT_WORDS)
    .map(([why, words]) => ({ count: candidates.filter(({ excluded }) => excluded === why).length, words }))
    .filter(({ count }) => count > 0)
    .map(({ count, words }) => `${count} ${count === 1 ? 'frontier' : 'frontiers'} ${words}`)
    .join(', ');
}

function conclude(draft: Draft, { verdict, candidates }: DecisionMade): void {
  const left = frontiersLeft(candidates);
  const apartFrom = left && `, apart from ${left}`;
  if (verdict === 'no-footing' || draft.grownAreaM2 < MIN_MAP_M2) {
    endMission(draft, 'fault', 'the map shows no ground for the robot to drive on, even after asking it to move');
  } else if (verdict === 'unreachable') {
    stopExploring(draft, 'unreachable', `left: ${left}`);
  } else if (verdict === 'negligible-gain') {
    stopExploring(draft, 'negligible-gain', `the frontiers that are left would show next to nothing${apartFrom}`);
  } else {
    stopExploring(draft, 'explored', `no frontier is left${apartFrom}`);
  }
}

function intentOf({ candidates, n }: DecisionMade, chosen: number, purpose: GoalPurpose) {
  const { x, y, yaw, pathM, terms } = candidates[chosen];
  return { x, y, yaw, purpose, decision: n, pathM: pathM ?? 0, recheck: terms?.blockedM !== undefined };
}

function intend(draft: Draft, intent: Intent & { decision: number }): void {
  if (draft.settings.goals.approve) draft.proposal = intent;
  else draft.next = intent;
}

function handleNoGoal(draft: Draft, decision: DecisionMade): void {
  if (decision.verdict === 'retry-later') {
    draft.restUntilS = Math.max(draft.timeS + 1, nextRetryS(draft));
  } else if (decision.verdict === 'out-of-time') {
    stopExploring(draft, 'time-limit', 'no frontier is near enough for the time that is left');
  } else if (draft.nothingSinceS === null) {
    draft.nothingSinceS = draft.timeS;
    draft.restUntilS = draft.timeS + MAP_PATIENCE_S;
  } else {
    const probe = nextProbe(draft, decision);
    if (!probe) conclude(draft, decision);
    else intend(draft, { ...probe, purpose: 'probe', decision: decision.n, pathM: guessPathM(decision.pose, probe) });
    draft.nothingSinceS = null;
  }
}

export function applyDecision(draft: Draft, decision: DecisionMade): void {
  draft.decisions = decision.n;
  draft.decidedAtS = draft.timeS;
  draft.decidedAtAreaM2 = draft.grownAreaM2;
  draft.openRequest = null;
  if (decision.homeM !== null) draft.wayHome = { pathM: decision.homeM, atDistanceM: draft.distanceM };
  if (decision.trigger === 'way-home') {
    draft.wayHomeInDoubt = false;
    if (decision.chosen !== null) draft.next = intentOf(decision, decision.chosen, 'home');
    return;
  }
  if (decision.keepsGoal) return;
  const wasDriving = draft.goal !== null;
  cancelGoal(draft, 'replaced');
  if (decision.chosen === null) {
    // With a goal live, decide again once the robot stands still.
    if (!wasDriving) handleNoGoal(draft, decision);
    return;
  }
  draft.nothingSinceS = null;
  draft.switches += Number(decision.trigger === 'review');
  intend(draft, intentOf(decision, decision.chosen, 'frontier'));
}
