import { InputError } from '../../input/errors.ts';
import type { Mismatch } from '../../journal/chain.ts';
import { JournalDamaged, malformed } from '../../journal/errors.ts';
import { withJournal } from '../../journal/reader.ts';
import { isInShare, type RefoldStep, refold, type Share } from '../refold.ts';
import { differs } from './difference.ts';
import { FactCheck } from './facts.ts';
import { RuleCheck } from './rules.ts';
import { SnapshotCheck } from './snapshots.ts';

export interface ShareChecked {
  mismatch: Mismatch | null;
  /** The events that are decisions which were made again, and came out the same. */
  recomputedSeqs: number[];
}

function answerProblem({ event: { seq: _seq, timeS: _timeS, ...body }, redone }: RefoldStep) {
  if (!redone) return null;
  return differs(
    body.type === 'decision' ? `recomputed decision ${body.n}` : 'the recomputed routes event',
    redone,
    body,
  );
}

/**
 * Folds the journal, and makes a share of the planner's answers again. The first share checks all else too. `whole`
 * says that the journal ends at `untilSeq`.
 */
export function checkMission(share: Share & { whole: boolean }): Promise<ShareChecked> {
  return withJournal(share.path, (journal) => {
    const rules = new RuleCheck();
    const checks = share.index === 0 ? [rules, new FactCheck(), new SnapshotCheck(journal)] : [];
    const recomputedSeqs: number[] = [];
    const result = (mismatch: Mismatch | null) => ({ mismatch, recomputedSeqs });
    let checkedSeq = 0;
    try {
      for (const step of refold(journal, share.untilSeq, ({ index }) => isInShare(index, share))) {
        const { seq, type } = step.event;
        const problems = checks.map((check) => check.problemWith(step));
        const problem = problems.find((each) => each !== null) ?? answerProblem(step);
        if (problem) return result({ seq, ...problem });
        if (step.redone && type === 'decision') recomputedSeqs.push(seq);
        checkedSeq = seq;
      }
      const problem = share.whole && rules.problemAtEnd();
      return result(problem ? { seq: checkedSeq + 1, ...problem } : null);
    } catch (error) {
      if (error instanceof JournalDamaged) return result(error.mismatch);
      if (error instanceof InputError) throw error;
      return result(malformed(checkedSeq + 1, error));
    }
  });
}
