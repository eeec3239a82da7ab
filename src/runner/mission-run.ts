import { type Observable, Subject, Subscription } from 'rxjs';
import type { EntropySpec } from '../entropy/entropy.ts';
import { rounded } from '../grid/geometry.ts';
import { messageOf } from '../input/errors.ts';
import { type Command, CommandRefused, type CommandSource } from '../mission/commands.ts';
import type { EventLog } from '../mission/event-log.ts';
import type { BodyOf, InputBody, RecordedEvent } from '../mission/events.ts';
import { MissionFold } from '../mission/fold.ts';
import type { MapMemory } from '../mission/map-memory.ts';
import type { News } from '../mission/news.ts';
import type { MapUpdate, Robot } from '../mission/robot.ts';
import { refusal } from '../mission/rules/commands.ts';
import type { DeliveryAnswer } from '../mission/state/state.ts';
import type { MissionStatus } from '../mission/status.ts';
import type { Decision } from '../planner/types.ts';
import { answerRequest } from './answers.ts';
import { ContactWatch, type Delivery, deliveryEvent, earlierAnswer } from './base-link.ts';
import { warningsFor } from './command-check.ts';
import { ownNews } from './own-news.ts';
import type { Planner } from './planner-pool.ts';
import { concerns, Recorder } from './recorder.ts';
import { RobotEffects } from './robot-effects.ts';
import { feedFrom } from './robot-feed.ts';
import type { Folded } from './snapshots.ts';
import { type Summary, SummaryBuilder } from './summary.ts';
import { TurnQueue } from './turn-queue.ts';

const BATCH_MS = 200;
/** A stop waits for poses on the robot's clock. If that stands still for this long, none will come. */
const CLOCK_PATIENCE_MS = 10_000;

export interface RunParts {
  robot: Robot;
  planner: Planner;
  /** For what the operator asks, which must not hold up a decision. */
  previews: Planner;
  log: EventLog & { path?: string; close?(): void };
  /** For a resumed mission: its earlier events, folded. Its maps follow, since they take longer to read. */
  restored?: Folded & { memory(signal: AbortSignal): Promise<MapMemory | null> };
  /** Names this mission's news to its team. */
  newsRun: string;
  /** Pause before the robot is heard from, so that it gets no goal until the operator resumes. */
  paused?: boolean;
  /** Called as each event is folded, before it is durable. */
  onEvent?(event: RecordedEvent, fold: MissionFold): void;
}

/** A command as it was recorded, with whatever it will do that the operator may not expect. */
export type Acknowledgement = RecordedEvent & { warnings?: string[] };

/** One mission as it runs: each input is recorded, folded and committed, and only then acted on. */
export class MissionRun {
  readonly fold: MissionFold;
  /** Settles when the mission ends, or when the run is closed before that. */
  readonly finished: Promise<Summary>;
  private readonly committed = new Subject<RecordedEvent>();
  private readonly figures: SummaryBuilder;
  private readonly recorder: Recorder;
  private readonly effects: RobotEffects;
  private readonly contact = new ContactWatch();
  private readonly subscription = new Subscription();
  private readonly turns = new TurnQueue((error) => void this.failSafely(messageOf(error)));
  private readonly started: boolean = false;
  private timeS: number;
  private heardAtMs = performance.now();
  /** The newest map that came while the earlier ones were still being read. */
  private heldBack: { body: InputBody; map: MapUpdate } | null = null;
  /** Why nothing more can be recorded, and whether that is a failure. */
  private halted: { why: string; failed: boolean } | null = null;
  private finish: (summary: Summary) => void = () => {};

  constructor(
    private readonly parts: RunParts,
    opening: BodyOf<'mission.started' | 'mission.resumed'>,
  ) {
    const { robot, restored, log } = parts;
    this.fold = restored?.fold ?? new MissionFold();
    this.figures = restored?.figures ?? new SummaryBuilder();
    const { fold, figures } = this;
    this.recorder = new Recorder(log, { fold, figures }, (event) => parts.onEvent?.(event, fold));
    this.effects = new RobotEffects(robot, fold.facts?.goals.live);
    this.finished = new Promise((resolve) => {
      this.finish = resolve;
    });
    this.timeS = fold.facts?.timeS ?? 0;
    const { goals } = opening.type === 'mission.started' ? opening.settings : fold.settings;
    const sink = {
      advance: (timeS: number, ticks: boolean) => this.advance(timeS, ticks),
      submit: (body: InputBody, map?: MapUpdate) => this.turns.add(() => this.accept(body, map)),
      // Topics have no reply, so a refusal has nowhere to go.
      command: (command: Command) => void this.command(command, 'ros').catch(() => {}),
    };
    this.subscription.add(feedFrom(robot, sink, { startS: this.timeS, poseTimeoutS: goals.poseTimeout }));
    const batchTimer = setInterval(() => this.turns.add(() => this.keepTime()), BATCH_MS);
    this.subscription.add(() => clearInterval(batchTimer));
    if (restored) this.catchUp(restored.memory);
    this.turns.add(() => this.record(opening));
    // Refused only if the mission is stopping.
    if (parts.paused) this.command({ name: 'pause' }, 'library').catch(() => {});
    this.started = !this.halted;
    if (this.started) robot.start();
  }

