import type { EventOf, RecordedEvent } from '../mission/events.ts';

/** `utilities` is a view of the events, and in format 1 a table. */
export const READING_TABLES = ['decisions', 'utilities', 'outcomes'] as const;
export type ReadingTable = (typeof READING_TABLES)[number];

export type Row = Record<string, number | string | null>;

export interface ReadingRow {
  table: ReadingTable;
  row: Row;
}

/** Derives the reading tables from events, which it must be given in order. */
export class ReadingRows {
  private readonly goals = new Map<number, EventOf<'goal'>>();

  of(event: RecordedEvent): ReadingRow[] {
    if (event.type === 'goal') this.goals.set(event.goalId, event);
    if (event.type === 'decision') return [decisionRow(event)];
    if (event.type !== 'outcome') return [];
    const goal = this.goals.get(event.goalId);
    this.goals.delete(event.goalId);
    return [outcomeRow(event, goal)];
  }
}

function decisionRow(decision: EventOf<'decision'>): ReadingRow {
  const { entropy, candidates, chosen } = decision;
  const winner = chosen === null ? undefined : candidates[chosen];
  const row = {
    n: decision.n,
    seq: decision.seq,
    time_s: decision.timeS,
    cause: decision.trigger,
    family: entropy.family,
    alpha: entropy.family === 'behavioral' ? entropy.alpha : null,
    gamma: entropy.family === 'renyi' ? entropy.gamma : null,
    robot_x: decision.pose.x,
    robot_y: decision.pose.y,
    verdict: decision.verdict,
    candidates: candidates.length,
    chosen,
    x: winner?.x ?? null,
    y: winner?.y ?? null,
    gain: winner?.gain ?? null,
    path_m: winner?.pathM ?? null,
    utility: winner?.utility ?? null,
  };
  return { table: 'decisions', row };
}

/** The rows that format 1's `utilities` table holds for a decision. */
export function utilityRows({ n, candidates, chosen }: EventOf<'decision'>): Row[] {
  return candidates.map(({ x, y, gain, pathM, utility, excluded }, index) => ({
    decision: n,
    candidate: index,
    x,
    y,
    gain,
    path_m: pathM,
    utility,
    excluded: excluded ?? null,
    chosen: index === chosen ? 1 : 0,
  }));
}

function outcomeRow(outcome: EventOf<'outcome'>, goal: EventOf<'goal'> | undefined): ReadingRow {
  const row = {
    seq: outcome.seq,
    time_s: outcome.timeS,
    goal_id: outcome.goalId,
    status: outcome.status,
    detail: outcome.detail ?? null,
    purpose: goal?.purpose ?? null,
    decision: goal?.decision ?? null,
    x: goal?.x ?? null,
    y: goal?.y ?? null,
    sent_s: goal?.timeS ?? null,
  };
  return { table: 'outcomes', row };
}
