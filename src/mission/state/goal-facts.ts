import { distanceM, type Point } from '../../grid/geometry.ts';
import type { EventOf, MissionEvent } from '../events.ts';
import type { GoalStatus } from '../reports.ts';
import { type LiveGoal, liveAfter, pursued } from './goal-life.ts';
import { guessPathM } from './plan-facts.ts';
import { type MissionState, note, type Place } from './state.ts';
import { remainingM } from './way.ts';

/** Navigators have their own tolerance, and report success this far outside the goal region. */
export const ARRIVAL_SLACK_M = 0.6;
const PROGRESS_M = 0.3;
/** Further than a robot rocks or a pose drifts. */
const ELSEWHERE_M = 2;
const PLACE_RADII_M = { failed: 1, skipped: 2, visited: 0 };

type Timed<Type extends MissionEvent['type']> = Omit<EventOf<Type>, 'seq'>;

export function rememberPlace(draft: MissionState, kind: Place['kind'], { x, y }: Point): void {
  const { places } = draft.attempts;
  const radiusM = Math.max(draft.settings.goals.radius, PLACE_RADII_M[kind]);
  const same = places.find((place) => place.kind === kind && distanceM(place, { x, y }) <= radiusM);
  const place = same ?? { x, y, kind, radiusM, times: 0 };
  const again = { ...place, times: place.times + 1, lastAtS: draft.timeS };
  note(draft, 'attempts', { places: [...places.filter((other) => other !== same), again] });
}

export function noteGoal(draft: MissionState, event: Timed<'goal'>): void {
  const { goals, plan, robot, timeS } = draft;
  const intent = plan.intent?.x === event.x && plan.intent.y === event.y ? plan.intent : null;
  const guessedM = Math.max(guessPathM(robot.pose ?? event, event), event.purpose === 'home' ? plan.wayHome.pathM : 0);
  const planned = { recheck: intent?.recheck ?? false, pathM: intent?.pathM ?? guessedM };
  // Progress outlasts a replaced goal, so that switching cannot hide a stall.
  const follows = goals.live.length > 0 || timeS - goals.idleSinceS <= 1;
  const progress = { ...((follows && goals.progress) || { atS: timeS, at: robot.pose, gainedM: 0 }), bestM: null };
  note(draft, 'goals', { sent: event.goalId, live: liveAfter(goals.live, event, planned), progress });
  const isRouted = intent !== null && event.decision !== null && event.purpose !== 'probe';
  note(draft, 'plan', {
    intent: null,
    open: null,
    wayToGoal: isRouted ? plan.wayToGoal : null,
    answered: { ...plan.answered, outdated: plan.answered.outdated || !isRouted },
  });
}

export function noteCancel(draft: MissionState, event: Timed<'cancel'>): void {
  const goal = pursued(draft.goals.live);
  note(draft, 'goals', { live: liveAfter(draft.goals.live, event) });
  if (goal?.goalId !== event.goalId) return;
  note(draft, 'plan', { open: null });
  // The operator's own goal is taken up again on resuming.
  if (event.reason === 'paused' && goal.purpose === 'operator' && !draft.plan.intent) {
    const { x, y, yaw, purpose, pathM } = goal;
    note(draft, 'plan', {
      intent: { x, y, yaw, purpose, pathM, decision: null, recheck: false, awaitsApproval: false },
    });
  }
}

export type GoalResult = 'arrived' | 'failed' | 'called-off';

/** What came of a live goal. A navigator's word is not enough: some report success without moving. */
export function resultOf({ robot, goals }: MissionState, goal: LiveGoal, status: GoalStatus): GoalResult {
  const isThere = robot.pose !== null && distanceM(robot.pose, goal) <= goal.radiusM + ARRIVAL_SLACK_M;
  if (status === 'succeeded' && isThere) return 'arrived';
  if (goal.cancelReason === 'stalled' || goal.cancelReason === 'trespass') return 'failed';
  return goal.cancelReason || goal.goalId !== goals.sent ? 'called-off' : 'failed';
}

