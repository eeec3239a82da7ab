import { zonesForbid } from '../planner/zones.ts';
import type { Draft, MissionContext } from './context.ts';
import { ARRIVAL_SLACK_M, endMission, isNearHome } from './ending.ts';
import { averageSpeedMps, sendGoal } from './goals.ts';

/** The navigator's way home is longer and slower than ours. */
const DETOUR_FACTOR = 1.2;
const MAX_RESERVE_S = 10;
export const MAX_HOME_ATTEMPTS = 5;

function reserveS({ settings }: MissionContext): number {
  return Math.min(MAX_RESERVE_S, settings.duration / 5);
}

export function drivenSincePlanM(context: MissionContext): number {
  return context.distanceM - context.wayHome.atDistanceM;
}

/** At most the way as last planned, plus retracing all that has been driven since. */
function pathHomeM(context: MissionContext): number {
  const sinceM = drivenSincePlanM(context);
  return context.goal?.purpose === 'home'
    ? Math.max(0, context.wayHome.pathM - sinceM)
    : context.wayHome.pathM + sinceM;
}

export function timeHomeS(context: MissionContext): number {
  return (DETOUR_FACTOR * pathHomeM(context)) / averageSpeedMps(context) + reserveS(context);
}

/** Seconds until the robot must turn home. */
export function slackS(context: MissionContext): number {
  return context.settings.duration - context.timeS - timeHomeS(context);
}

/** How far the robot can still drive, the way home included. */
export function rangeLeftM(context: MissionContext): number {
  return ((context.settings.duration - context.timeS - reserveS(context)) * averageSpeedMps(context)) / DETOUR_FACTOR;
}

/** With no goal live: ends the mission if the robot is home or cannot get there, and otherwise sends it. */
export function headHome(draft: Draft): void {
  const { home, leaving } = draft;
  if (!home || !leaving) return;
  const { reason, detail } = leaving;
  if (isNearHome(draft, draft.homeAttempts > 0 ? ARRIVAL_SLACK_M : 0)) {
    endMission(draft, reason, detail, 'reached');
  } else if (zonesForbid(draft.zones, home)) {
    endMission(draft, reason, `${detail}; a zone forbids the way home`, 'unreachable');
  } else if (draft.homeAttempts >= MAX_HOME_ATTEMPTS) {
    endMission(draft, reason, `${detail}; the way home failed ${MAX_HOME_ATTEMPTS} times`, 'unreachable');
  } else {
    const pathM = pathHomeM(draft);
    draft.wayHome = { pathM, atDistanceM: draft.distanceM };
    sendGoal(draft, { ...home, purpose: 'home', decision: null, pathM });
  }
}
