import type { EndReason, HomeResult, RecordedEvent } from '../mission/events.ts';
import type { GoalStatus } from '../mission/robot.ts';

export const MILESTONES = ['50', '75', '90', '95'] as const;
export type Milestones = Record<(typeof MILESTONES)[number], { timeS: number; distanceM: number } | null>;

export interface Summary {
  name: string;
  /** Null until the mission has ended. */
  endReason: EndReason | null;
  endDetail: string;
  home: HomeResult | null;
  /** Whether poses showed the robot still at the end. Null until then, and where a journal does not say. */
  stopped: boolean | null;
  decisions: number;
  outcomes: Partial<Record<GoalStatus, number>>;
  durationS: number;
  distanceM: number;
  areaM2: number;
  /** These two and the milestones need the simulator's ground truth, and are null on a real robot. */
  coverage: number | null;
  entropyRemoved: number | null;
  /** With a camera: the floor that it has probably seen, and by ground truth the shares of all floor and of the mapped. */
  searchedM2?: number;
  searched?: number;
  searchedOfMapped?: number;
  /** By ground truth. Without it, `found` counts those that the operator has not rejected, and `total` is null. */
  artifacts?: { found: number; total: number | null };
  /** When coverage first reached each percentage. */
  milestones: Milestones;
  /** The hash of the journal's last event; empty where no journal gave one. */
  head: string;
}

export const noMilestones = (): Milestones => ({ 50: null, 75: null, 90: null, 95: null });

export function noteMilestones(
  milestones: Milestones,
  coverage: number,
  { timeS, distanceM }: NonNullable<Milestones['50']>,
): void {
  for (const mark of MILESTONES) if (coverage >= Number(mark) / 100) milestones[mark] ??= { timeS, distanceM };
}

function emptySummary(): Summary {
  return {
    name: '',
    endReason: null,
    endDetail: '',
    home: null,
    stopped: null,
    decisions: 0,
    outcomes: {},
    durationS: 0,
    distanceM: 0,
    areaM2: 0,
    coverage: null,
    entropyRemoved: null,
    milestones: noMilestones(),
    head: '',
  };
}

/** A mission's headline figures, from its events. */
export class SummaryBuilder {
  constructor(readonly summary: Summary = emptySummary()) {}

  add(event: RecordedEvent): void {
    const { summary } = this;
    summary.durationS = event.timeS;
    switch (event.type) {
      case 'mission.started':
        summary.name = event.settings.name;
        break;
      case 'decision':
        summary.decisions++;
        break;
      case 'outcome':
        summary.outcomes[event.status] = (summary.outcomes[event.status] ?? 0) + 1;
        break;
      case 'tick': {
        const { team: _, ...truth } = event.truth ?? {};
        Object.assign(summary, { distanceM: event.distanceM, areaM2: event.areaM2 }, truth);
        if (event.searchedM2 !== undefined) summary.searchedM2 = event.searchedM2;
        noteMilestones(summary.milestones, event.truth?.coverage ?? 0, event);
        break;
      }
      case 'mission.ended':
        Object.assign(summary, {
          endReason: event.reason,
          endDetail: event.detail,
          home: event.home,
          stopped: event.stopped,
          distanceM: event.distanceM,
        });
        break;
    }
  }
}
