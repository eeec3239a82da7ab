import type { OccupancyGrid } from '../../grid/grid.ts';
import { findChainBreak, type Mismatch } from '../../journal/chain.ts';
import type { JournalReader } from '../../journal/reader.ts';
import type { EventBody, EventOf, RecordedEvent } from '../../mission/events.ts';
import type { Zone } from '../../planner/types.ts';
import { type Summary, SummaryBuilder } from '../../runner/summary.ts';
import { finalArtifacts } from '../artifacts.ts';

const UNUSED: EventBody['type'][] = ['decision', 'map', 'request', 'routes', 'detection'];

/** What a report needs of one journal. It takes no planner, so a journal of any version will do. */
export class MissionRecord {
  readonly started: EventOf<'mission.started'>;
  readonly summary: Summary;
  readonly map: OccupancyGrid | null;
  readonly head: string;
  readonly chainBreak: Mismatch | null;
  private readonly events: RecordedEvent[] = [];

  constructor(
    journal: JournalReader,
    readonly label: string,
    readonly colour: string,
  ) {
    const { last, recorded } = journal.ends;
    this.chainBreak = findChainBreak(journal.rows({ untilSeq: last.seq }), recorded);
    this.started = journal.started;
    const builder = new SummaryBuilder();
    for (const event of journal.events({ untilSeq: last.seq, winnersOnly: true })) {
      builder.add(event);
      if (!UNUSED.includes(event.type)) this.events.push(event);
    }
    this.summary = builder.summary;
    this.map = journal.mapAt(last.seq);
    this.head = last.hash;
  }

  all<Type extends EventBody['type']>(...types: Type[]): EventOf<Type>[] {
    return this.events.filter((event): event is EventOf<Type> => types.some((type) => type === event.type));
  }

  /** Whether ground truth was there to measure coverage against. */
  get hasTruth(): boolean {
    return this.all('tick').some((tick) => tick.truth);
  }

  /** Each goal with its outcome, if it has had one. */
  get goals(): { goal: EventOf<'goal'>; outcome?: EventOf<'outcome'>; cancel?: EventOf<'cancel'> }[] {
    const outcomes = new Map(this.all('outcome').map((outcome) => [outcome.goalId, outcome]));
    const cancels = new Map(this.all('cancel').map((cancel) => [cancel.goalId, cancel]));
    return this.all('goal').map((goal) => ({
      goal,
      outcome: outcomes.get(goal.goalId),
      cancel: cancels.get(goal.goalId),
    }));
  }

  get artifacts() {
    return finalArtifacts(this.all('artifact'));
  }

  /** Every polygon that was in force at some time. */
  get polygons(): (Pick<Extract<Zone, { polygon: unknown }>, 'kind' | 'polygon'> & { alpha?: number })[] {
    const added = this.all('command').flatMap(({ command }) => (command.name === 'add-zone' ? [command] : []));
    return [...this.started.zones.filter((zone) => zone.kind !== 'mask'), ...added];
  }
}

/** A goal that the navigator did not reach, other than one that the mission or the operator called off by choice. */
export function hasFailed({ outcome, cancel }: MissionRecord['goals'][number]): boolean {
  if (!outcome || outcome.status === 'succeeded' || (outcome.status === 'superseded' && !cancel)) return false;
  return !cancel || cancel.reason === 'stalled' || outcome.status === 'unconfirmed';
}
