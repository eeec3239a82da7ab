import type { Clock } from './clock.ts';
import { dial, Impasse, type Link, Silence } from './link.ts';
import { decodeNews, encodeNews } from './news-messages.ts';
import { DECLINED, type Held, type NewsCarrier } from './news-store.ts';

/** Between calls, for each peer in contact, so that a robot's traffic does not grow with its team. */
const PAUSE_S = 3;
const CATCH_UP_PAUSE_S = 0.2;
const IMPASSE_PAUSE_S = 30;
const OVERDUE_S = 5;
/** In items. Fewer than this are only what was made during the last pause. */
const BACKLOG = 15;

export interface Peer {
  link: Link;
  /** Whether it is worth calling now. */
  isUp?(): boolean;
  /** Hears of each failure that is more than silence. */
  onProblem?(error: unknown): void;
}

/** How many items the one holds that the other lacks, of the source where that is most. */
function lead(one: readonly Held[], other: readonly Held[]): number {
  const countIn = ([team, from, run]: Held) =>
    other.find(([t, f, r]) => t === team && f === from && r === run)?.[3] ?? 0;
  return Math.max(0, ...one.filter(([, , , n]) => n !== DECLINED).map((held) => held[3] - countIn(held)));
}

/** Swaps news with each peer, for as long as `signal` allows. A peer passes on all that it has heard, too. */
export function carryNews(carrier: NewsCarrier, peers: readonly Peer[], clock: Clock, signal: AbortSignal): void {
  const heldBy = new Map<Peer, Held[]>();

  /** Returns the pause before the next. */
  async function exchange(peer: Peer): Promise<number> {
    const [held, theirs] = [carrier.held(), heldBy.get(peer)];
    const probe = encodeNews({ held, news: [] });
    const call = theirs ? encodeNews({ held, news: carrier.since(theirs) }) : probe;
    const { bytes } = await dial(
      peer.link,
      clock,
      { call, probe, overdueS: OVERDUE_S, probeEveryS: OVERDUE_S },
      signal,
    );
    const answer = decodeNews(bytes);
    carrier.take(answer.news);
    heldBy.set(peer, answer.held);
    const own = carrier.held();
    const hasMoved = !theirs || lead(own, held) + lead(answer.held, theirs) > 0;
    const isBehind = Math.max(lead(own, answer.held), lead(answer.held, own)) > BACKLOG;
    return hasMoved && isBehind ? CATCH_UP_PAUSE_S : PAUSE_S * heldBy.size;
  }

  function noteFailure(peer: Peer, error: unknown): number {
    heldBy.delete(peer);
    if (!(error instanceof Silence)) peer.onProblem?.(error);
    return error instanceof Impasse ? IMPASSE_PAUSE_S : 1;
  }

  for (const peer of peers) {
    let callOff = () => {};
    const call = async () => {
      const pauseS = (peer.isUp?.() ?? true) ? await exchange(peer).catch((error) => noteFailure(peer, error)) : 1;
      if (!signal.aborted) callOff = clock.after(pauseS, call);
    };
    signal.addEventListener('abort', () => callOff());
    callOff = clock.after(0, call);
  }
}
