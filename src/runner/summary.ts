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
  decisions: number;
  outcomes: Partial<Record<GoalStatus, number>>;
  durationS: number;
  distanceM: number;
  areaM2: number;
  /** These two and the milestones need the simulator's ground truth, and are null on a real robot. */
  coverage: number | null;
  entropyRemoved: number | null;
  /** When coverage first reached each percentage. */
  milestones: Milestones;
  /** The hash of the journal's last event; empty where no journal gave one. */
  head: string;
}

/** A mission's headline figures, from its events. */
export class SummaryBuilder {
  readonly summary: Summary = {
    name: '',
    endReason: null,
    endDetail: '',
    home: null,
    decisions: 0,
    outcomes: {},
    durationS: 0,
    distanceM: 0,
    areaM2: 0,
    coverage: null,
    entropyRemoved: null,
    milestones: { 50: null, 75: null, 90: null, 95: null },
    head: '',
  };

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
      case 'tick':
        Object.assign(summary, { distanceM: event.distanceM, areaM2: event.areaM2 }, event.truth);
        for (const mark of MILESTONES) {
          if ((event.truth?.coverage ?? 0) < Number(mark) / 100) break;
          summary.milestones[mark] ??= { timeS: event.timeS, distanceM: event.distanceM };
        }
        break;
      case 'mission.ended':
        Object.assign(summary, {
          endReason: event.reason,
          endDetail: event.detail,
          home: event.home,
          distanceM: event.distanceM,
        });
        break;
    }
  }
}