function noteArrival(draft: MissionState, { purpose, recheck, x, y }: LiveGoal): void {
  // A blockage that is still there is looked at again later, as a failed goal is tried again.
  if (purpose === 'frontier') rememberPlace(draft, recheck ? 'failed' : 'visited', { x, y });
  if (purpose !== 'home') note(draft, 'attempts', { failuresInRow: 0 });
  else if (!recheck) note(draft, 'attempts', { homeTries: draft.attempts.homeTries + 1 });
}

function noteFailure(draft: MissionState, goal: LiveGoal, status: GoalStatus): void {
  const { homeTries, probes, failuresInRow, stalls } = draft.attempts;
  if (goal.cancelReason === 'stalled' && draft.robot.pose) {
    note(draft, 'attempts', { stalls: { count: (stalls?.count ?? 0) + 1, at: stalls?.at ?? draft.robot.pose } });
  }
  if (goal.purpose === 'home') note(draft, 'attempts', { homeTries: homeTries + 1, homeInDoubt: true });
  if (goal.purpose === 'probe') note(draft, 'attempts', { probes: { ...probes, failures: probes.failures + 1 } });
  if (goal.purpose !== 'frontier') return;
  // A navigator with a wide tolerance would only stop there again.
  const { pose } = draft.robot;
  const stoppedShort = status === 'succeeded' && pose !== null && distanceM(pose, goal) <= goal.radiusM + ELSEWHERE_M;
  // A rejected or lost goal says something about the navigator, and nothing about the frontier.
  if (status !== 'rejected' && status !== 'lost') rememberPlace(draft, stoppedShort ? 'visited' : 'failed', goal);
  note(draft, 'attempts', { failuresInRow: failuresInRow + 1 });
}

export function noteOutcome(draft: MissionState, event: Timed<'outcome'>): void {
  const goal = draft.goals.live.find(({ goalId }) => goalId === event.goalId);
  if (!goal) return;
  const result = resultOf(draft, goal, event.status);
  if (result === 'arrived') noteArrival(draft, goal);
  if (result === 'failed') noteFailure(draft, goal, event.status);
  const { errand, contact } = draft.radio;
  if (result !== 'called-off' && goal.purpose === 'contact')
    note(draft, 'radio', { errand: errand && { ...errand, tried: true } });
  // Where the robot has got to and hears nothing is no place of contact any more.
  if (result === 'arrived' && goal.purpose === 'home' && contact && !contact.up && draft.settings.radio.endInContact) {
    note(draft, 'radio', { contact: { ...contact, lastAt: null } });
  }
  const live = liveAfter(draft.goals.live, event);
  note(draft, 'goals', live.length > 0 ? { live } : { live, idleSinceS: draft.timeS });
  if (event.status === 'unconfirmed') draft.end &&= { ...draft.end, cancelUnconfirmed: true };
  if (goal.goalId !== draft.goals.sent) return;
  note(draft, 'plan', { open: null });
  if (goal.cancelReason !== 'replaced') note(draft, 'goals', { progress: null });
}

/** Once a second. Progress is getting nearer along the way to the goal; where no way is known, getting elsewhere too. */
export function noteProgress(draft: MissionState): void {
  const { pose, distanceM: odometerM } = draft.robot;
  const { stalls } = draft.attempts;
  if (pose && stalls && distanceM(stalls.at, pose) >= ELSEWHERE_M) note(draft, 'attempts', { stalls: null });
  const [goal, { progress }, way] = [pursued(draft.goals.live), draft.goals, draft.plan.wayToGoal];
  if (!goal || !pose || !progress) return;
  const leftM = way ? remainingM(way, pose, odometerM) : distanceM(pose, goal);
  // A way that has become much longer is another way, to be measured afresh.
  const bestM = progress.bestM === null || leftM > progress.bestM + ELSEWHERE_M ? leftM : progress.bestM;
  const gainedM = progress.gainedM + Math.max(0, bestM - leftM);
  const gotOn = gainedM >= PROGRESS_M || (!way && distanceM(progress.at ?? pose, pose) >= ELSEWHERE_M);
  const marked = gotOn ? { atS: draft.timeS, at: pose, gainedM: 0 } : { ...progress, gainedM };
  note(draft, 'goals', { progress: { ...marked, bestM: Math.min(bestM, leftM) } });
}
