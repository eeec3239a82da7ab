import { rounded } from '../../grid/geometry.ts';
import type { AvoidedPlace, PlanRequest, TeamRequest } from '../../planner/types.ts';
import { frameOf } from '../../settings/member-settings.ts';
import { plannerSettings } from '../../settings/settings.ts';
import type { BodyOf } from '../events.ts';
import { changesBetween } from '../request-changes.ts';
import { pursued } from '../state/goal-life.ts';
import type { MissionState, Place } from '../state/state.ts';
import { isLatest } from '../state/team-facts.ts';
import { destination, goesBack } from './destination.ts';
import { rangeLeftM } from './range.ts';
import type { Turn } from './turn.ts';

type Trigger = BodyOf<'request'>['trigger'];

const MAX_VISITS = 8;
const CLAIM_LAPSES_S = 30;
export const MAX_PLANNER_FAILURES = 3;

function retryAtS({ settings }: MissionState, place: Place): number {
  return place.lastAtS + settings.goals.retryAfter * (1 << (place.times - 1));
}

function whyAvoided(state: MissionState, place: Place): AvoidedPlace['why'] | null {
  const { goals, sensor, search = sensor } = state.settings;
  switch (place.kind) {
    case 'skipped':
      return 'skipped';
    case 'visited':
      // A narrow sensor needs several visits, each facing another way, to see all that a place shows.
      return place.times >= Math.min(MAX_VISITS, Math.ceil(360 / Math.min(sensor.fov, search.fov))) ? 'visited' : null;
    case 'failed':
      if (place.times >= goals.attempts) return 'abandoned';
      return state.timeS < retryAtS(state, place) ? 'failed' : null;
  }
}

function avoidedPlaces(state: MissionState): AvoidedPlace[] {
  return state.attempts.places.flatMap((place) => {
    const why = whyAvoided(state, place);
    return why ? [{ x: place.x, y: place.y, radiusM: place.radiusM, why }] : [];
  });
}

/** When the next failed goal may be tried again; now, if none is waiting. */
export function nextRetryS(state: MissionState): number {
  const waiting = state.attempts.places.filter((place) => whyAvoided(state, place) === 'failed');
  return waiting.length > 0 ? Math.min(...waiting.map((place) => retryAtS(state, place))) : state.timeS;
}

function teamRequest({ settings, team, timeS }: MissionState): TeamRequest {
  const lately = team.heard.filter(({ madeAtS }) => timeS - madeAtS <= CLAIM_LAPSES_S).map(({ from }) => from);
  const disputing = team.heard.filter((stream) => stream.disputes && isLatest(team, stream)).map(({ from }) => from);
  const ignored = [...new Set([...team.disagrees, ...disputing])];
  return { frame: frameOf(settings), claiming: [...new Set(lately)], ignored };
}

/** What the planner would be asked now. Only a frontier competes in a decision, but any goal has a route. */
export function planRequest(state: MissionState, trigger: Trigger = 'idle'): PlanRequest | null {
  const { settings, robot } = state;
  const goal = pursued(state.goals.live);
  const current = trigger === 'routes' || goal?.purpose === 'frontier' ? goal : null;
  return (
    robot.pose && {
      settings: plannerSettings(settings),
      pose: robot.pose,
      home: destination(state),
      zones: state.zones,
      avoided: avoidedPlaces(state),
      current: current && { x: current.x, y: current.y, yaw: current.yaw },
      rangeLeftM: goesBack(settings) ? rounded(rangeLeftM(state), 1) : null,
      homeward: trigger === 'way-home',
      ...(state.team.heard.length > 0 && { team: teamRequest(state) }),
    }
  );
}

/** Asks the planner. A request that is still open is overtaken. */
export function ask(turn: Turn, trigger: Trigger): void {
  const { requests, lastRequest } = turn.state.plan;
  const request = planRequest(turn.state, trigger);
  if (!request) return;
  turn.conclude({ type: 'request', requestId: requests + 1, trigger, changes: changesBetween(lastRequest, request) });
}

export function awaitsDecision({ plan }: MissionState): boolean {
  return plan.open !== null && plan.open.trigger !== 'routes';
}

export function plannerWorks({ plan }: MissionState): boolean {
  return plan.failures.count < MAX_PLANNER_FAILURES;
}

/** Plans that were made before an interruption are stale after it. Only the operator's own goal outlasts one. */
export function withdrawPlans(turn: Turn, why: 'interrupted' | 'outdated' = 'interrupted'): void {
  const { open, intent } = turn.state.plan;
  if (open || (intent && intent.purpose !== 'operator')) turn.conclude({ type: 'plan.withdrawn', why });
}
