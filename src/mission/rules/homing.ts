import { pursued } from '../state/goal-life.ts';
import { groundM2, type MissionState } from '../state/state.ts';
import { hasRested, reviewIsDue } from './choosing.ts';
import { endMission, leaveForLimit, leaveHold } from './course.ts';
import { contactPlace, destination, goesBack } from './destination.ts';
import { hasData, hasSettled, isSeenAtHome } from './evidence.ts';
import { isKeptOut } from './fence.ts';
import { cancelGoals, sendGoal, sendIntent } from './goals.ts';
import { slackS } from './range.ts';
import { ask, awaitsDecision, plannerWorks } from './requests.ts';
import type { Turn } from './turn.ts';

export const MAX_HOME_TRIES = 5;
const STRANDED_RETRY_S = 60;
/** The routes are planned again after this much driving, and a frontier is looked at again after this long. */
const REPLAN_AFTER_M = 8;
const RECHECK_GOAL_AFTER_S = 6;
/** Before turning home, an estimate that is older than this is checked, unless the robot is already this late. */
const FRESH_WITHIN_M = 3;
const LATE_S = 5;

function drivenSincePlanM({ robot, plan }: MissionState): number {
  return robot.distanceM - plan.answered.atDistanceM;
}

function canAsk(state: MissionState): boolean {
  return hasData(state) && plannerWorks(state) && state.plan.decisions > 0;
}

/** Keeps the ways home and to the goal true, where no decision is about to. */
export function refreshRoutes(turn: Turn): void {
  const { state } = turn;
  const { open, answered } = state.plan;
  const recheckIsDue =
    pursued(state.goals.live)?.purpose === 'frontier' && state.timeS - answered.atS >= RECHECK_GOAL_AFTER_S;
  const isDue = answered.outdated || recheckIsDue || drivenSincePlanM(state) >= REPLAN_AFTER_M;
  if (isDue && !open && canAsk(state) && !reviewIsDue(state)) ask(turn, 'routes');
}

/** Turns home when the time or the battery runs short. */
export function watchRange(turn: Turn): void {
  const { state } = turn;
  const isOut = state.done === null || state.done.next === 'hold';
  if (!goesBack(state.settings) || !isOut || state.plan.decisions === 0 || slackS(state) > 0) return;
  const mayBeLoose = drivenSincePlanM(state) > FRESH_WITHIN_M && slackS(state) > -LATE_S && canAsk(state);
  if (!mayBeLoose) leaveForLimit(turn);
  else if (!state.plan.open) ask(turn, 'routes');
}

export function zonesBarHome(state: MissionState): boolean {
  const { zones, plan } = state;
  return isKeptOut(zones, destination(state)) || (plan.cutOff === 'zones' && !plan.zonesChanged);
}

/** A hold ends by itself when the map grows, and a way home that failed is tried again now and then. */
export function watchHold(turn: Turn): void {
  const { done, map, plan, timeS, goals, supervised } = turn.state;
  if (!done || goals.live.length > 0 || plan.intent) return;
  const mayHaveOpened = timeS - done.sinceS >= STRANDED_RETRY_S && !zonesBarHome(turn.state);
  const hasNews = done.next === 'stranded' ? mayHaveOpened : groundM2(map) > plan.decidedAtAreaM2;
  // A mission that is resumed without a console has nobody to wait for.
  if (hasNews || !supervised) leaveHold(turn);
}

/** With the robot at rest: holds for the operator if there is one, and otherwise ends the mission. */
function giveUpOnHome(turn: Turn, why: string): void {
  const { done, supervised } = turn.state;
  if (!done) return;
  const { reason, detail } = done;
  if (supervised) turn.conclude({ type: 'exploring.ended', reason, detail, next: 'stranded' });
  else endMission(turn, reason, `${detail}; ${why}`, 'unreachable');
}

/** The next step towards home, whatever has just happened. */
export function headHome(turn: Turn): void {
  const { state } = turn;
  const { done, plan, attempts, goals } = state;
  const home = destination(state);
  const goal = pursued(goals.live);
  if (!home || done?.next !== 'home' || state.end || (goal?.purpose === 'probe' && goal.sentAtS >= done.sinceS)) return;
  if (plan.intent) {
    sendIntent(turn);
  } else if (contactPlace(state) && state.radio.contact?.up && !isSeenAtHome(state)) {
    cancelGoals(turn, 'home');
    if (hasSettled(state)) endMission(turn, done.reason, `${done.detail}; it ended in contact with the base`);
  } else if (goal?.purpose !== 'home' && isSeenAtHome(state, attempts.homeTries > 0 ? undefined : 0)) {
    cancelGoals(turn, 'home');
    if (hasSettled(state)) endMission(turn, done.reason, done.detail, 'reached');
  } else if (zonesBarHome(state) || attempts.homeTries >= MAX_HOME_TRIES) {
    cancelGoals(turn, zonesBarHome(state) ? 'zone' : 'home');
    const why = zonesBarHome(state) ? 'a zone forbids the way home' : `the way home failed ${MAX_HOME_TRIES} times`;
    if (goals.live.length === 0) giveUpOnHome(turn, why);
  } else if (goal?.purpose !== 'home' && hasRested(state) && !awaitsDecision(state)) {
    const needsPlan = (plan.zonesChanged || attempts.homeInDoubt) && plannerWorks(state);
    if (!needsPlan) sendGoal(turn, { ...home, purpose: 'home', decision: null });
    else if (!plan.open) ask(turn, attempts.homeInDoubt ? 'way-home' : 'routes');
  }
}
