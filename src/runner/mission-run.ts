import { type Observable, Subject, Subscription } from 'rxjs';
import type { EntropySpec } from '../entropy/entropy.ts';
import { rounded } from '../grid/geometry.ts';
import { messageOf } from '../input/errors.ts';
import { type Command, CommandRefused, type CommandSource } from '../mission/commands.ts';
import type { EventLog } from '../mission/event-log.ts';
import type { EventBody, InputBody, RecordedEvent } from '../mission/events.ts';
import { type Effect, MissionFold } from '../mission/fold.ts';
import { refusal } from '../mission/operator.ts';
import type { MapUpdate, Robot } from '../mission/robot.ts';
import type { MissionStatus } from '../mission/status.ts';
import type { Decision, Zone } from '../planner/types.ts';
import { emergencyStop } from './emergency-stop.ts';
import { type Planner, PlannerPool } from './planner-pool.ts';
import { feedFrom } from './robot-feed.ts';
import { type Summary, SummaryBuilder } from './summary.ts';

/** Events that may wait for the next commit. All others are durable before anything follows from them. */
const BATCHED: ReadonlySet<EventBody['type']> = new Set(['map', 'pose', 'tick']);
const BATCH_MS = 200;
const MAX_BATCH_EVENTS = 500;

export interface RunParts {
  robot: Robot;
  planner: Planner;
  log: EventLog & { path?: string; close?(): void };
  /** For a resumed mission, these hold all of its earlier events. */
  fold?: MissionFold;
  figures?: SummaryBuilder;
  /** Called as each event is folded, before it is durable. */
  onEvent?(event: RecordedEvent, fold: MissionFold): void;
}

type DecideEffect = Extract<Effect, { type: 'decide' }>;

/** One mission as it runs: each input is recorded, folded and committed, and only then acted on. */
export class MissionRun {
  readonly fold: MissionFold;
  /** Settles when the mission ends, or when the run is closed before that. */
  readonly finished: Promise<Summary>;
  private readonly committed = new Subject<RecordedEvent>();
  private readonly figures: SummaryBuilder;
  private readonly previews = new PlannerPool();
  private readonly subscription = new Subscription();
  private readonly inputs: (() => void)[] = [];
  private uncommitted: RecordedEvent[] = [];
  private timeS: number;
  private zones: readonly Zone[] | null = null;
  private sentGoalId: number | null;
  /** Why nothing more can be recorded. */
  private halted: string | null = null;
  private finish: (summary: Summary) => void = () => {};

  /** `opening` is `mission.started`, or `mission.resumed` on a fold that has the earlier events. */
  constructor(
    private readonly parts: RunParts,
    opening: Extract<InputBody, { type: 'mission.started' | 'mission.resumed' }>,
  ) {
    this.fold = parts.fold ?? new MissionFold();
    this.figures = parts.figures ?? new SummaryBuilder();
    this.finished = new Promise((resolve) => {
      this.finish = resolve;
    });
    this.timeS = parts.fold?.context.timeS ?? 0;
    this.sentGoalId = parts.fold?.context.goal?.goalId ?? null;
    const { goals } = opening.type === 'mission.started' ? opening.settings : this.fold.settings;
    const sink = {
      advance: (timeS: number, ticks: boolean) => this.advance(timeS, ticks),
      submit: (body: InputBody, map?: MapUpdate) => this.inTurn(() => this.accept(body, map)),
      // Topics have no reply, so a refusal has nowhere to go.
      command: (command: Command) => void this.command(command, 'ros').catch(() => {}),
    };
    this.subscription.add(feedFrom(parts.robot, sink, { startS: this.timeS, poseTimeoutS: goals.poseTimeout }));
    const batchTimer = setInterval(() => this.inTurn(() => this.commit()), BATCH_MS);
    this.subscription.add(() => clearInterval(batchTimer));
    this.inTurn(() => this.accept(opening));
    if (this.halted === null) parts.robot.start();
  }

  /** Each event, once it is durable. Completes when nothing more will be recorded. */
  get event$(): Observable<RecordedEvent> {
    return this.committed;
  }

  /** The fold's status, unless a failure that could not be recorded has ended the mission. */
  get status(): MissionStatus {
    const { status } = this.fold;
    const { endReason, endDetail } = this.figures.summary;
    if (endReason !== 'fault' || status.end) return status;
    const end = { reason: endReason, detail: endDetail, home: 'not-asked' } as const;
    return { ...status, phase: 'ended', end: { ...end, cancelUnconfirmed: this.sentGoalId !== null } };
  }

  get summary(): Summary {
    return { ...this.figures.summary, head: this.parts.log.head };
  }

  get journalPath(): string | undefined {
    return this.parts.log.path;
  }

  /** Resolves once the command is durable and its cancel, if it has one, is on its way. */
  command(command: Command, source: CommandSource): Promise<RecordedEvent> {
    return new Promise((resolve, reject) => {
      this.inTurn(() => {
        const why = this.halted ?? refusal(this.fold.context, command);
        if (why) return reject(new CommandRefused(why));
        try {
          resolve(this.record({ type: 'command', source, command }));
        } catch (error) {
          reject(error);
          throw error;
        }
      });
    });
  }

