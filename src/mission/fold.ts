import { type SnapshotFrom, transition } from 'xstate';
import { rounded } from '../grid/geometry.ts';
import type { KnownMap, MapKind, PlanRequest } from '../planner/types.ts';
import { type MissionSettings, plannerSettings } from '../settings/settings.ts';
import { type Effect, initialContext, type MissionContext, missingData } from './context.ts';
import { planRequest } from './decisions.ts';
import type { DecisionMade, EventBody, MissionEvent } from './events.ts';
import { timeHomeS } from './homing.ts';
import { MapMemory } from './map-memory.ts';
import type { MapUpdate } from './robot.ts';
import { missionChart } from './statechart.ts';
import type { MissionStatus } from './status.ts';

export type { Effect };

/** The statechart gave these itself, so they tell it nothing. */
export const DERIVED: ReadonlySet<EventBody['type']> = new Set(['phase', 'goal', 'cancel', 'mission.ended']);

/** A mission's state as a fold of its events. A live run, a resume, a replay and a verify all use this one. */
export class MissionFold {
  lastDecision: DecisionMade | null = null;
  private snapshot: SnapshotFrom<typeof missionChart> | null = null;
  private memory: MapMemory | null = null;

  /** With `maps: false`, map events need no cells and `known` stays null. */
  constructor(private readonly options: { maps?: boolean } = {}) {}

  apply(event: MissionEvent, map?: MapUpdate): Effect[] {
    if (event.type === 'mission.started') {
      this.snapshot = missionChart.resolveState({ value: 'waiting', context: initialContext(event) });
      if (this.options.maps ?? true) {
        this.memory = new MapMemory(plannerSettings(event.settings), event.settings.confidence === 'auto');
      }
    }
    const before = this.started;
    if (DERIVED.has(event.type) || before.status === 'done') return [];
    if (map) this.memory?.update(map);
    if (event.type === 'decision') this.lastDecision = event;
    const [after, actions] = transition(missionChart, before, event);
    this.snapshot = after;
    const { pose, poseAtS, timeS } = after.context;
    if (event.type === 'tick' && pose && poseAtS !== null && timeS - poseAtS <= 1) this.memory?.sensedFrom(pose);
    const effects = actions.flatMap((action) => (action.type === 'effect' ? [action.params as Effect] : []));
    return after.value === before.value
      ? effects
      : [{ type: 'record', event: { type: 'phase', phase: after.value } }, ...effects];
  }

  /** A copy that goes its own way from here, without the map's cells. */
  fork(): MissionFold {
    const copy = new MissionFold({ maps: false });
    copy.snapshot = this.snapshot;
    copy.lastDecision = this.lastDecision;
    return copy;
  }

  private get started(): SnapshotFrom<typeof missionChart> {
    if (!this.snapshot) throw new Error('a mission must begin with mission.started');
    return this.snapshot;
  }

  get context(): MissionContext {
    return this.started.context;
  }

  /** With the entropy and the time limit as they are now. */
  get settings(): MissionSettings {
    return this.context.settings;
  }

  get known(): KnownMap | null {
    return this.memory?.known ?? null;
  }

  get mapKind(): MapKind | null {
    return this.memory?.kind ?? this.lastDecision?.mapKind ?? null;
  }

  measure(): { areaM2: number; informationNats: number } {
    return this.memory?.measure() ?? { areaM2: 0, informationNats: 0 };
  }

  /** What the planner would be asked now. */
  request(): PlanRequest | null {
    return planRequest(this.context);
  }

  get status(): MissionStatus {
    const { context, value: phase } = this.started;
    const { settings, goal, proposal } = context;
    return {
      name: settings.name,
      phase,
      timeS: context.timeS,
      durationS: settings.duration,
      entropy: settings.entropy,
      link: context.link,
      pose: context.pose,
      missing: missingData(context),
      home: context.home,
      timeHomeS: context.home && rounded(timeHomeS(context), 1),
      distanceM: rounded(context.distanceM, 2),
      decisions: context.decisions,
      zones: context.zones,
      goal: goal && {
        goalId: goal.goalId,
        x: goal.x,
        y: goal.y,
        yaw: goal.yaw,
        radiusM: goal.radiusM,
        purpose: goal.purpose,
        cancelling: goal.cancelling?.reason ?? null,
        cancelUnconfirmed: goal.cancelling?.unconfirmed ?? false,
      },
      proposal: proposal && {
        x: proposal.x,
        y: proposal.y,
        yaw: proposal.yaw,
        decision: proposal.decision,
        radiusM: settings.goals.radius,
      },
      end: phase === 'ended' ? context.end : null,
    };
  }
}
