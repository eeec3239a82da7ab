import { type Context, Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { firstValueFrom, skipWhile, takeUntil, timer } from 'rxjs';
import { z } from 'zod';
import { validated } from '../../input/problems.ts';
import { CommandRefused } from '../../mission/commands.ts';
import type { Follower } from '../../radio/follower.ts';
import type { OutboxEntry } from '../../radio/outbox-entry.ts';
import type { WithRole } from '../access.ts';
import { apiRoutes } from '../api.ts';
import { commandIn, jsonBody, refuseViewer } from '../command-route.ts';
import type { LiveSubject } from '../subject.ts';
import { copySubject } from './copy-subject.ts';
import { outboxLine, robotReport } from './report.ts';

/** In contact, a command's request is held this long for the robot's answer. */
const ANSWER_WITHIN_MS = 3000;
const withdrawal = z.strictObject({ n: z.int().min(1) });

type Forwarded = WithRole & { Bindings: WithRole['Variables'] };

/** One robot's part of a base's API: its outbox, and a mission's usual routes once its copy has begun. */
export class RobotDesk {
  private shown: { subject: LiveSubject; routes: Hono<Forwarded> } | null = null;

  constructor(readonly follower: Follower) {}

  /** `path` is what follows `/api` at a mission's own console. */
  async serve(c: Context<WithRole>, path: string): Promise<Response> {
    const route = `${c.req.method} ${path}`;
    if (route === 'POST /commands') return this.command(c);
    if (route === 'POST /withdraw') return this.withdraw(c);
    if (route === 'GET /outbox') return c.json(robotReport(this.follower).outbox);
    const url = new URL(c.req.url);
    url.pathname = path;
    const { method, headers, signal } = c.req.raw;
    const body = method === 'POST' ? await c.req.arrayBuffer() : undefined;
    const answer = await this.routes().fetch(new Request(url, { method, headers, signal, body }), {
      role: c.get('role'),
    });
    return c.newResponse(answer.body, answer);
  }

  async close(): Promise<void> {
    await this.shown?.subject.close();
  }

  private routes(): Hono<Forwarded> {
    if (this.shown) return this.shown.routes;
    const { name, holdings, problem } = this.follower;
    if (holdings.copy.end.seq === 0) {
      throw new HTTPException(503, {
        message: `nothing has been copied from ${name} yet${problem ? `: ${problem.text}` : ''}`,
      });
    }
    const subject = copySubject(this.follower);
    const routes = new Hono<Forwarded>()
      .use((c, next) => {
        c.set('role', c.env.role);
        return next();
      })
      .route('/', apiRoutes(subject))
      .notFound((c) => c.json({ error: `a base's console has no ${c.req.method} at this path` }, 404))
      .onError((error) => Promise.reject(error));
    this.shown = { subject, routes };
    return routes;
  }

  private async command(c: Context<WithRole>): Promise<Response> {
    refuseViewer(c);
    const command = await commandIn(c);
    const entry = await this.answered(this.follower.post(command));
    if (entry.status === 'refused' || entry.status === 'expired') throw new CommandRefused(entry.why);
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
