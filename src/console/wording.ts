// Words that the page and `sortie ctl` share. Nothing here may need Node.
import { endDetail, endSentence, robotSentence } from '../audit/end-words.ts';
import { aimOf } from '../audit/why.ts';
import { clock, place } from '../audit/words.ts';
import { describeEntropy, type EntropySpec } from '../entropy/entropy.ts';
import type { Phase } from '../mission/events.ts';
import type { Alert, MissionStatus } from '../mission/status.ts';
import type { Decision, MapKind, Strategy, Zone } from '../planner/types.ts';
import type { Measures } from './protocol.ts';

export const PHASE_WORDS: Record<Phase, string> = {
  waiting: 'Waiting for data',
  exploring: 'Exploring',
  selecting: 'Choosing a goal',
  awaitingApproval: 'Awaiting approval',
  navigating: 'Navigating',
  holding: 'Holding',
  paused: 'Paused',
  linkLost: 'Link lost',
  returningHome: 'Returning home',
  stopping: 'Stopping',
  ended: 'Ended',
};

/** These stop nothing, but the robot is in danger or cannot come back. */
const GRAVE_ALERTS = ['unasked-motion', 'in-keep-out', 'stranded', 'overdue'];

export function isGrave({ kind, stops }: Alert): boolean {
  return stops !== 'nothing' || GRAVE_ALERTS.includes(kind);
}

export function cancelIsUnconfirmed({ goal, end }: MissionStatus): boolean {
  return Boolean(goal?.cancelUnconfirmed || end?.cancelUnconfirmed);
}

export function endText(end: NonNullable<MissionStatus['end']>, measures: Measures | null): string {
  const achieved = { areaM2: measures?.areaM2 ?? 0, ...measures?.truth };
  return [endSentence(end, achieved), endDetail(end), robotSentence(end)].filter(Boolean).join(' ');
}

export function batteryText({ charge, drivingLeftS }: NonNullable<MissionStatus['battery']>): string {
  const left = drivingLeftS === null ? '' : `, ${clock(drivingLeftS)} of driving until the reserve`;
  return `${Math.round(100 * charge)}%${left}`;
}

export function zoneKindText(zone: Zone): string {
  return zone.kind === 'alpha' ? `α = ${zone.alpha}` : zone.kind === 'mask' ? 'keep-out mask' : zone.kind;
}

/** Why no change of entropy can change a choice, or null if one can. */
export function whyAlphaIsIdle(
  { strategy, confidence }: { strategy: Strategy; confidence: 'auto' | 'off' },
  mapKind: MapKind | null,
): string | null {
  if (strategy === 'nearest' || strategy === 'explore-lite') {
    return `α has no effect: the ${strategy} strategy does not use entropy.`;
  }
  return mapKind === 'three-valued' && confidence === 'off'
    ? 'α has no effect: the map is three-valued and the confidence layer is off.'
    : null;
}

/** For labels on the map and the charts, where the family goes without saying. */
export function shortEntropyText(entropy: EntropySpec): string {
  return entropy.family === 'behavioral' ? `α = ${entropy.alpha}` : describeEntropy(entropy);
}

export function previewText({ candidates, chosen, keepsGoal, verdict }: Decision, resolutionM: number | null): string {
  if (chosen === null) return `Would find no goal (${verdict.replaceAll('-', ' ')}).`;
  const goal = candidates[chosen];
  return `Would ${keepsGoal ? 'keep its goal:' : 'drive'} ${Math.round(goal.pathM ?? 0)} m to ${place(goal)}, to ${aimOf(goal, resolutionM)}.`;
}
