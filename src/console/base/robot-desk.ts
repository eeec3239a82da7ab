import type { Context } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { firstValueFrom, skipWhile, takeUntil, timer } from 'rxjs';
import { z } from 'zod';
import { messageOf } from '../../input/errors.ts';
import { validated } from '../../input/problems.ts';
import { type Command, CommandRefused } from '../../mission/commands.ts';
import type { MissionStatus } from '../../mission/status.ts';
import type { Follower } from '../../radio/follower.ts';
import type { OutboxEntry } from '../../radio/outbox-entry.ts';
import type { WithRole } from '../access.ts';
import { commandIn, jsonBody, refuseViewer } from '../command-route.ts';
import { type Desk, forwarder } from '../team/desk.ts';
import type { Fate } from '../team/protocol.ts';
import { type CopySubject, copySubject } from './copy-subject.ts';
import type { RobotReport } from './protocol.ts';
import { outboxLine, robotReport } from './report.ts';

/** In contact, a command's request is held this long for the robot's answer. */
const ANSWER_WITHIN_MS = 3000;
const withdrawal = z.strictObject({ n: z.int().min(1) });

/** One robot's part of a base's API: its outbox, and a mission's usual routes once its copy has begun. */
export class RobotDesk implements Desk {
  readonly name: string;
  readonly byRadio = true;
  private shown: { subject: CopySubject; serve: Desk['serve'] } | null = null;
  /** Why the copy could not be opened. The robot can be commanded all the same, and so can its teammates. */
  private failure: string | null = null;

  constructor(private readonly follower: Follower) {
    this.name = follower.name;
  }

  subject(): CopySubject | null {
    if (this.shown || this.follower.holdings.copy.end.seq === 0) return this.shown?.subject ?? null;
    try {
      const subject = copySubject(this.follower);
      [this.shown, this.failure] = [{ subject, serve: forwarder(subject) }, null];
      return subject;
    } catch (error) {
      this.failure = messageOf(error);
      return null;
    }
  }

  status(): MissionStatus | null {
    const { last, artifacts } = this.follower.holdings.hearsay;
    return this.subject()?.lastHeard() ?? (last && { ...last.bulletin, zones: [], artifacts });
  }

  report(): RobotReport {
    const report = robotReport(this.follower);
    return { ...report, problem: report.problem ?? this.failure };
  }

  underWay(): ReturnType<Desk['underWay']> {
    const copied = this.subject()?.copiedCommands() ?? 0;
    return this.follower.holdings.outbox.recent
      .filter(({ n, status }) => n > copied && (status === 'waiting' || status === 'delivered'))
      .map(({ command, status }) => ({ command, delivered: status === 'delivered' }));
  }

  async order(command: Command): Promise<Omit<Fate, 'robot'>> {
    const { n, status, warnings } = await this.post(command);
    if (status === 'withdrawn') throw new CommandRefused('it was withdrawn');
    return { status: status === 'waiting' ? 'waiting' : 'recorded', n, warnings };
  }

  async serve(c: Context<WithRole>, path: string): Promise<Response> {
    const route = `${c.req.method} ${path}`;
    if (route === 'POST /commands') return this.command(c);
    if (route === 'POST /withdraw') return this.withdraw(c);
    if (route === 'GET /outbox') return c.json(robotReport(this.follower).outbox);
    if (this.subject() && this.shown) return this.shown.serve(c, path);
    if (this.failure) throw new Error(this.failure);
    const { name, problem } = this.follower;
    throw new HTTPException(503, {
      message: `nothing has been copied from ${name} yet${problem ? `: ${problem.text}` : ''}`,
    });
  }

  async close(): Promise<void> {
    await this.shown?.subject.close();
  }

  private async post(command: Command): Promise<OutboxEntry> {
    const entry = await this.answered(this.follower.post(command));
    if (entry.status === 'refused' || entry.status === 'expired') throw new CommandRefused(entry.why);
    return entry;
  }

  private async command(c: Context<WithRole>): Promise<Response> {
    refuseViewer(c);
    const command = await commandIn(c);
    const entry = await this.post(command);
    const receipt = { ...outboxLine(this.follower, entry), command };
    return c.json(receipt, entry.status === 'waiting' ? 202 : 200);
  }

  private async withdraw(c: Context<WithRole>): Promise<Response> {
    refuseViewer(c);
    const { n } = validated(withdrawal, await jsonBody(c));
    const entry = await this.answered(this.follower.holdings.outbox.withdraw(n));
    return c.json(outboxLine(this.follower, entry), entry.status === 'waiting' ? 202 : 200);
  }

  private async answered(entry: OutboxEntry): Promise<OutboxEntry> {
    const { follower } = this;
    if (entry.status !== 'waiting' || !follower.inContact) return entry;
    const now = () => follower.holdings.outbox.entry(entry.n) ?? entry;
    const settled$ = follower.called$.pipe(skipWhile(() => now().status === 'waiting'));
    await firstValueFrom(settled$.pipe(takeUntil(timer(ANSWER_WITHIN_MS))), { defaultValue: null });
    return now();
  }
}
