import { messageOf } from '../input/errors.ts';
import { wallClock } from './clock.ts';
import { carryNews } from './courier.ts';
import type { Follower } from './follower.ts';
import { httpLink, NO_NEWS } from './http-link.ts';
import { NEWS_PATH } from './news-messages.ts';
import type { NewsCarrier } from './news-store.ts';

// News between real processes, by HTTP. Each function returns what stops it.

type Warn = (warning: string) => void;

/** A peer is called every few seconds, so each of its problems is said only when it changes. */
function warner(who: string, warn?: Warn): (error: unknown) => void {
  let said = '';
  return (error) => {
    if (messageOf(error) !== said) warn?.(`no news is passing to or from ${who}: ${messageOf(error)}`);
    said = messageOf(error);
  };
}

export function callPeers(carrier: NewsCarrier, addresses: readonly string[], token?: string, warn?: Warn): () => void {
  const closing = new AbortController();
  const peers = addresses.map((address) => ({
    link: httpLink(new URL(address), token, NEWS_PATH),
    onProblem: warner(address, warn),
  }));
  carryNews(carrier, peers, wallClock, closing.signal);
  return () => closing.abort();
}

/** For a base. It calls a robot only while its follower can command it, and no more once it proves to have no team. */
export function callFollowed(carrier: NewsCarrier, follower: Follower, token?: string, warn?: Warn): () => void {
  const closing = new AbortController();
  const warnOf = warner(follower.name, warn);
  const peer = {
    link: httpLink(new URL(follower.address), token, NEWS_PATH),
    isUp: () => follower.inContact && !follower.problem && follower.holdings.hearsay.last?.standing === 'operator',
    onProblem: (error: unknown) => (messageOf(error) === NO_NEWS ? closing.abort() : warnOf(error)),
  };
  carryNews(carrier, [peer], wallClock, closing.signal);
  return () => closing.abort();
}
