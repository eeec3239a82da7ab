import type { Alert, MissionState } from '../state/state.ts';
import { CHECKS } from './alert-checks.ts';
import { endMission, exploreAgain, leave } from './course.ts';
import type { Turn } from './turn.ts';

const PATIENCE_S = 45;
const STOPPED_BY = { pose: 'driving', map: 'exploring', nothing: 'nothing' } as const;

function standingAlerts(state: MissionState): Omit<Alert, 'sinceS'>[] {
  const standing: Omit<Alert, 'sinceS'>[] = [];
  for (const kind in CHECKS) {
    const { stops, advice } = CHECKS[kind];
    const cause = CHECKS[kind].cause(state);
    if (cause) standing.push({ kind, stops, cause, advice });
  }
  for (const { kind, spoils, cause, advice } of state.robot.symptoms) {
    if (!standing.some((alert) => alert.kind === kind))
      standing.push({ kind, stops: STOPPED_BY[spoils], cause, advice });
  }
  return standing;
}

/** Raises each alert whose cause has come, and clears each whose cause has gone. */
export function reviewAlerts(turn: Turn): void {
  const [raised, standing] = [turn.state.alerts, standingAlerts(turn.state)];
  for (const { kind } of raised) {
    if (!standing.some((alert) => alert.kind === kind)) turn.conclude({ type: 'alert.cleared', kind });
  }
  for (const alert of standing) {
    if (!raised.some(({ kind }) => kind === alert.kind)) turn.conclude({ type: 'alert.raised', ...alert });
  }
}

/** The alert that stops the most, if any stops anything. */
export function worstAlert({ alerts }: MissionState): Alert | undefined {
  return alerts.find(({ stops }) => stops === 'driving') ?? alerts.find(({ stops }) => stops === 'exploring');
}

/** An alert's cause, as the detail of an end. */
export function asDetail({ cause }: Alert): string {
  return cause.replace(/^[A-Z](?![A-Z])/, (letter) => letter.toLowerCase()).replace(/\.$/, '');
}

export function cannotExplore({ alerts, done }: MissionState): boolean {
  return !done && alerts.some(({ stops }) => stops === 'exploring');
}

export function holdForAlert(turn: Turn): void {
  const alert = turn.state.alerts.find(({ stops }) => stops === 'exploring');
  if (!alert) return;
  turn.conclude({ type: 'exploring.ended', reason: 'fault', detail: asDetail(alert), next: 'hold', alert: alert.kind });
}

/** Exploring goes on when its alert clears. With nobody to call, an alert that lasts ends the mission. */
export function watchAlerts(turn: Turn): void {
  const { done, alerts, supervised, timeS } = turn.state;
  const alert = worstAlert(turn.state);
  if (done?.alert && !alerts.some(({ kind }) => kind === done.alert)) exploreAgain(turn);
  if (supervised || !alert || timeS - alert.sinceS < (CHECKS[alert.kind]?.patienceS ?? PATIENCE_S)) return;
  if (alert.stops === 'driving') endMission(turn, 'fault', asDetail(alert));
  else if (turn.state.done?.next === 'hold') leave(turn, 'fault', asDetail(alert), alert.kind);
}
