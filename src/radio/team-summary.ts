import { rounded } from '../grid/geometry.ts';
import type { EndReason } from '../mission/events.ts';
import type { TeamTruth } from '../mission/robot.ts';
import type { Summary } from '../runner/summary.ts';
import type { RadioReport } from './radio-report.ts';

export type RobotSummary = Summary & { cancelUnconfirmed: boolean; journal?: string; radio?: RadioReport };

/** `coverage`, `searched` and `artifacts` are of all the robots together, against the simulator's truth. */
export interface TeamSummary extends TeamTruth {
  name: string;
  /** `fault` if any robot failed, and else that of the last to end. Null until all have ended. */
  endReason: EndReason | null;
  durationS: number;
  distanceM: number;
  /** With `sim.radio`: the news that crossed it, since the start or the last resume. */
  newsBytes?: number;
  robots: RobotSummary[];
}

export function teamSummary(
  name: string,
  robots: RobotSummary[],
  truth: TeamTruth,
  newsBytes: number | null,
): TeamSummary {
  const last = robots.reduce((latest, robot) => (robot.durationS > latest.durationS ? robot : latest));
  const reasons = robots.map(({ endReason }) => endReason);
  return {
    name,
    endReason: reasons.includes(null) ? null : reasons.includes('fault') ? 'fault' : last.endReason,
    durationS: last.durationS,
    distanceM: rounded(
      robots.reduce((sum, { distanceM }) => sum + distanceM, 0),
      2,
    ),
    ...truth,
    ...(newsBytes !== null && { newsBytes }),
    robots,
  };
}
