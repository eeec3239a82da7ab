import { HOME_MARGIN } from '../../planner/way-home.ts';
import type { MissionState } from '../state/state.ts';
import { remainingM } from '../state/way.ts';

// How much further the robot can go, on its time and on its battery.

const MAX_RESERVE_S = 10;
const MIN_DRAIN_EVIDENCE_S = 10;

/** The speed that the robot has really made good, starting from a guess just under its cruising speed. */
export function averageSpeedMps({ settings, robot }: MissionState): number {
  const { speed } = settings.robot;
  const guessWeightS = 20;
  const measured = (robot.distanceM + 0.8 * speed * guessWeightS) / (robot.drivingS + guessWeightS);
  return Math.min(speed, Math.max(0.1 * speed, measured));
}

function reserveS({ settings }: MissionState): number {
  return Math.min(MAX_RESERVE_S, settings.duration / 5);
}

/** How long the robot can drive before its battery is down to the reserve. Null until that is known. */
export function chargeLeftS({ robot: { battery }, settings, timeS }: MissionState): number | null {
  if (!battery) return null;
  const spare = battery.charge - settings.robot.batteryReserve;
  if (spare <= 0) return 0;
  if (battery.drainedOverS < MIN_DRAIN_EVIDENCE_S || battery.drained <= 0) return null;
  return Math.max(0, (spare * battery.drainedOverS) / battery.drained - (timeS - battery.atS));
}

/** Whichever runs out first, and the seconds until it does. */
export function nearestLimit(state: MissionState): { reason: 'time-limit' | 'battery'; leftS: number } {
  const [clockS, chargeS] = [state.settings.duration - state.timeS, chargeLeftS(state)];
  return chargeS !== null && chargeS < clockS
    ? { reason: 'battery', leftS: chargeS }
    : { reason: 'time-limit', leftS: clockS };
}

export function timeHomeS(state: MissionState): number {
  const { pose, distanceM } = state.robot;
  const pathM = pose ? remainingM(state.plan.wayHome, pose, distanceM) : 0;
  return (HOME_MARGIN * pathM) / averageSpeedMps(state) + reserveS(state);
}

/** Seconds until the robot must turn home. */
export function slackS(state: MissionState): number {
  return nearestLimit(state).leftS - timeHomeS(state);
}

/** How far the robot can still drive, the way home included. */
export function rangeLeftM(state: MissionState): number {
  return ((nearestLimit(state).leftS - reserveS(state)) * averageSpeedMps(state)) / HOME_MARGIN;
}
