import { Subject } from 'rxjs';
import { messageOf } from '../input/errors.ts';
import { type Command, CommandRefused } from '../mission/commands.ts';
import type { Clock } from './clock.ts';
import { Garbled } from './frames.ts';
import { Holdings } from './holdings.ts';
import { dial, Impasse, type Link, type Reply, Silence } from './link.ts';
import { type Call, decodeAnswer, encodeCall, MOST_ARTIFACTS } from './messages.ts';
import type { OutboxEntry } from './outbox-entry.ts';
import { Pacing, SHORTEST_PAUSE_S } from './pacing.ts';

const RETRY_S = 0.4;
const IMPASSE_RETRY_S = 3;
/** Beyond the time that an exchange should take. */
const CONTACT_LAPSES_S = 3;

export interface Problem {
  text: string;
  /** Calling again will not help. */
  impasse: boolean;
}

/** The base's end of the radio, for one robot. It calls until the mission has ended and the robot knows it is copied. */
export class Follower {
  readonly name: string;
  readonly address: string;
  readonly holdings: Holdings;
  /** After each call, answered or not. Completes when there will be no more. */
  readonly called$ = new Subject<void>();
  /** What went wrong with the last call, if it was more than silence. */
  problem: Problem | null = null;
  private readonly pacing = new Pacing();
  private readonly closing = new AbortController();
  /** The robot's process, if the last call was answered. */
  private boot: string | null = null;
  /** A mission whose journal has failed answers no command, and that must not keep back what it did record. */
  private commandsIgnored = false;
  private answeredAtS = Number.NEGATIVE_INFINITY;
  private wake = () => {};

  constructor(
    { name, address, dir }: { name: string; address: string; dir: string },
    private readonly link: Link,
    readonly clock: Clock,
  ) {
    this.name = name;
    this.address = address;
    this.holdings = new Holdings(dir, name, clock);
  }

  get inContact(): boolean {
    return Math.abs(this.clock.nowS() - this.answeredAtS) < CONTACT_LAPSES_S + this.pacing.probeEveryS;
  }

  post(command: Command): OutboxEntry {
    const { copy, hearsay, outbox } = this.holdings;
    if (copy.ended) throw new CommandRefused('the mission has ended');
    if (hearsay.last?.standing === 'viewer') throw new CommandRefused(`the base's token can only view ${this.name}`);
    const entry = outbox.post(command);
    this.wake();
    return entry;
  }

  /** Never rejects. */
  async follow(): Promise<void> {
    const { signal } = this.closing;
    while (!signal.aborted) {
      const isFarewell = this.holdings.copy.ended;
      const pauseS = await this.exchange().catch((error) => this.noteFailure(error));
      if (signal.aborted) break;
      this.called$.next();
      if (signal.aborted || (isFarewell && this.boot)) break;
      await new Promise<void>((resolve) => {
        const cancel = this.clock.after(pauseS, resolve);
        this.wake = () => {
          cancel();
          resolve();
        };
      });
    }
    this.called$.complete();
  }

  close(): void {
    if (this.closing.signal.aborted) return;
    this.closing.abort();
    this.wake();
    this.holdings.close();
  }

  /** Returns the pause before the next. */
  private async exchange(): Promise<number> {
    const { holdings, pacing, clock } = this;
    const { bytes, sentAtS, toCommands } = await this.call();
    this.closing.signal.throwIfAborted();
    const answer = decodeAnswer(bytes);
    holdings.takeUrgent(answer, sentAtS);
    [this.boot, this.answeredAtS] = [answer.boot, clock.nowS()];
    this.commandsIgnored = toCommands && answer.urgent.receipts.length === 0;
    pacing.noteAnswer(Math.max(0, clock.nowS() - sentAtS), answer.slice.length);
    pacing.noteMissionTime(answer.urgent.bulletin.timeS, sentAtS);
    holdings.takeBacklog(answer);
    this.problem = null;
    const hasCommands = answer.standing === 'operator' && holdings.outbox.waiting.length > 0;
    const hasNews = holdings.behind > 0 || answer.urgent.artifacts.length === MOST_ARTIFACTS;
    if (this.commandsIgnored && !hasNews) return pacing.idleS;
    return hasCommands || hasNews || holdings.copy.ended ? SHORTEST_PAUSE_S : pacing.idleS;
  }

  /** Commands go only to a robot that has just answered, so that one given out of contact can be withdrawn for certain. */
  private async call(): Promise<Reply & { toCommands: boolean }> {
    const { holdings, pacing, boot } = this;
    const { probe: bare, partial, hearsay, outbox } = holdings;
    this.boot = null;
    const commands =
      boot && !this.commandsIgnored && hearsay.last?.standing === 'operator'
        ? outbox.dispatch(hearsay.last.bulletin.timeS)
        : [];
    const load: Partial<Call> = commands.length > 0 ? { commands } : { partial, sliceBytes: pacing.sliceBytes };
    const probe = encodeCall(bare);
    const call = boot ? encodeCall({ ...bare, boot, ...load }) : probe;
    const overdueS = pacing.overdueS(call.length - probe.length + (boot ? (load.sliceBytes ?? 0) : 0));
    const attempt = { call, overdueS, probe, probeEveryS: pacing.probeEveryS };
    let reply: Reply | undefined;
    try {
      reply = await dial(this.link, this.clock, attempt, this.closing.signal);
      return { ...reply, toCommands: commands.length > 0 && !reply.toProbe };
    } finally {
      if (boot && (!reply || reply.toProbe)) pacing.noteLoss();
    }
  }

  private noteFailure(error: unknown): number {
    const impasse = error instanceof Impasse;
    const text = error instanceof Garbled ? `the answer makes no sense (${error.message})` : messageOf(error);
    this.problem = error instanceof Silence ? null : { text, impasse };
    return impasse ? IMPASSE_RETRY_S : RETRY_S;
  }
}
