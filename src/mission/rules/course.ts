import type { EndReason, HomeResult } from '../events.ts';
import { pursued } from '../state/goal-life.ts';
import type { MissionState } from '../state/state.ts';
import { goesBack } from './destination.ts';
import { cancelGoals } from './goals.ts';
import { nearestLimit, slackS } from './range.ts';
import type { Turn } from './turn.ts';

// The mission's course: exploring, holding for the operator, or going home.

/** Ends the mission where the robot stands. The first reason given stays. */
export function endMission(turn: Turn, reason: EndReason, detail: string, home: HomeResult = 'not-asked'): void {
  if (!turn.state.end) turn.conclude({ type: 'ending', reason, detail, home });
}

/** Exploring is over: go home first, if the mission asks for that. */
export function leave(turn: Turn, reason: EndReason, detail: string, alert?: string): void {
  if (!goesBack(turn.state.settings)) endMission(turn, reason, detail);
  else turn.conclude({ type: 'exploring.ended', reason, detail, next: 'home', ...(alert && { alert }) });
}

/** There is nothing more to do, with time left. An operator may know better, so one who is there is called. */
export function holdOrLeave(turn: Turn, reason: EndReason, detail: string): void {
  if (turn.state.supervised) turn.conclude({ type: 'exploring.ended', reason, detail, next: 'hold' });
  else leave(turn, reason, detail);
}

export function leaveForLimit(turn: Turn): void {
  const { reason } = nearestLimit(turn.state);
  const forLimit = { reason, detail: `turned home for the ${reason === 'battery' ? 'battery' : 'time limit'}` };
  const why = turn.state.done ?? forLimit;
  leave(turn, why.reason, why.detail);
}

export function hasRangeToExplore(state: MissionState): boolean {
  return !goesBack(state.settings) || slackS(state) > 0;
}

export function exploreAgain(turn: Turn): void {
  if (turn.state.done) turn.conclude({ type: 'exploring.resumed' });
  if (pursued(turn.state.goals.live)?.purpose === 'home') cancelGoals(turn, 'replaced');
}

/** Something has changed that a hold may have been waiting for. A hold for an alert waits for the alert. */
export function leaveHold(turn: Turn): void {
  const { done } = turn.state;
  if (done?.next === 'stranded') {
    turn.conclude({ type: 'exploring.ended', reason: done.reason, detail: done.detail, next: 'home' });
  } else if (done?.next === 'hold' && !done.alert) {
    exploreAgain(turn);
  }
}

/** The operator's `resume`, of a mission that is not paused. */
export function tryAgain(turn: Turn): void {
  if (hasRangeToExplore(turn.state)) exploreAgain(turn);
  else leaveHold(turn);
}

export function useExtraTime(turn: Turn): void {
  if (turn.state.done?.reason === 'time-limit' && hasRangeToExplore(turn.state)) exploreAgain(turn);
}
