import { distanceM, type Point, rounded } from '../../grid/geometry.ts';
import type { CancelReason } from '../events.ts';
import { pursued } from '../state/goal-life.ts';
import type { Intent } from '../state/state.ts';
import { hasData } from './evidence.ts';
import { forbids } from './fence.ts';
import { averageSpeedMps } from './range.ts';
import type { Turn } from './turn.ts';

/** A goal may take this many times as long as its path should, on top of two stall timeouts. */
const DEADLINE_FACTOR = 4;
/** A navigator that has not dropped a replaced goal by now is told to. */
const SUPERSEDE_TIMEOUT_S = 10;
const RETREAT_M = 1;

/** Calls off every live goal. Each stays live until its outcome arrives. */
export function cancelGoals(turn: Turn, reason: CancelReason): void {
  for (const { goalId, stage } of turn.state.goals.live.toReversed()) {
    if (stage !== 'cancelling') turn.conclude({ type: 'cancel', goalId, reason });
  }
}

/** A new process must settle the goals that the old one left, even those that it had begun to cancel. */
export function cancelLeftovers(turn: Turn): void {
  for (const { goalId } of turn.state.goals.live.toReversed())
    turn.conclude({ type: 'cancel', goalId, reason: 'resumed' });
}

/**
 * The one gate that every goal passes as it is sent. It goes over a goal that the navigator runs, and otherwise only
 * once every earlier goal has its outcome.
 */
export function sendGoal(turn: Turn, goal: Pick<Intent, 'x' | 'y' | 'yaw' | 'purpose' | 'decision'>): void {
  const { state } = turn;
  const { x, y, yaw, purpose, decision } = goal;
  const { live, sent } = state.goals;
  if (state.end || state.paused || !hasData(state)) return;
  if (forbids(state, goal)) {
    turn.conclude({ type: 'plan.withdrawn', why: 'forbidden' });
    return;
  }
  const { replace, radius: radiusM } = state.settings.goals;
  if (live.length === 0 || (replace && live.length === 1 && live[0].stage === 'running')) {
    turn.conclude({ type: 'goal', goalId: sent + 1, x, y, yaw, radiusM, purpose, decision });
  } else if (live.length === 1) {
    cancelGoals(turn, purpose === 'home' ? 'home' : 'replaced');
  }
}

export function sendIntent(turn: Turn): void {
  const { intent } = turn.state.plan;
  if (intent && !intent.awaitsApproval) sendGoal(turn, intent);
}

/** A replaced goal must not drive the robot on when its successor has gone, or has not taken over. */
export function cancelStrays(turn: Turn): void {
  const { goals, timeS } = turn.state;
  const stray = goals.live.find(({ stage }) => stage === 'superseded');
  if (stray && (!pursued(goals.live) || timeS - stray.stageAtS >= SUPERSEDE_TIMEOUT_S)) {
    turn.conclude({ type: 'cancel', goalId: stray.goalId, reason: 'replaced' });
  }
}

/** Drops whatever goal, sent or not, the zones have come to forbid. */
export function obeyZones(turn: Turn): void {
  const [{ intent }, goal] = [turn.state.plan, pursued(turn.state.goals.live)];
  if (intent && forbids(turn.state, intent)) turn.conclude({ type: 'plan.withdrawn', why: 'forbidden' });
  if (goal && forbids(turn.state, goal)) cancelGoals(turn, 'zone');
}

/** The navigator has driven into a zone, from the pose `from`: stop it, and back out the way it came. */
export function backOut(turn: Turn, from: Point): void {
  const { pose } = turn.state.robot;
  const goal = pursued(turn.state.goals.live);
  // A robot that braked right through a thin zone has to cross it again to get back.
  const isBackingOut = goal?.purpose === 'probe' && goal.decision === null;
  if (!pose || !goal || isBackingOut) return;
  cancelGoals(turn, 'trespass');
  const scale = RETREAT_M / distanceM(from, pose);
  const [x, y] = [from.x + (from.x - pose.x) * scale, from.y + (from.y - pose.y) * scale].map((at) => rounded(at, 3));
  if (!forbids(turn.state, { x, y }))
    turn.conclude({ type: 'probe', x, y, yaw: pose.yaw, kind: 'retreat', decision: null });
}

export function cancelIfStalled(turn: Turn): void {
  const { goals, settings, timeS } = turn.state;
  const goal = pursued(goals.live);
  if (!goal) return;
  const { stallTimeout } = settings.goals;
  const deadlineS = goal.sentAtS + 2 * stallTimeout + (DEADLINE_FACTOR * goal.pathM) / averageSpeedMps(turn.state);
  if (timeS - (goals.progress?.atS ?? timeS) >= stallTimeout || timeS >= deadlineS) cancelGoals(turn, 'stalled');
}
