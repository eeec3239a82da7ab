import { rounded } from '../../grid/geometry.ts';
import type { MissionState } from '../state/state.ts';
import { asDetail, reviewAlerts, worstAlert } from './alerts.ts';
import { endMission } from './course.ts';
import { contactPlace, goesBack } from './destination.ts';
import { hasSettled, isSeenAtHome, isSeenStill, missingData } from './evidence.ts';
import type { Turn } from './turn.ts';

const CANCEL_TIMEOUT_S = 60;

export function endAtTimeLimit(turn: Turn): void {
  const { state } = turn;
  const { done, settings } = state;
  const [missing, alert] = [missingData(state), worstAlert(state)];
  if (state.plan.decisions === 0 && missing.length > 0) {
    endMission(turn, 'fault', `the time limit passed while waiting for the robot's ${missing.join(' and ')}`);
    return;
  }
  const sick = alert?.stops === 'driving' ? ({ reason: 'fault', detail: asDetail(alert) } as const) : null;
  const { reason, detail } = sick ?? done ?? { reason: 'time-limit', detail: 'the time limit was reached' };
  const isInContact = contactPlace(state) !== null && state.radio.contact?.up;
  const wantsHome = !isInContact && (goesBack(settings) || (done !== null && done.next !== 'hold'));
  const missedHome = done?.next === 'stranded' ? 'unreachable' : 'late';
  endMission(turn, reason, detail, wantsHome ? missedHome : 'not-asked');
}

/** The robot's own wall-time wait must be over too: a minute of sped-up simulated time can be one round trip. */
function cancelIsIgnored({ goals, robot, timeS }: MissionState): boolean {
  const sinceS = (cancelledAtS: number) => timeS - Math.max(cancelledAtS, robot.linkUpAtS ?? 0);
  return (
    robot.link.up && goals.live.some(({ unconfirmed, stageAtS }) => unconfirmed && sinceS(stageAtS) >= CANCEL_TIMEOUT_S)
  );
}

/** With an operator there, the mission keeps cancelling, and says that it is. */
export function endIfCancelIsIgnored(turn: Turn): void {
  if (turn.state.supervised || !cancelIsIgnored(turn.state)) return;
  endMission(turn, 'fault', `the navigator did not confirm a cancel in ${CANCEL_TIMEOUT_S} s`);
}

/** No goal is live, and poses show the robot still, or there is no use in waiting for them. */
export function hasStopped(state: MissionState): boolean {
  const { end, goals, robot } = state;
  const isOutOfSight = !end?.hadGoal && (!robot.link.up || robot.poseAtS === null);
  return hasSettled(state) || (goals.live.length === 0 && (Boolean(end?.givenUpBy) || isOutOfSight));
}

/** An operator's stop is tried for until it is confirmed, the operator insists, or the link is given up. */
export function mustLeaveUnconfirmed(state: MissionState): boolean {
  const { end, goals } = state;
  if (end?.givenUpBy === 'operator') return true;
  if (end?.givenUpBy === 'robot') return goals.live.every(({ unconfirmed }) => unconfirmed);
  return end?.reason !== 'operator-stop' && cancelIsIgnored(state);
}

export function finish(turn: Turn): void {
  const stopped = isSeenStill(turn.state);
  for (const { goalId } of turn.state.goals.live) {
    turn.conclude({ type: 'outcome', goalId, status: 'unconfirmed', detail: 'the robot may still be driving' });
  }
  reviewAlerts(turn);
  const { end, robot } = turn.state;
  if (!end) return;
  const { reason, detail } = end;
  const isHome = end.home !== 'not-asked' && !end.cancelUnconfirmed && isSeenAtHome(turn.state);
  const distanceM = rounded(robot.distanceM, 2);
  turn.conclude({ type: 'mission.ended', reason, detail, home: isHome ? 'reached' : end.home, distanceM, stopped });
}
