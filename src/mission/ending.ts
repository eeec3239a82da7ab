import { distanceM } from '../grid/geometry.ts';
import { type Draft, type MissionContext, missingData } from './context.ts';
import type { EndReason, HomeResult } from './events.ts';

/** Navigators have their own tolerance, and report success this far outside the goal region. */
export const ARRIVAL_SLACK_M = 0.6;

export function isNearHome({ pose, home, settings }: MissionContext, slackM = ARRIVAL_SLACK_M): boolean {
  return pose !== null && home !== null && distanceM(pose, home) <= settings.goals.radius + slackM;
}

/** Ends the mission where the robot stands. The first reason given stays. */
export function endMission(draft: Draft, reason: EndReason, detail: string, home: HomeResult = 'not-asked'): void {
  draft.end ??= { reason, detail, home, cancelUnconfirmed: false };
}

/** Exploring is over: go home first, if the mission asks for that. */
export function stopExploring(draft: Draft, reason: EndReason, detail: string): void {
  if (draft.settings.returnHome) draft.leaving ??= { reason, detail };
  else endMission(draft, reason, detail);
}

export function enforceTimeLimit(draft: Draft): void {
  if (draft.timeS < draft.settings.duration) return;
  const missing = missingData(draft);
  if (draft.decisions === 0 && missing.length > 0) {
    endMission(draft, 'fault', `the time limit passed while waiting for the robot's ${missing.join(' and ')}`);
    return;
  }
  const { reason, detail } = draft.leaving ?? { reason: 'time-limit', detail: 'the time limit was reached' };
  const wantsHome = draft.settings.returnHome || draft.leaving !== null;
  endMission(draft, reason, detail, wantsHome ? (isNearHome(draft) ? 'reached' : 'late') : 'not-asked');
}