  /** What the planner would choose now under another entropy. Nothing is recorded, and the mission does not wait. */
  async preview(entropy: EntropySpec): Promise<Decision> {
    const [map, request] = [this.fold.known, this.fold.request()];
    if (!map || !request) throw new CommandRefused('there is no map or no pose yet');
    return this.previews.decide(map, { ...request, settings: { ...request.settings, entropy } });
  }

  /** Lets go of the robot and the journal. A mission that has not ended can be resumed; stop it first to end it. */
  async close(): Promise<void> {
    this.inTurn(() => {
      this.commit();
      this.halt('the mission is closed');
    });
    await Promise.all([this.parts.robot.close(), this.parts.planner.close(), this.previews.close()]);
    this.finish(this.summary);
  }

  /** A robot may answer while it is being called, so inputs queue rather than nest. */
  private inTurn(input: () => void): void {
    if (this.inputs.push(input) > 1) return;
    for (; this.inputs.length > 0; this.inputs.shift()) {
      try {
        this.inputs[0]();
      } catch (error) {
        void this.failSafely(messageOf(error));
      }
    }
  }

  private advance(timeS: number, ticks: boolean): void {
    this.timeS = timeS;
    if (!ticks) return;
    this.inTurn(() => {
      const distanceM = rounded(this.fold.context.distanceM, 2);
      this.accept({ type: 'tick', ...this.fold.measure(), distanceM, truth: this.parts.robot.truth?.() });
    });
  }

  /** Drops what no longer concerns the mission, such as a second outcome for a goal. */
  private accept(body: InputBody, map?: MapUpdate): void {
    if (this.halted !== null) return;
    if (body.type === 'outcome' || body.type === 'cancel.unconfirmed') {
      if (body.goalId !== this.fold.context.goal?.goalId) return;
      if (body.type === 'outcome') this.sentGoalId = null;
    }
    if (body.type === 'decision' && body.requestId !== this.fold.context.openRequest) return;
    this.record(body, map);
  }

  /** Records an event with all that the statechart derives from it, in one commit. */
  private record(first: EventBody, map?: MapUpdate): RecordedEvent {
    const { log, robot } = this.parts;
    const bodies = [first];
    const events: RecordedEvent[] = [];
    let wanted: DecideEffect | undefined;
    for (const body of bodies) {
      const cells = body === first ? map : undefined;
      const event = log.append({ ...body, timeS: this.timeS }, cells);
      events.push(event);
      for (const effect of this.fold.apply(event, cells)) {
        if (effect.type === 'record') bodies.push(effect.event);
        else wanted = effect;
      }
      this.parts.onEvent?.(event, this.fold);
    }
    this.uncommitted.push(...events);
    if (this.uncommitted.length >= MAX_BATCH_EVENTS || events.some(({ type }) => !BATCHED.has(type))) this.commit();
    if (this.zones !== this.fold.context.zones) {
      this.zones = this.fold.context.zones;
      robot.setZones?.(this.zones);
    }
    if (wanted?.requestId === this.fold.context.openRequest) this.requestDecision(wanted);
    if (events.length > 1 || (first.type !== 'pose' && !map)) robot.display?.(this.status, this.fold.lastDecision);
    return events[0];
  }

  private commit(): void {
    if (this.halted !== null || this.uncommitted.length === 0) return;
    const events = this.uncommitted;
    this.uncommitted = [];
    this.parts.log.commit();
    for (const event of events) {
      if (event.type === 'cancel') this.parts.robot.cancel(event.goalId);
      if (event.type !== 'goal') continue;
      const { goalId, x, y, yaw, radiusM } = event;
      this.sentGoalId = goalId;
      this.parts.robot.navigate({ goalId, x, y, yaw, radiusM });
    }
    for (const event of events) {
      this.figures.add(event);
      this.committed.next(event);
    }
    if (this.figures.summary.endReason === null) return;
    this.halt('the mission has ended');
    this.finish(this.summary);
  }

  private requestDecision({ requestId, trigger, request }: DecideEffect): void {
    const { known } = this.fold;
    if (!known) throw new Error('a decision was asked for without a map');
    const { pose, settings } = request;
    const work = this.parts.planner.decide(known, request).then(
      (decision) =>
        this.inTurn(() => {
          const n = this.fold.context.decisions + 1;
          this.accept({ type: 'decision', n, requestId, trigger, entropy: settings.entropy, pose, ...decision });
        }),
      (error) => this.inTurn(() => this.accept({ type: 'fault', detail: `the planner failed: ${messageOf(error)}` })),
    );
    this.parts.robot.holdClock?.(work);
  }

  private halt(why: string): void {
    if (this.halted !== null) return;
    this.halted = why;
    this.subscription.unsubscribe();
    this.parts.log.close?.();
    this.committed.complete();
    // A real robot stays connected until `close`, in case a cancel has yet to get through.
    if (this.parts.robot.holdClock) void this.parts.robot.close();
  }

  /** With no journal there is no mission: stop the robot, which is the one thing done unrecorded. */
  private async failSafely(detail: string): Promise<void> {
    if (this.halted !== null) return;
    const { summary } = this.figures;
    Object.assign(summary, { endReason: 'fault', endDetail: detail, home: 'not-asked' });
    const stopped = this.sentGoalId === null || emergencyStop(this.parts.robot, this.sentGoalId);
    this.halt(detail);
    if (await stopped) this.sentGoalId = null;
    summary.endDetail += this.sentGoalId === null ? '; the robot was stopped' : '; the cancel is unconfirmed';
    this.finish(this.summary);
  }
}
