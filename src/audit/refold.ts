import type { EntropySpec } from '../entropy/entropy.ts';
import type { JournalReader } from '../journal/reader.ts';
import type { EventOf, RecordedEvent } from '../mission/events.ts';
import { MissionFold } from '../mission/fold.ts';
import type { MissionState } from '../mission/state/state.ts';
import { hasVersion } from '../planner/strategies/index.ts';
import { PLANNER_VERSION, type PlanRequest } from '../planner/types.ts';
import { type Answer, decisionHeader } from '../runner/answers.ts';
import { answer } from '../runner/planner-task.ts';

/** One thread's part of a journal. Each thread folds every event, and makes every `count`-th answer again. */
export interface Share {
  path: string;
  untilSeq: number;
  index: number;
  count: number;
}

export interface RefoldStep {
  event: RecordedEvent;
  before: MissionState | null;
  /** It has the event in it, and moves on with the next step. */
  fold: MissionFold;
  /** On a wanted answer of the planner's: the one that its recorded request gives now. */
  redone?: Answer;
}

/** A recorded answer: its place among the journal's answers, and its number if it is a decision. */
export interface Answered {
  index: number;
  n: number | null;
}

export function isInShare(index: number, share: Share): boolean {
  return index % share.count === share.index;
}

export function underEntropy(request: PlanRequest, entropy = request.settings.entropy): PlanRequest {
  return { ...request, settings: { ...request.settings, entropy } };
}

function redo({ state, known: map }: MissionFold, entropy?: EntropySpec): Answer | undefined {
  const { open, lastRequest, decisions } = state.plan;
  if (!open || !lastRequest || !map || !hasVersion(lastRequest.settings)) return undefined;
  const { requestId, trigger } = open;
  const request = underEntropy(lastRequest, entropy);
  if (trigger === 'routes') return { type: 'routes', requestId, ...answer({ wanted: 'routes', map, request }) };
  return {
    ...decisionHeader(decisions + 1, requestId, trigger, request),
    ...answer({ wanted: 'decision', map, request }),
  };
}

/** Folds a journal from its start, and makes the wanted answers again, under `entropy` if one is given. */
export function* refold(
  journal: JournalReader,
  untilSeq: number,
  wanted: (answered: Answered) => boolean,
  entropy?: EntropySpec,
): Generator<RefoldStep> {
  // The planner sees the map as it was when asked, and newer maps may come before the answer. So look ahead for the
  // requests that were answered, and compute each on the spot, which needs no copy of the map.
  const sql = `SELECT payload ->> 'requestId', payload ->> 'n' FROM events
    WHERE type IN ('decision', 'routes') AND seq <= ? AND json_valid(payload) ORDER BY seq`;
  const rows = journal.query((db) => db.prepare<[number], [number, number | null]>(sql).raw().all(untilSeq));
  const answers = new Map(rows.map(([requestId, n], index) => [requestId, { index, n }]));
  const fold = new MissionFold();
  let latest: Answer | undefined;
  for (const { event, map } of journal.replay({ untilSeq })) {
    const before = fold.facts;
    const isAnswer = event.type === 'decision' || event.type === 'routes';
    fold.apply(event, map);
    yield { event, before, fold, redone: isAnswer && latest?.requestId === event.requestId ? latest : undefined };
    const answered = event.type === 'request' && answers.get(event.requestId);
    if (answered && wanted(answered)) latest = redo(fold, entropy);
  }
}

/** Each start or resume under other rules than these. */
export function otherReleases(
  journal: JournalReader,
  untilSeq: number,
): EventOf<'mission.started' | 'mission.resumed'>[] {
  const openings = [...journal.events({ types: ['mission.started', 'mission.resumed'], untilSeq })];
  return openings.filter(({ versions }) => versions.planner !== PLANNER_VERSION);
}

export function describeRelease({ versions }: EventOf<'mission.started' | 'mission.resumed'>): string {
  return `planner version ${versions.planner} (Sortie ${versions.product})`;
}

export function countDecisions(journal: JournalReader, untilSeq: number): number {
  const sql = "SELECT count(*) FROM events WHERE type = 'decision' AND seq <= ?";
  return journal.query((db) => db.prepare<[number], number>(sql).pluck().get(untilSeq)) ?? 0;
}
