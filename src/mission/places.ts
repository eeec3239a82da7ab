import { distanceM, type Point } from '../grid/geometry.ts';
import type { AvoidedPlace } from '../planner/types.ts';
import type { Draft, MissionContext } from './context.ts';

const FAILED_RADIUS_M = 1;
const SKIPPED_RADIUS_M = 2;
const MAX_VISITS = 8;

/** Somewhere that a goal has been, and what came of it. */
export interface Place extends Point {
  kind: 'failed' | 'skipped' | 'visited';
  radiusM: number;
  times: number;
  lastAtS: number;
}

export function rememberPlace(draft: Draft, kind: Place['kind'], { x, y }: Point): void {
  const goalRadiusM = draft.settings.goals.radius;
  const radiusM = Math.max(goalRadiusM, { failed: FAILED_RADIUS_M, skipped: SKIPPED_RADIUS_M, visited: 0 }[kind]);
  const same = draft.places.find((place) => place.kind === kind && distanceM(place, { x, y }) <= radiusM);
  const place = same ?? { x, y, kind, radiusM, times: 0 };
  draft.places = [
    ...draft.places.filter((other) => other !== same),
    { ...place, times: place.times + 1, lastAtS: draft.timeS },
  ];
}

function retryAtS({ settings }: MissionContext, place: Place): number {
  return place.lastAtS + settings.goals.retryAfter * (1 << (place.times - 1));
}

function whyAvoided(context: MissionContext, place: Place): AvoidedPlace['why'] | null {
  const { goals, sensor } = context.settings;
  switch (place.kind) {
    case 'skipped':
      return 'skipped';
    case 'visited':
      // A narrow sensor needs several visits, each facing another way, to see all that a place shows.
      return place.times >= Math.min(MAX_VISITS, Math.ceil(360 / sensor.fov)) ? 'visited' : null;
    case 'failed':
      if (place.times >= goals.attempts) return 'abandoned';
      return context.timeS < retryAtS(context, place) ? 'failed' : null;
  }
}

export function avoidedPlaces(context: MissionContext): AvoidedPlace[] {
  return context.places.flatMap((place) => {
    const why = whyAvoided(context, place);
    return why ? [{ x: place.x, y: place.y, radiusM: place.radiusM, why }] : [];
  });
}

/** When the next failed goal may be tried again; now, if none is waiting. */
export function nextRetryS(context: MissionContext): number {
  const waiting = context.places.filter((place) => whyAvoided(context, place) === 'failed');
  return waiting.length > 0 ? Math.min(...waiting.map((place) => retryAtS(context, place))) : context.timeS;
}
