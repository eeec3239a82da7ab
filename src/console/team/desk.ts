import { type Context, Hono } from 'hono';
import type { Command, CommandSource } from '../../mission/commands.ts';
import type { MissionStatus } from '../../mission/status.ts';
import type { WithRole } from '../access.ts';
import { apiRoutes } from '../api.ts';
import type { RobotReport } from '../base/protocol.ts';
import type { Subject } from '../subject.ts';
import type { Fate } from './protocol.ts';

/** One robot's part of a console for several. Places are in the robot's own frame. */
export interface Desk {
  readonly name: string;
  /** Whether it is a base's, and so known only as far as the radio allows. */
  readonly byRadio: boolean;
  /** Null until a base's copy has begun. */
  subject(): Subject | null;
  /** The latest that is known, even without a subject. */
  status(): MissionStatus | null;
  report(): RobotReport;
  /** The commands that wait, or have arrived but are not in the subject's journal yet, in order. */
  underWay(): { command: Command; delivered: boolean }[];
  /** Rejects if the command is refused. */
  order(command: Command, source: CommandSource): Promise<Omit<Fate, 'robot'>>;
  /** `path` is what follows `/api` at a mission's own console. */
  serve(c: Context<WithRole>, path: string): Promise<Response>;
  close(): Promise<void>;
}

/** Answers as the subject's own console would. */
export function forwarder(subject: Subject): Desk['serve'] {
  const routes = new Hono<WithRole & { Bindings: WithRole['Variables'] }>()
    .use((c, next) => {
      c.set('role', c.env.role);
      return next();
    })
    .route('/', apiRoutes(subject))
    .notFound((c) => c.json({ error: `this console has no ${c.req.method} at this path` }, 404))
    .onError((error) => Promise.reject(error));

  return async (c, path) => {
    const url = new URL(c.req.url);
    url.pathname = path;
    const { method, headers, signal } = c.req.raw;
    const body = method === 'POST' ? await c.req.arrayBuffer() : undefined;
    const answer = await routes.fetch(new Request(url, { method, headers, signal, body }), { role: c.get('role') });
    return c.newResponse(answer.body, answer);
  };
}
