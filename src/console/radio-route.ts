import type { Handler } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { RADIO_TYPE } from '../radio/messages.ts';
import { answerNews } from '../radio/news-messages.ts';
import type { Responder } from '../radio/responder.ts';
import type { WithRole } from './access.ts';
import { RateLimit } from './limits.ts';

/** A base that is catching up makes at most 40 calls a second. */
const CALL_BURST = 100;
const CALLS_PER_S = 50;

function callRoute(
  responder: Responder,
  answer: (call: Buffer, role: WithRole['Variables']['role']) => Promise<Buffer<ArrayBuffer>>,
): Handler<WithRole> {
  const calls = {
    operator: new RateLimit('calls', CALL_BURST, CALLS_PER_S),
    viewer: new RateLimit('calls', CALL_BURST, CALLS_PER_S),
  };
  return async (c) => {
    if (c.req.header('content-type') !== RADIO_TYPE) {
      throw new HTTPException(415, { message: `this route is for sortie base, which sends ${RADIO_TYPE}` });
    }
    calls[c.get('role')].spend();
    const call = Buffer.from(await c.req.arrayBuffer());
    if (!responder.inReach()) throw new HTTPException(503, { message: "the robot is beyond sim.radio's range" });
    return c.body(await answer(call, c.get('role')), 200, { 'content-type': RADIO_TYPE });
  };
}

/** Where a base calls. */
export function radioRoute(responder: Responder): Handler<WithRole> {
  return callRoute(responder, (call, role) => responder.answer(call, role));
}

/** Where a base or a teammate swaps news. */
export function newsRoute(responder: Responder): Handler<WithRole> {
  return callRoute(responder, async (call, role) => {
    if (!responder.news) throw new HTTPException(404, { message: 'this mission is not running in a team' });
    if (role !== 'operator')
      throw new HTTPException(403, { message: 'news steers a robot, so it needs the token that commands' });
    return answerNews(responder.news, call);
  });
}
