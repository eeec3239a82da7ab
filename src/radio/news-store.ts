import {
  cellCount,
  followsOn,
  MAX_NEWS_ARTIFACTS,
  MAX_NEWS_CELLS,
  type News,
  packGround,
  type ToldArtifact,
  unpackGround,
} from '../mission/news.ts';

export const MOST_STREAMS = 128;
/** Told as the last item held, of a source that is not wanted. */
export const DECLINED = Number.MAX_SAFE_INTEGER;

/** For one mission of one robot, the last item that is held. */
export type Held = [team: string, from: string, run: string, n: number];

/** Whoever carries news: a robot, or a base. */
export interface NewsCarrier {
  held(): Held[];
  /** What follows on from `held`, as far as fits in one message. */
  since(held: readonly Held[]): News[];
  take(items: readonly News[]): void;
}

/** The last that is known of a robot, in the team's frame. */
export type Latest = Pick<News, 'ageS' | 'pose' | 'goal'> & { name: string; artifacts: ToldArtifact[] };

interface Stream {
  items: { news: News; madeAtS: number }[];
  artifacts: Map<number, ToldArtifact>;
}

export const streamKey = (team: string, from: string, run: string) => `${from} ${run} ${team}`;

function merged(items: readonly News[]): News {
  const [first, last] = [items[0], items[items.length - 1]];
  if (first === last) return first;
  const artifacts = new Map(items.flatMap((news) => news.artifacts).map((artifact) => [artifact.id, artifact]));
  const { leads } = items.findLast((news) => news.leads) ?? {};
  const ground = packGround(items.flatMap((news) => unpackGround(news.ground)));
  return { ...last, after: first.after, ground, artifacts: [...artifacts.values()], ...(leads && { leads }) };
}

/** Every author's news, without gaps. Getting an item twice, or out of turn, changes nothing. */
export class NewsStore implements NewsCarrier {
  private readonly streams = new Map<string, Stream>();

  /** `onSource` hears of each author's mission when its first news comes, and of those before it. */
  constructor(
    private readonly nowS: () => number,
    private readonly onSource?: (first: News, earlier: Held[]) => void,
  ) {}

  held(): Held[] {
    return this.lastItems().map(({ news: { team, from, run, n } }) => [team, from, run, n]);
  }

  take(items: readonly News[], atS = this.nowS()): void {
    for (const news of items) {
      const key = streamKey(news.team, news.from, news.run);
      const stream: Stream = this.streams.get(key) ?? { items: [], artifacts: new Map() };
      if (!followsOn(news, stream.items.at(-1)?.news.n ?? 0)) continue;
      if (stream.items.length === 0 && this.streams.size === MOST_STREAMS) continue;
      if (stream.items.length === 0) this.onSource?.(news, this.held());
      this.streams.set(key, stream);
      stream.items.push({ news, madeAtS: atS - news.ageS });
      for (const artifact of news.artifacts) stream.artifacts.set(artifact.id, artifact);
    }
  }

  since(held: readonly Held[]): News[] {
    const counts = new Map(held.map(([team, from, run, n]) => [streamKey(team, from, run), n]));
    const room = { cells: MAX_NEWS_CELLS, artifacts: MAX_NEWS_ARTIFACTS };
    // The shortest backlogs go first, so that a long one does not hold up a neighbour's goal.
    const backlogs = [...this.streams]
      .map(([key, { items }]) => items.slice(items.findLastIndex(({ news }) => news.n <= (counts.get(key) ?? 0)) + 1))
      .sort((a, b) => a.length - b.length);
    return backlogs.flatMap((backlog) => {
      const fitting: Stream['items'] = [];
      for (const item of backlog) {
        const [cells, artifacts] = [cellCount(item.news.ground), item.news.artifacts.length];
        if (cells > room.cells || artifacts > room.artifacts) break;
        room.cells -= cells;
        room.artifacts -= artifacts;
        fitting.push(item);
      }
      const last = fitting.at(-1);
      return last ? { ...merged(fitting.map(({ news }) => news)), ageS: this.ageOf(last.madeAtS) } : [];
    });
  }

  latest(): Latest[] {
    const byName = new Map<string, Latest>();
    for (const { news, madeAtS, artifacts } of this.lastItems().sort((a, b) => a.madeAtS - b.madeAtS)) {
      const { from: name, pose, goal } = news;
      byName.set(name, { name, ageS: this.ageOf(madeAtS), pose, goal, artifacts: [...artifacts.values()] });
    }
    return [...byName.values()];
  }

  private lastItems() {
    return [...this.streams.values()].map(({ items, artifacts }) => ({ ...items[items.length - 1], artifacts }));
  }

  /** Clocks are never compared: each carrier adds the time for which it has held an item. */
  private ageOf(madeAtS: number): number {
    return Math.max(0, Math.round(this.nowS() - madeAtS));
  }
}
