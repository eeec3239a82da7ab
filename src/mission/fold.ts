import type { KnownMap, MapKind, PlanRequest } from '../planner/types.ts';
import { type MissionSettings, plannerSettings } from '../settings/settings.ts';
import type { DecisionMade, MissionEvent } from './events.ts';
import { MapMemory } from './map-memory.ts';
import type { MapUpdate } from './reports.ts';
import { poseAgeS } from './rules/evidence.ts';
import { planRequest } from './rules/requests.ts';
import { evolve } from './state/evolve.ts';
import type { MissionState } from './state/state.ts';
import { isLatest } from './state/team-facts.ts';
import { type MissionStatus, statusOf } from './status.ts';

export function newMemory(settings: MissionSettings): MapMemory {
  return new MapMemory(plannerSettings(settings), settings.confidence === 'auto', settings.member?.name);
}

/** A mission's events, read as facts: its state and its map. A live run, a resume, a replay and a verify all use this. */
export class MissionFold {
  lastDecision: DecisionMade | null = null;
  /** Null before the first event. */
  facts: MissionState | null = null;
  memory: MapMemory | null = null;

  /** With `maps: false`, map events need no cells and `known` stays null. */
  constructor(private readonly options: { maps?: boolean } = {}) {}

  apply(event: MissionEvent, map?: MapUpdate): void {
    const state = evolve(this.facts, event);
    this.facts = state;
    if (event.type === 'mission.started' && (this.options.maps ?? true)) this.memory = newMemory(event.settings);
    if (event.type === 'decision') this.lastDecision = event;
    if (map) this.memory?.update(map);
    if (event.type === 'news.sent') this.memory?.team?.noteSent(event);
    if (event.type === 'news') this.memory?.team?.noteHeard(event, isLatest(state.team, event));
    if (event.type === 'tick' && state.robot.pose && poseAgeS(state) <= 1) this.memory?.sensedFrom(state.robot.pose);
  }

  get state(): MissionState {
    if (!this.facts) throw new Error('a mission must begin with mission.started');
    return this.facts;
  }

  /** With the entropy and the time limit as they are now. */
  get settings(): MissionSettings {
    return this.state.settings;
  }

  get known(): KnownMap | null {
    return this.memory?.known ?? null;
  }

  get mapKind(): MapKind | null {
    return this.memory?.kind ?? this.state.map.kind;
  }

  measure(): ReturnType<MapMemory['measure']> {
    return this.memory?.measure() ?? { areaM2: 0, informationNats: 0 };
  }

  /** What the planner would be asked now. */
  request(): PlanRequest | null {
    return planRequest(this.state);
  }

  get status(): MissionStatus {
    return statusOf(this.state);
  }
}
