import { rounded } from '../../grid/geometry.ts';
import type { Mismatch } from '../../journal/chain.ts';
import type { RefoldStep } from '../refold.ts';
import { differs, shown } from './difference.ts';

type Problem = Omit<Mismatch, 'seq'>;

/** The fields of an event that follow from what came before it, whatever the rules. */
function impliedFields({ event, before, fold }: RefoldStep): object {
  const { robot, plan, goals } = before ?? fold.state;
  switch (event.type) {
    case 'tick':
      return { searchedM2: undefined, ...fold.measure(), distanceM: rounded(robot.distanceM, 2) };
    case 'mission.ended':
      return { distanceM: rounded(robot.distanceM, 2) };
    case 'decision':
      // Format 1 recorded no requests, so there a decision is all that shows one.
      return { n: plan.decisions + 1, ...(plan.lastRequest && { requestId: plan.open?.requestId }) };
    case 'routes':
    case 'planner.failed':
      return { requestId: plan.open?.requestId };
    case 'goal':
      return { goalId: goals.sent + 1 };
    case 'outcome':
    case 'cancel':
    case 'goal.accepted':
    case 'cancel.unconfirmed':
      return { goalId: (goals.live.find(({ goalId }) => goalId === event.goalId) ?? goals.live.at(-1))?.goalId };
    default:
      return {};
  }
}

/** What must hold of a journal of any release: its order, its numbering and its measurements. */
export class FactCheck {
  private ended = false;

  problemWith(step: RefoldStep): Problem | null {
    const { event, before } = step;
    const { seq, timeS, ...body } = event;
    if (this.ended) return { what: 'an event follows the end of the mission', expected: 'nothing', found: shown(body) };
    this.ended = event.type === 'mission.ended';
    if (event.type === 'mission.started' && seq > 1) {
      return { what: 'the mission starts twice', expected: 'another event', found: shown(body) };
    }
    if (before && timeS < before.timeS) {
      return { what: 'time runs backwards', expected: `${before.timeS} or more`, found: `${timeS}` };
    }
    return differs(`the ${event.type} event`, { ...body, ...impliedFields(step) }, body);
  }
}
