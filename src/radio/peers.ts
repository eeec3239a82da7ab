import { messageOf } from '../input/errors.ts';
import { quoted } from '../input/text.ts';
import { wallClock } from './clock.ts';
import { carryNews } from './courier.ts';
import type { Follower } from './follower.ts';
import { httpLink, NO_NEWS } from './http-link.ts';
import { NEWS_PATH } from './news-messages.ts';
import { type NewsCarrier, NewsStore } from './news-store.ts';

// News between real processes, by HTTP. Each caller returns what stops it.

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

/** A base's news. It warns of robots that will ignore each other's, since nobody reads a robot's own log in the field. */
export function baseNews(warn: Warn): NewsStore {
  return new NewsStore(wallClock.nowS, ({ team, from }, earlier) => {
    const [otherTeam, otherName] = earlier.find((held) => held[0] !== team) ?? [];
    if (otherTeam !== undefined) {
      warn(
        `${from} and ${otherName} will not share their work: member.team is ${quoted(team)} and ${quoted(otherTeam)}`,
      );
    } else if (earlier.some((held) => held[1] === from)) {
      warn(`two missions have member.name ${quoted(from)}; if both are running, they will not share their work`);
    }
  });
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
