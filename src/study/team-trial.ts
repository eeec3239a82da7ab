import { rounded } from '../grid/geometry.ts';
import { startTeam } from '../radio/team.ts';
import type { MissionSettings } from '../settings/settings.ts';
import { Marks } from './marks.ts';
import type { Share } from './shares.ts';
import type { Figures } from './types.ts';

const sum = (values: Iterable<number>) => [...values].reduce((total, value) => total + value, 0);

/** Runs a team to its end. The shares are the whole team's, and the distances those of all its robots together. */
export async function teamTrial(
  settings: MissionSettings,
  { shares, dir }: { shares: Share[]; dir?: string },
): Promise<Figures> {
  const marks = new Marks(shares);
  const drivenM = new Map<string, number>();
  const team = startTeam(settings, {
    dir,
    speed: 'max',
    onEvent(name, event) {
      if (event.type !== 'tick' || !event.truth?.team) return;
      const { coverage, searched = 0 } = event.truth.team;
      const distanceM = rounded(sum(drivenM.set(name, event.distanceM).values()), 2);
      for (const what of shares) marks.note(what, what === 'searched' ? searched : coverage, event.timeS, distanceM);
    },
  });
  const { robots, ...summary } = await team.finished.finally(team.close);
  return {
    end_reason: [...new Set(robots.map(({ endReason }) => endReason))].sort().join(' + '),
    decisions: sum(robots.map(({ decisions }) => decisions)),
    duration_s: summary.durationS,
    distance_m: summary.distanceM,
    coverage: summary.coverage,
    // A team without a camera has found nothing, beside those that have one.
    ...(shares.includes('searched') && {
      searched: summary.searched ?? 0,
      artifacts_found: summary.artifacts?.found ?? 0,
      artifacts_total: summary.artifacts?.total ?? null,
    }),
    ...marks.figures,
  };
}
