import { distanceM } from '../../grid/geometry.ts';
import { ARRIVAL_SLACK_M } from '../state/goal-facts.ts';
import type { MissionState } from '../state/state.ts';

// What the mission may say of the robot. Silence proves nothing: each answer needs fresh poses that can be trusted.

const MIN_STILL_S = 0.5;
/** A robot is still once it has stayed put for as long as it takes to drive this far. */
const STILL_OVER_M = 0.15;
/** A pose that jitters, or a robot that someone else drives, is not waited for any longer. */
const SETTLE_PATIENCE_S = 10;

export function poseAgeS({ robot, timeS }: MissionState): number {
  return robot.poseAtS === null ? Number.POSITIVE_INFINITY : timeS - robot.poseAtS;
}

export function mustNotDrive({ alerts }: MissionState): boolean {
  return alerts.some(({ stops }) => stops === 'driving');
}

export function trustsPose(state: MissionState): boolean {
  return poseAgeS(state) <= state.settings.goals.poseTimeout && !state.robot.unheardSincePose && !mustNotDrive(state);
}

/** What the mission lacks before it may decide or send a goal. */
export function missingData(state: MissionState): ('link' | 'map' | 'pose')[] {
  const has = { link: state.robot.link.up, map: state.map.geometry !== null, pose: trustsPose(state) };
  return (['link', 'map', 'pose'] as const).filter((name) => !has[name]);
}

export function hasData(state: MissionState): boolean {
  return state.robot.link.up && state.map.geometry !== null && trustsPose(state);
}

export function isSeenStill(state: MissionState): boolean {
  const { standing, poseAtS, link } = state.robot;
  const { live, idleSinceS } = state.goals;
  if (live.length > 0 || !link.up || !trustsPose(state) || !standing || poseAtS === null) return false;
  // Until its last goal is over, a robot that stands may only be about to start.
  const stillS = poseAtS - Math.max(standing.sinceS, idleSinceS);
  return stillS >= Math.max(MIN_STILL_S, STILL_OVER_M / state.settings.robot.speed) - 1e-6;
}

/** No goal is live, and the robot has been seen still or has had time enough to show it. */
export function hasSettled(state: MissionState): boolean {
  const { live, idleSinceS } = state.goals;
  const patienceS = SETTLE_PATIENCE_S + STILL_OVER_M / state.settings.robot.speed;
  return isSeenStill(state) || (live.length === 0 && state.timeS - idleSinceS >= patienceS);
}

export function isSeenAtHome(state: MissionState, slackM = ARRIVAL_SLACK_M): boolean {
  const { pose, home } = state.robot;
  return (
    trustsPose(state) && pose !== null && home !== null && distanceM(pose, home) <= state.settings.goals.radius + slackM
  );
}
