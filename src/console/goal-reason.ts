import { whyChosen } from '../audit/why.ts';
import { place } from '../audit/words.ts';
import type { EventOf } from '../mission/events.ts';
import type { MissionStatus } from '../mission/status.ts';
import type { Moment } from './protocol.ts';
import type { Subject } from './subject.ts';
import { PHASE_WORDS } from './wording.ts';

function withoutDecision({ goal, queued, phase, leaving }: MissionStatus): string {
  const because = leaving ? `: ${leaving.detail}` : '';
  if (goal?.cancelling) return `Goal ${goal.goalId} is being called off (${goal.cancelling}).`;
  if (goal?.purpose === 'home') return `Going home${because}.`;
  if (goal?.purpose === 'operator') return `Going to ${place(goal)}, as the operator asked.`;
  if (goal?.purpose === 'contact') return 'Going back to where the radio reaches the base.';
  if (goal) return 'A short move, to see more or to get clear.';
  return queued ? `Will go to ${place(queued)}, as the operator asked.` : `${PHASE_WORDS[phase]}${because}.`;
}

export function decisionNumbered({ journal, history }: Subject, n: number): EventOf<'decision'> | undefined {
  const seq = history.seqOfDecision(n) ?? 0;
  const [decision] = journal.events({ afterSeq: seq - 1, untilSeq: seq, types: ['decision'] });
  return decision;
}

/** Why the robot is going where it is, in one line. The newest decision may be about some other goal. */
export function goalReason(subject: Subject, { status, decision }: Moment): string {
  const { goal, proposal } = status;
  const chosenBy = proposal?.decision ?? (goal?.purpose === 'frontier' && !goal.cancelling ? goal.decision : null);
  if (chosenBy === null) return withoutDecision(status);
  const isAboutIt = decision?.n === chosenBy || (decision?.keepsGoal && decision.n > chosenBy && !proposal);
  const about = isAboutIt ? decision : decisionNumbered(subject, chosenBy);
  return about
    ? whyChosen(about, subject.started.settings.strategy, subject.history.map?.resolutionM ?? null)
    : `Decision ${chosenBy} has not been copied yet.`;
}
