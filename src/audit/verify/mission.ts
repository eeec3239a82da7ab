import { InputError } from '../../input/errors.ts';
import type { Mismatch } from '../../journal/chain.ts';
import { JournalDamaged } from '../../journal/errors.ts';
import { withJournal } from '../../journal/reader.ts';
import type { EventBody } from '../../mission/events.ts';
import { DERIVED } from '../../mission/fold.ts';
import { isInShare, type RefoldStep, refold, type Share } from '../refold.ts';
import { firstDifference, shown } from './difference.ts';
import { malformed } from './storage.ts';

/** Follows a refold, and holds each recorded event to what the statechart and the planner give. */
class MissionCheck {
  seq = 0;
  /** What the statechart concluded, and the journal must hold next. */
  private readonly owed: EventBody[] = [];
  private timeS = 0;

  constructor(private readonly share: Share) {}

  step(step: RefoldStep): Mismatch | null {
    const problem = this.problemWith(step);
    this.seq = step.event.seq;
    this.timeS = step.event.timeS;
    for (const effect of step.effects) if (effect.type === 'record') this.owed.push(effect.event);
    return problem && { seq: this.seq, ...problem };
  }

  /** A conclusion shares a commit with its cause, so not even a crash can part them. */
  finish(): Mismatch | null {
    if (this.owed.length === 0) return null;
    return { seq: this.seq + 1, what: 'the journal ends too soon', expected: shown(this.owed[0]), found: 'nothing' };
  }

  private problemWith({ event, implied, redone }: RefoldStep): Omit<Mismatch, 'seq'> | null {
    const { seq, timeS, ...body } = event;
    if (timeS < this.timeS)
      return { what: 'time runs backwards', expected: `${this.timeS} or more`, found: `${timeS}` };
    const owed = this.owed.shift();
    if (owed?.type === event.type) return differs(`the refolded ${event.type} event`, owed, body);
    if (owed || DERIVED.has(event.type) || (event.type === 'mission.started' && seq > 1)) {
      return { what: 'the statechart gives another event', expected: owed ? shown(owed) : 'none', found: shown(body) };
    }
    const misplaced = differs(`the ${event.type} event`, { ...body, ...implied }, body);
    if (misplaced || event.type !== 'decision' || !isInShare(event.n, this.share)) return misplaced;
    return differs(`recomputed decision ${event.n}`, { n: event.n, ...redone }, body);
  }
}

function differs(subject: string, expected: unknown, found: unknown): Omit<Mismatch, 'seq'> | null {
  const difference = firstDifference(expected, found);
  if (!difference) return null;
  return { what: `${subject} differs in ${difference.path}`, expected: difference.expected, found: difference.found };
}

/** Refolds the statechart and recomputes a share of the decisions. `whole` says that the journal ends at `untilSeq`. */
export function checkMission(share: Share & { whole: boolean }): Promise<Mismatch | null> {
  return withJournal(share.path, (journal) => {
    const check = new MissionCheck(share);
    try {
      for (const step of refold(journal, share.untilSeq, (n) => isInShare(n, share))) {
        const mismatch = check.step(step);
        if (mismatch) return mismatch;
      }
      return share.whole ? check.finish() : null;
    } catch (error) {
      if (error instanceof JournalDamaged) return error.mismatch;
      if (error instanceof InputError) throw error;
      return malformed(check.seq + 1, error);
    }
  });
}