  /** Each event, once it is durable. Completes when nothing more will be recorded. */
  get event$(): Observable<RecordedEvent> {
    return this.committed;
  }

  /** The fold's status, unless a failure that could not be recorded has ended the mission. */
  get status(): MissionStatus {
    const { status } = this.fold;
    if (!this.halted?.failed) return status;
    const { endDetail: detail, stopped } = this.figures.summary;
    const end = { reason: 'fault', detail, home: 'not-asked', stopped } as const;
    return { ...status, phase: 'ended', end: { ...end, cancelUnconfirmed: this.effects.mayBeDriving } };
  }

  get summary(): Summary {
    const { summary } = this.figures;
    const { artifacts = [], settings } = this.fold.facts ?? {};
    const found = artifacts.filter(({ verdict }) => verdict !== 'rejected').length;
    const reported = artifacts.length > 0 || settings?.search ? { artifacts: { found, total: null } } : {};
    return { ...reported, ...summary, head: this.parts.log.head };
  }

  get journalPath(): string | undefined {
    return this.parts.log.path;
  }

  /** Resolves once the command is durable and its cancel, if it has one, is on its way. */
  command(command: Command, source: CommandSource): Promise<Acknowledgement> {
    return this.turns.ask(() => {
      const why = this.refusalOf(command);
      return why ? Promise.reject(new CommandRefused(why)) : this.obey({ type: 'command', source, command });
    });
  }

  /** A base's command, which takes effect once however often it comes. Resolves once the answer is durable. */
  deliver(delivery: Delivery): Promise<DeliveryAnswer & { warnings?: string[] }> {
    const { outbox, n } = delivery;
    return this.turns.ask(() => {
      const earlier = earlierAnswer(this.fold.state, delivery);
      if (earlier) return earlier;
      if (this.fold.state.phase === 'ended') return { outbox, n, status: 'refused', why: 'the mission has ended' };
      // A closed mission may be resumed, and will answer then.
      if (this.halted) return Promise.reject(new Error(this.halted.why));
      const event = deliveryEvent(this.fold.state, this.timeS, delivery);
      if (event.type === 'command') {
        return this.obey(event).then(({ warnings }) => ({
          outbox,
          n,
          status: 'delivered',
          ...(warnings && { warnings }),
        }));
      }
      this.record(event);
      return { outbox, n, status: event.status, why: event.why };
    });
  }

  /** A base has been heard from, and says that it holds so many of the mission's artifacts. */
  noteContact(artifactsKnown: number): void {
    this.turns.add(() => {
      const { state } = this.fold;
      const event = this.contact.onHeard(state, this.timeS, Math.min(artifactsKnown, state.artifacts.length));
      if (event) this.accept(event);
    });
  }

  /** Records the news that follows on from what the mission has heard. Nothing is taken while its maps are being read. */
  hear(items: readonly News[]): void {
    this.turns.add(() => {
      if (!this.fold.memory) return;
      for (const news of items) this.accept({ type: 'news', ...news });
    });
  }

  /** The warnings that a command would get now, or its refusal. Nothing is recorded. */
  async check(command: Command): Promise<string[]> {
    const why = this.refusalOf(command);
    if (why) throw new CommandRefused(why);
    return warningsFor(this.fold, command, this.parts.previews);
  }

  /** What the planner would choose now under another entropy. Nothing is recorded, and the mission does not wait. */
  async preview(entropy: EntropySpec): Promise<Decision> {
    const [map, request] = [this.fold.known, this.fold.request()];
    if (!map || !request) throw new CommandRefused('there is no map or no pose yet');
    const settings = { ...request.settings, entropy };
    return this.parts.previews.plan({ wanted: 'decision', map, request: { ...request, settings } });
  }

  /** Makes durable now what would have waited for the next commit. */
  flush(): void {
    this.turns.add(() => this.commit());
  }

  /** Lets go of the robot and the journal. A mission that has not ended can be resumed; stop it first to end it. */
  async close(): Promise<void> {
    this.turns.add(() => {
      this.commit();
      this.halt('the mission is closed');
    });
    await Promise.all([this.parts.robot.close(), this.parts.planner.close(), this.parts.previews.close()]);
    this.finish(this.summary);
  }

