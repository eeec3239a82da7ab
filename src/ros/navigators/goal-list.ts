import type { GoalStatus } from '../../mission/robot.ts';
import type { GoalNews, ListedGoal } from './navigator.ts';

const MAX_REMEMBERED = 100_000;

/** What a list says of one of our goals. */
export function newsInList(list: ListedGoal[], goalId: number, replacedAs: GoalStatus): GoalNews {
  const place = list.findIndex((goal) => goal.goalId === goalId);
  if (place < 0) return { kind: 'absent' };
  const { state, detail } = list[place];
  if (state === 'running') return { kind: 'running' };
  const replaced = list.some((other, i) => other.state === 'running' || (i > place && other.began));
  return state === replacedAs && replaced
    ? { kind: 'ended', status: 'superseded' }
    : { kind: 'ended', status: state, detail };
}

/** Picks out the goals that others give the navigator, each once. */
export class ForeignGoals {
  private seen: Set<string> | null = null;

  arrivedIn(list: ListedGoal[]): boolean {
    const begun = list.filter(({ began }) => began);
    const foreign = begun.filter(({ goalId }) => goalId === null).map(({ key }) => key);
    const newest = begun.at(-1);
    const { seen } = this;
    // The first list is history, but for a goal that is being driven now.
    const arrived = seen
      ? foreign.some((key) => !seen.has(key))
      : newest?.goalId === null && newest.state === 'running';
    this.seen = seen && seen.size < MAX_REMEMBERED ? seen : new Set();
    for (const key of foreign) this.seen.add(key);
    return arrived;
  }
}
