import type { EventLog } from '../mission/event-log.ts';
import { type EventBody, type InputBody, isInput, type RecordedEvent } from '../mission/events.ts';
import type { MapUpdate } from '../mission/reports.ts';
import { decide } from '../mission/rules/decide.ts';
import type { MissionState } from '../mission/state/state.ts';
import { takesNews } from '../mission/state/team-facts.ts';
import { type Folded, LAYERS_PERIOD_S, SNAPSHOT_PERIOD_S, snapshotOf } from './snapshots.ts';

/** Events that may wait for the next commit: nothing leaves the process on their account. */
const BATCHED: ReadonlySet<EventBody['type']> = new Set([
  'map',
  'pose',
  'tick',
  'battery',
  'news',
  'request',
  'routes',
  'goal.accepted',
]);
const MAX_BATCH_EVENTS = 500;

/** Whether an input still concerns the mission. A second outcome for a goal does not, nor an overtaken answer. */
export function concerns(state: MissionState, input: InputBody): boolean {
  const { goals, plan, robot } = state;
  if (input.type === 'news') return takesNews(state, input);
  if ('goalId' in input) {
    const goal = goals.live.find(({ goalId }) => goalId === input.goalId);
    return input.type === 'goal.accepted' ? goal?.stage === 'sent' : goal !== undefined;
  }
  if (input.type === 'symptom') return robot.symptoms.some(({ kind }) => kind === input.kind) !== input.present;
  return !('requestId' in input) || input.requestId === plan.open?.requestId;
}

/** Writes each input with all that the rules conclude from it, as one step, and folds them. */
export class Recorder {
  private uncommitted: RecordedEvent[] = [];
  /** A resumed mission takes one at once, which a journal of an older release lacks. */
  private snapshotAtS = 0;
  private layersAtS = 0;

  constructor(
    private readonly log: EventLog,
    private readonly folded: Folded,
    private readonly onEvent: (event: RecordedEvent) => void,
  ) {}

  /** Returns the step's events, the input first. */
  record(input: InputBody, timeS: number, map?: MapUpdate): RecordedEvent[] {
    const { log, folded } = this;
    const write = (body: EventBody, cells?: MapUpdate) => {
      const event = log.append({ ...body, timeS }, cells);
      folded.fold.apply(event, cells);
      folded.figures.add(event);
      this.onEvent(event);
      return event;
    };
    const events = log.whole(() => {
      const before = folded.fold.facts;
      const first = write(input, map);
      // The rules see the input as it was stored, which is how `verify` will show it to them.
      return [first, ...(isInput(first) ? decide(before, first) : []).map((body) => write(body))];
    });
    this.uncommitted.push(...events);
    const { memory } = folded.fold;
    if (input.type === 'tick' && memory && timeS - this.snapshotAtS >= SNAPSHOT_PERIOD_S) {
      this.snapshotAtS = timeS;
      const withLayers = timeS - this.layersAtS >= LAYERS_PERIOD_S;
      if (withLayers) this.layersAtS = timeS;
      log.keep?.(snapshotOf(folded, withLayers ? memory : null));
    }
    return events;
  }

  /** Whether something waits that must be durable before anything follows from it. */
  mustCommit(step: readonly RecordedEvent[]): boolean {
    return this.uncommitted.length >= MAX_BATCH_EVENTS || step.some(({ type }) => !BATCHED.has(type));
  }

  /** Returns the events that have become durable. */
  commit(): RecordedEvent[] {
    const events = this.uncommitted;
    this.uncommitted = [];
    if (events.length > 0) this.log.commit();
    return events;
  }
}
