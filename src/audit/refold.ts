import type { EntropySpec } from '../entropy/entropy.ts';
import type { JournalReader } from '../journal/reader.ts';
import type { DecisionMade, RecordedEvent } from '../mission/events.ts';
import { type Effect, MissionFold } from '../mission/fold.ts';
import { decide } from '../planner/decide.ts';
import { PLANNER_VERSION } from '../planner/types.ts';

/** One thread's part of a journal. Each thread folds every event, and recomputes every `count`-th decision. */
export interface Share {
  path: string;
  untilSeq: number;
  index: number;
  count: number;
}

/** A recorded decision made again, without the number that the journal gave it. */
export type Redone = Omit<DecisionMade, 'n'>;

export interface RefoldStep {
  event: RecordedEvent;
  /** The fields of the event that follow from the state before it. */
  implied: object;
  effects: Effect[];
  /** Set on a wanted decision, if the statechart asked for it. */
  redone?: Redone;
}

export function isInShare(n: number, { index, count }: Share): boolean {
  return n % count === index;
}

function impliedFields(fold: MissionFold, { type }: RecordedEvent): object {
  if (type === 'tick') return fold.measure();
  if (type === 'decision') return { n: fold.context.decisions + 1, requestId: fold.context.openRequest };
  return type === 'outcome' ? { goalId: fold.context.goal?.goalId } : {};
}

/** Folds a journal from its start, and makes the wanted decisions again, under `entropy` if one is given. */
export function* refold(
  journal: JournalReader,
  untilSeq: number,
  wanted: (n: number) => boolean,
  entropy?: EntropySpec,
): Generator<RefoldStep> {
  // A decision sees the map as it was when asked for, and newer maps may come before the answer. So look ahead for
  // the requests that were answered, and compute each on the spot, which needs no copy of the map.
  const sql = `SELECT payload ->> 'requestId', payload ->> 'n' FROM events WHERE type = 'decision' AND seq <= ?`;
  const answered = new Map(journal.query((db) => db.prepare<[number], [number, number]>(sql).raw().all(untilSeq)));
  const fold = new MissionFold();
  let latest: Redone | undefined;
  for (const { event, map } of journal.replay({ untilSeq })) {
    const redone = event.type === 'decision' && latest?.requestId === event.requestId ? latest : undefined;
    const implied = impliedFields(fold, event);
    const effects = fold.apply(event, map);
    yield { event, implied, effects, redone };
    for (const effect of effects) {
      if (effect.type !== 'decide') continue;
      const { requestId, trigger, request } = effect;
      const n = answered.get(requestId);
      if (n === undefined || !wanted(n) || !fold.known) continue;
      const settings = { ...request.settings, entropy: entropy ?? request.settings.entropy };
      const decision = decide(fold.known, { ...request, settings });
      latest = { type: 'decision', requestId, trigger, entropy: settings.entropy, pose: request.pose, ...decision };
    }
  }
}

/** The first start or resume under another planner, from which on this one would decide otherwise. */
export function findOtherPlanner(journal: JournalReader, untilSeq: number): { seq: number; text: string } | null {
  for (const { seq, versions } of journal.events({ types: ['mission.started', 'mission.resumed'], untilSeq })) {
    if (versions.planner === PLANNER_VERSION) continue;
    const theirs = `planner version ${versions.planner} (Sortie ${versions.product})`;
    return { seq, text: `recorded with ${theirs}, and this Sortie has planner version ${PLANNER_VERSION}` };
  }
  return null;
}

export function countDecisions(journal: JournalReader, untilSeq: number): number {
  const sql = "SELECT count(*) FROM events WHERE type = 'decision' AND seq <= ?";
  return journal.query((db) => db.prepare<[number], number>(sql).pluck().get(untilSeq)) ?? 0;
}
