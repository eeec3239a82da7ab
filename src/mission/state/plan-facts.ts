import { distanceM, type Point } from '../../grid/geometry.ts';
import { leadOf } from '../../planner/routes.ts';
import type { Routes } from '../../planner/types.ts';
import type { BodyOf, DecisionMade } from '../events.ts';
import { withChanges } from '../request-changes.ts';
import { groundM2, type MissionState, NO_FAILURES, note } from './state.ts';

const UNPLANNED_DETOUR_FACTOR = 5;
const PROBE_COUNTS = { turn: 'turns', step: 'steps', push: 'pushes' } as const;

/** For the deadline of a goal that has no planned path. */
export function guessPathM(from: Point, to: Point): number {
  return UNPLANNED_DETOUR_FACTOR * distanceM(from, to);
}

export function noteRequest(draft: MissionState, { requestId, trigger, changes }: BodyOf<'request'>): void {
  note(draft, 'plan', {
    requests: requestId,
    lastRequest: withChanges(draft.plan.lastRequest, changes),
    open: { requestId, trigger, atDistanceM: draft.robot.distanceM },
  });
}

/** What every answer says: the way home from where the robot was when it was asked for. Returns the odometer then. */
function noteAnswer(draft: MissionState, { homeM, homeRoute }: Pick<Routes, 'homeM' | 'homeRoute'>): number {
  const { open, cutOff, zonesChanged, wayHome } = draft.plan;
  const atDistanceM = open?.atDistanceM ?? draft.robot.distanceM;
  note(draft, 'plan', {
    open: null,
    answered: { atS: draft.timeS, atDistanceM, outdated: false },
    wayHome: homeM === null ? wayHome : { pathM: homeM, route: homeRoute, atDistanceM },
    cutOff: homeM === null ? (cutOff ?? (zonesChanged ? 'zones' : 'map')) : null,
    zonesChanged: false,
  });
  return atDistanceM;
}

export function noteRoutes(draft: MissionState, routes: BodyOf<'routes'>): void {
  const atDistanceM = noteAnswer(draft, routes);
  const wayToGoal = routes.goalM === null ? null : { pathM: routes.goalM, route: routes.goalRoute, atDistanceM };
  // Along a route and in a straight line are two measures, which cannot be compared.
  const { progress } = draft.goals;
  if (progress && !wayToGoal !== !draft.plan.wayToGoal)
    note(draft, 'goals', { progress: { ...progress, bestM: null } });
  note(draft, 'plan', { wayToGoal });
}

export function noteDecision(draft: MissionState, decision: DecisionMade): void {
  const { n, chosen, candidates, trigger, keepsGoal, route } = decision;
  const atDistanceM = noteAnswer(draft, decision);
  note(draft, 'map', { kind: decision.mapKind });
  note(draft, 'plan', {
    requests: decision.requestId,
    failures: NO_FAILURES,
    decisions: n,
    decidedAtS: draft.timeS,
    decidedAtAreaM2: groundM2(draft.map),
  });
  const homeward = trigger === 'way-home';
  if (homeward) note(draft, 'attempts', { homeInDoubt: false });
  if (chosen === null) return;
  const { x, y, yaw, terms } = candidates[chosen];
  const pathM = candidates[chosen].pathM ?? 0;
  note(draft, 'plan', { wayToGoal: { pathM, route: leadOf(route), atDistanceM } });
  if (keepsGoal) return;
  const purpose = homeward ? 'home' : 'frontier';
  const awaitsApproval = draft.settings.goals.approve && !homeward;
  const recheck = terms?.blockedM !== undefined;
  note(draft, 'plan', { intent: { x, y, yaw, purpose, decision: n, pathM, recheck, awaitsApproval } });
  note(draft, 'attempts', { nothingSinceS: null, switches: draft.attempts.switches + Number(trigger === 'review') });
}

export function noteProbe(draft: MissionState, { x, y, yaw, kind, decision }: BodyOf<'probe'>): void {
  const pathM = guessPathM(draft.robot.pose ?? { x, y }, { x, y });
  const purpose = kind === 'look' ? 'operator' : kind === 'contact' ? kind : 'probe';
  const awaitsApproval = draft.settings.goals.approve && decision !== null;
  note(draft, 'plan', { open: null, intent: { x, y, yaw, purpose, decision, pathM, recheck: false, awaitsApproval } });
  if (kind !== 'turn' && kind !== 'step' && kind !== 'push') return;
  const { probes } = draft.attempts;
  const counted = PROBE_COUNTS[kind];
  note(draft, 'attempts', { probes: { ...probes, [counted]: probes[counted] + 1 }, nothingSinceS: null });
}

export function noteWithdrawal(draft: MissionState, { why }: BodyOf<'plan.withdrawn'>): void {
  const { intent } = draft.plan;
  note(draft, 'plan', { open: null, intent: intent?.purpose === 'operator' && why !== 'forbidden' ? intent : null });
}
