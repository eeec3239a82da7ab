import type { Mismatch } from '../../journal/chain.ts';
import { type EventBody, isInput } from '../../mission/events.ts';
import { decide } from '../../mission/rules/decide.ts';
import { PLANNER_VERSION } from '../../planner/types.ts';
import type { RefoldStep } from '../refold.ts';
import { differs, shown } from './difference.ts';

/** Holds what each process concluded to what today's rules conclude, if it ran under them. */
export class RuleCheck {
  /** What the rules concluded, and the journal must hold next. */
  private owed: EventBody[] = [];
  private applies = false;

  problemWith({ event, before }: RefoldStep): Omit<Mismatch, 'seq'> | null {
    const { seq: _seq, timeS: _timeS, ...body } = event;
    const owed = this.owed.shift();
    if (owed?.type === event.type) return differs(`the refolded ${event.type} event`, owed, body);
    if (event.type === 'mission.started' || event.type === 'mission.resumed') {
      this.applies = event.versions.planner === PLANNER_VERSION;
    }
    const isScheduled = event.type === 'command' && event.source === 'schedule';
    if (owed || (this.applies && (!isInput(event) || isScheduled))) {
      return { what: 'the statechart gives another event', expected: owed ? shown(owed) : 'none', found: shown(body) };
    }
    if (this.applies && event.type === 'decision' && !before?.plan.open) {
      return { what: 'the statechart asked for no decision', expected: 'none', found: shown(body) };
    }
    if (this.applies && isInput(event)) this.owed = decide(before, event);
    return null;
  }

  /** A conclusion shares a commit with its cause, so not even a crash can part them. */
  problemAtEnd(): Omit<Mismatch, 'seq'> | null {
    if (this.owed.length === 0) return null;
    return { what: 'the journal ends too soon', expected: shown(this.owed[0]), found: 'nothing' };
  }
}
