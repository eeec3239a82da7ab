import type { Handler } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { RADIO_TYPE } from '../radio/messages.ts';
import type { Responder } from '../radio/responder.ts';
import type { WithRole } from './access.ts';
import { RateLimit } from './limits.ts';

/** A base that is catching up makes at most 40 calls a second. */
const CALL_BURST = 100;
const CALLS_PER_S = 50;

/** Where a base calls. */
export function radioRoute(responder: Responder): Handler<WithRole> {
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
    return c.body(await responder.answer(call, c.get('role')), 200, { 'content-type': RADIO_TYPE });
  };
}