  private refusalOf(command: Command): string | null {
    return this.halted?.why ?? refusal(this.fold.state, command);
  }

  /** Records at once: only the warnings, which may need the planner, are waited for. */
  private obey(body: BodyOf<'command'>): Promise<Acknowledgement> {
    const warned = warningsFor(this.fold, body.command, this.parts.previews);
    const event = this.record(body);
    return warned.then((warnings) => (warnings.length > 0 ? { ...event, warnings } : event));
  }

  private catchUp(restoreMemory: NonNullable<RunParts['restored']>['memory']): void {
    const halting = new AbortController();
    this.subscription.add(() => halting.abort());
    const work = restoreMemory(halting.signal).then(
      (memory) =>
        this.turns.add(() => {
          this.fold.memory = memory;
          if (this.heldBack) this.accept(this.heldBack.body, { grid: this.heldBack.map.grid });
          this.heldBack = null;
        }),
      (error) => this.failSafely(messageOf(error)),
    );
    this.parts.robot.holdClock?.(work);
  }

  private advance(timeS: number, ticks: boolean): void {
    this.timeS = timeS;
    if (!ticks) return;
    this.turns.add(() => {
      const lost = this.contact.onTick(this.fold.state, timeS);
      if (lost) this.accept(lost);
      const distanceM = rounded(this.fold.state.robot.distanceM, 2);
      this.accept({ type: 'tick', ...this.fold.measure(), distanceM, truth: this.parts.robot.truth?.() });
      const news = ownNews(this.fold, this.parts.newsRun);
      if (news) this.accept(news);
    });
  }

  private keepTime(): void {
    this.commit();
    if (this.halted || this.fold.state.phase !== 'stopping' || this.fold.state.goals.live.length > 0) return;
    if (performance.now() - this.heardAtMs >= CLOCK_PATIENCE_MS) this.accept({ type: 'clock.stalled' });
  }

  private accept(body: InputBody, map?: MapUpdate): void {
    if (this.halted || !concerns(this.fold.state, body)) return;
    if (body.type === 'outcome') this.effects.noteOutcome(body.goalId);
    if (body.type === 'tick' || body.type === 'outcome' || body.type === 'command') this.heardAtMs = performance.now();
    // Without poses the mission waits, and so asks for no decision before it has its maps.
    if (this.fold.memory || !(map || body.type === 'pose' || body.type === 'tick')) this.record(body, map);
    else if (map) this.heldBack = { body, map };
  }

  private record(input: InputBody, map?: MapUpdate): RecordedEvent {
    const { fold, parts } = this;
    const events = this.recorder.record(input, this.timeS, map);
    if (this.recorder.mustCommit(events)) this.commit();
    if (fold.state.plan.open && events.some(({ type }) => type === 'request')) {
      const work = answerRequest(fold, parts.planner).then((answer) => this.turns.add(() => this.accept(answer)));
      parts.robot.holdClock?.(work);
    }
    if (events.length > 1 || (input.type !== 'pose' && !map)) parts.robot.display?.(this.status, fold.lastDecision);
    return events[0];
  }

  private commit(): void {
    if (this.halted) return;
    const events = this.recorder.commit();
    if (events.length === 0) return;
    this.effects.perform(events, this.fold.state);
    for (const event of events) this.committed.next(event);
    if (this.fold.state.phase !== 'ended') return;
    this.halt('the mission has ended');
    this.finish(this.summary);
  }

  private halt(why: string, failed = false): void {
    if (this.halted) return;
    this.halted = { why, failed };
    this.subscription.unsubscribe();
    this.parts.log.close?.();
    this.committed.complete();
    // A real robot stays connected until `close`, in case a cancel has yet to get through.
    if (this.parts.robot.holdClock && !failed) void this.parts.robot.close();
  }

  /** With no journal there is no mission: stop the robot, which is the one thing done unrecorded. */
  private async failSafely(detail: string): Promise<void> {
    if (this.halted) return;
    const { summary } = this.figures;
    Object.assign(summary, { endReason: 'fault', endDetail: detail, home: 'not-asked', stopped: false });
    const stopping = this.started && this.effects.stopUnrecorded();
    this.halt(detail, true);
    summary.stopped = await stopping;
    const unseen = this.effects.mayBeDriving ? 'the cancel is unconfirmed' : 'the robot has no goal left';
    summary.endDetail += `; ${summary.stopped ? 'the robot was stopped' : unseen}`;
    this.finish(this.summary);
  }
}
