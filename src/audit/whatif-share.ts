import type { EntropySpec } from '../entropy/entropy.ts';
import { distanceM, rounded } from '../grid/geometry.ts';
import { withJournal } from '../journal/reader.ts';
import { planRequest } from '../mission/rules/requests.ts';
import { decide } from '../planner/decide.ts';
import type { Candidate, Decision, Verdict } from '../planner/types.ts';
import { type Answered, isInShare, type RefoldStep, refold, type Share, underEntropy } from './refold.ts';

/** One recorded decision beside the one that another entropy gives. */
export interface Reranked {
  n: number;
  seq: number;
  timeS: number;
  /** The two winners are further apart than a goal's radius, or only one of them exists. */
  changed: boolean;
  recordedEntropy: EntropySpec;
  recorded: Candidate | null;
  /** Its gain and utility are by the other entropy. */
  alternative: Candidate | null;
  verdict: Verdict;
  apartM: number | null;
}

const winnerOf = ({ candidates, chosen }: Decision) => (chosen === null ? null : candidates[chosen]);

/** Format 1 recorded no requests, so there the question is put as today's rules would have put it. */
function unrecorded({ event, before, fold }: RefoldStep, entropy: EntropySpec): Decision | undefined {
  if (event.type !== 'decision' || !before || before.plan.lastRequest || !fold.known) return undefined;
  const request = planRequest(before, event.trigger);
  return request ? decide(fold.known, underEntropy({ ...request, pose: event.pose }, entropy)) : undefined;
}

/** One thread's part of a what-if. `done` is shared by all the threads, and counts their decisions. */
export function rankAgain(
  share: Share & { entropy: EntropySpec; only?: number; done: Int32Array },
): Promise<Reranked[]> {
  return withJournal(share.path, (journal) => {
    const goalRadiusM = journal.started.settings.goals.radius;
    const wanted = ({ n }: Pick<Answered, 'n'>) => n !== null && isInShare(n, share) && n === (share.only ?? n);
    const results: Reranked[] = [];
    for (const step of refold(journal, share.untilSeq, wanted, share.entropy)) {
      const { event } = step;
      if (event.type !== 'decision' || !wanted(event)) continue;
      const redone = step.redone?.type === 'decision' ? step.redone : unrecorded(step, share.entropy);
      Atomics.add(share.done, 0, 1);
      if (!redone) continue;
      const [recorded, alternative] = [winnerOf(event), winnerOf(redone)];
      const apartM = recorded && alternative && rounded(distanceM(recorded, alternative), 2);
      const changed = apartM === null ? recorded !== alternative : apartM > goalRadiusM;
      const { n, seq, timeS, entropy: recordedEntropy } = event;
      results.push({ n, seq, timeS, changed, recordedEntropy, recorded, alternative, verdict: redone.verdict, apartM });
    }
    return results;
  });
}
