import { startWithRadio } from '../radio/launch.ts';
import { MILESTONES } from '../runner/summary.ts';
import { runTrialBy } from '../runner/trial.ts';
import type { MissionSettings } from '../settings/settings.ts';
import { Marks } from './marks.ts';
import { SHARES, sharesOf } from './shares.ts';
import type { Figures } from './types.ts';

const LAST_MARK = Math.max(...MILESTONES.map(Number)) / 100;

/** Runs one mission, and notes the time and distance to each mark of each of its shares. */
export async function missionTrial(
  settings: MissionSettings,
  options: { stopEarly: boolean; journalPath?: string },
): Promise<Figures> {
  const shares = sharesOf(settings);
  const marks = new Marks(shares);

  let stopped = false;
  const summary = await runTrialBy(startWithRadio, settings, {
    journalPath: options.journalPath,
    onEvent(event) {
      if (event.type !== 'tick' || !event.truth) return;
      for (const what of shares) marks.note(what, SHARES[what].of(event.truth), event.timeS, event.distanceM);
    },
    stopWhen(truth) {
      stopped ||= options.stopEarly && shares.every((what) => SHARES[what].of(truth) >= LAST_MARK);
      return stopped;
    },
  });
  return {
    end_reason: stopped && summary.endReason === 'operator-stop' ? 'marks-reached' : summary.endReason,
    decisions: summary.decisions,
    duration_s: summary.durationS,
    distance_m: summary.distanceM,
    entropy_removed: summary.entropyRemoved,
    coverage: summary.coverage,
    ...(settings.search && {
      searched: summary.searched ?? null,
      searched_of_mapped: summary.searchedOfMapped ?? null,
      artifacts_found: summary.artifacts?.found ?? null,
      artifacts_total: summary.artifacts?.total ?? null,
    }),
    ...(settings.sim?.radio && {
      radio_in_reach: summary.radio?.inReach ?? null,
      base_coverage: summary.radio?.coverage ?? null,
      base_artifacts: summary.radio?.artifacts ?? null,
    }),
    ...marks.figures,
  };
}
