import { distanceM, type Point } from '../grid/geometry.ts';
import { type Draft, type Intent, type LiveGoal, type MissionContext, record } from './context.ts';
import { ARRIVAL_SLACK_M, endMission, stopExploring } from './ending.ts';
import type { CancelReason } from './events.ts';
import { rememberPlace } from './places.ts';
import type { GoalStatus } from './robot.ts';

const PROGRESS_M = 0.3;
/** A goal may take this many times as long as its path should, on top of two stall timeouts. */
const DEADLINE_FACTOR = 4;
const UNPLANNED_DETOUR_FACTOR = 5;
/** Time for the map to show what the robot came to look at. */
const LOOK_S = 3;
const CANCEL_TIMEOUT_S = 60;
const FAILURES_BEFORE_REST = 3;
const MAX_REST_S = 15;
const MAX_FAILURES_IN_ROW = 25;

/** The speed that the robot has really made good, starting from a guess just under its cruising speed. */
export function averageSpeedMps({ settings, distanceM, drivingS }: MissionContext): number {
  const { speed } = settings.robot;
  const guessWeightS = 20;
  const measured = (distanceM + 0.8 * speed * guessWeightS) / (drivingS + guessWeightS);
  return Math.min(speed, Math.max(0.1 * speed, measured));
}

/** For the deadline of a goal that has no planned path. */
export function guessPathM(from: Point, to: Point): number {
  return UNPLANNED_DETOUR_FACTOR * distanceM(from, to);
}

export function sendGoal(draft: Draft, { x, y, yaw, purpose, decision, pathM, recheck = false }: Intent): void {
  const { radius, stallTimeout } = draft.settings.goals;
  const goal = { goalId: ++draft.goals, x, y, yaw, radiusM: radius, purpose };
  const deadlineS = draft.timeS + 2 * stallTimeout + (DEADLINE_FACTOR * pathM) / averageSpeedMps(draft);
  draft.goal = { ...goal, recheck, deadlineS, cancelling: null };
  draft.next = null;
  record(draft, { type: 'goal', ...goal, decision });
}

/** The goal stays live until its outcome arrives, so that two never overlap. */
export function cancelGoal(draft: Draft, reason: CancelReason): void {
  if (!draft.goal || draft.goal.cancelling) return;
  draft.goal = { ...draft.goal, cancelling: { reason, atS: draft.timeS, unconfirmed: false } };
  draft.openRequest = null;
  record(draft, { type: 'cancel', goalId: draft.goal.goalId, reason });
}

export function markProgress(draft: Draft): void {
  draft.progress = draft.pose && { at: draft.pose, atS: draft.timeS };
}

/** Cancels a goal that is getting nowhere. Progress outlasts a replaced goal, so switching cannot hide a stall. */
export function watchProgress(draft: Draft): void {
  const { goal, pose, progress, timeS } = draft;
  if (!goal || !pose) return;
  if (!progress || distanceM(progress.at, pose) >= PROGRESS_M) markProgress(draft);
  else if (timeS - progress.atS >= draft.settings.goals.stallTimeout) cancelGoal(draft, 'stalled');
  if (timeS >= goal.deadlineS) cancelGoal(draft, 'stalled');
}

export function watchCancel(draft: Draft): void {
  const cancelling = draft.goal?.cancelling;
  // The robot's own wall-time wait must be over too: a minute of sped-up simulated time can be one round trip.
  if (cancelling?.unconfirmed && draft.link.up && draft.timeS - cancelling.atS >= CANCEL_TIMEOUT_S) {
    endMission(draft, 'fault', `the navigator did not confirm a cancel in ${CANCEL_TIMEOUT_S} s`);
  }
}

export function noteUnconfirmedCancel(draft: Draft): void {
  if (draft.goal?.cancelling)
    draft.goal = { ...draft.goal, cancelling: { ...draft.goal.cancelling, unconfirmed: true } };
}

function noteFailure(draft: Draft, goal: LiveGoal, status: GoalStatus): void {
  if (goal.purpose === 'home') {
    // 5, 10, 20 and 40 s: enough to outwait a corridor that is blocked for a minute.
    draft.restUntilS = draft.timeS + 2.5 * (1 << ++draft.homeAttempts);
    draft.wayHomeInDoubt = true;
  }
  if (goal.purpose === 'probe') draft.probes = { ...draft.probes, failures: draft.probes.failures + 1 };
  if (goal.purpose !== 'frontier') return;
  // A rejected or lost goal says something about the navigator, and nothing about the frontier.
  if (status !== 'rejected' && status !== 'lost') rememberPlace(draft, 'failed', goal);
  const excess = ++draft.failuresInRow - FAILURES_BEFORE_REST;
  if (excess >= 0) draft.restUntilS = draft.timeS + Math.min(MAX_REST_S, 1 << excess);
  if (draft.failuresInRow < MAX_FAILURES_IN_ROW) return;
  const detail = `the navigator failed ${MAX_FAILURES_IN_ROW} goals in a row`;
  if (draft.distanceM < 1) endMission(draft, 'fault', `${detail}, and the robot never moved`);
  else stopExploring(draft, 'unreachable', detail);
}

export function settleGoal(draft: Draft, status: GoalStatus): void {
  const { goal, pose } = draft;
  if (!goal) return;
  draft.goal = null;
  draft.openRequest = null;
  // A navigator's word is not enough: some report success without moving.
  const arrived = status === 'succeeded' && pose !== null && distanceM(pose, goal) <= goal.radiusM + ARRIVAL_SLACK_M;
  if (arrived) {
    // A blockage that is still there is looked at again later, as a failed goal is tried again.
    if (goal.purpose === 'frontier') rememberPlace(draft, goal.recheck ? 'failed' : 'visited', goal);
    if (goal.purpose === 'home' && !goal.recheck) draft.homeAttempts++;
    if (goal.recheck) draft.restUntilS = draft.timeS + LOOK_S;
    draft.failuresInRow = 0;
  } else if (!goal.cancelling || goal.cancelling.reason === 'stalled') {
    noteFailure(draft, goal, status);
  }
  if (goal.cancelling?.reason !== 'replaced') markProgress(draft);
}

/** Gives the goal the only outcome that is left when nobody has confirmed its cancel. */
export function abandonGoal(draft: Draft): void {
  if (!draft.goal) return;
  record(draft, {
    type: 'outcome',
    goalId: draft.goal.goalId,
    status: 'unconfirmed',
    detail: 'the robot may still be driving',
  });
  draft.goal = null;
  draft.end &&= { ...draft.end, cancelUnconfirmed: true };
}
