import { deflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/grid/random.ts';
import { newsSchema, packGround, unpackGround } from '../../src/mission/news.ts';
import { TeamMemory } from '../../src/mission/team-memory.ts';
import { Garbled } from '../../src/radio/frames.ts';
import { answerNews, decodeNews, encodeNews } from '../../src/radio/news-messages.ts';
import { NewsStore } from '../../src/radio/news-store.ts';
import { baseNews } from '../../src/radio/peers.ts';
import { paintedGrid } from '../planner/support.ts';
import { member } from './support.ts';

/** Each item redraws a few cells of one small patch, so that their order matters. */
function story(from, count, random, keys = {}) {
  return Array.from({ length: count }, (_, i) => {
    const cell = () => ({ col: random.below(6) - 3, row: random.below(3) - 1, flags: random.below(64) });
    const ground = packGround(Array.from({ length: 5 }, cell));
    const artifacts = [{ id: 1 + (i % 3), label: `drill ${i}`, x: i, y: 0, verdict: 'unreviewed' }];
    const work = {
      pose: { x: i, y: 0, yaw: 0 },
      goal: { x: i + 5, y: 0, pathM: 5 },
      ...(i % 4 === 0 && { leads: [[i, 1, 9]] }),
    };
    return {
      team: 'team',
      from,
      run: 'a',
      after: i,
      n: i + 1,
      ageS: 0,
      disagrees: [],
      ground,
      artifacts,
      ...work,
      ...keys,
    };
  });
}

const listener = () => member('red', paintedGrid(2, 2, [[0, 0, 2, 2, 0]]), [1, 1]);

function knowledge({ fold }) {
  const { robots, grounds } = fold.memory.team.save();
  return robots.map((robot, i) => ({ ...robot, ground: grounds[i] })).sort((a, b) => a.name.localeCompare(b.name));
}

function storeOf(items, nowS = () => 0) {
  const store = new NewsStore(nowS);
  store.take(items);
  return store;
}

describe('news', () => {
  it('packs cells into rows, and the later of two in one place holds', () => {
    const cells = [
      [-1, 2, 63],
      [0, 2, 1],
      [2, 2, 15],
      [0, 2, 0],
      [0, -7, 16],
    ].map(([col, row, flags]) => ({ col, row, flags }));
    expect(packGround(cells)).toEqual([
      [0, -7, 'g'],
      [-1, 2, '-.'],
      [2, 2, 'f'],
    ]);
    expect(unpackGround(packGround(cells))).toEqual([cells[4], cells[0], cells[3], cells[2]]);
  });

  it.each([1, 2, 3, 4, 5, 6, 7, 8])(
    'comes to the same whether late, doubled, merged or reordered (seed %i)',
    (seed) => {
      const random = new Random(seed, 0);
      const stories = ['blue', 'green'].map((name) => story(name, 20, random));
      const [inOrder, anyhow, relay] = [listener(), listener(), storeOf([])];
      inOrder.hear(stories.flat());
      for (let i = 0; i < 400; i++) {
        const items = stories[random.below(2)];
        const until = 1 + random.below(items.length);
        const slice = storeOf(items.slice(0, until)).since([['team', items[0].from, 'a', random.below(until)]]);
        const before = anyhow.fold.state.team.heard.find(({ from }) => from === items[0].from)?.n ?? 0;
        expect(anyhow.hear(slice)).toBe(Number(slice[0].after <= before && before < until));
        relay.take(slice);
      }
      anyhow.hear(relay.since([]).concat(stories.flat()));
      relay.take(stories.flat());
      const relayed = listener();
      relayed.hear(relay.since([]));
      expect(knowledge(anyhow)).toEqual(knowledge(inOrder));
      expect(knowledge(relayed)).toEqual(knowledge(inOrder));
      expect(relay.latest().map(({ artifacts }) => artifacts.map(({ label }) => label).sort())).toEqual(
        Array(2).fill(['drill 17', 'drill 18', 'drill 19']),
      );
    },
  );

  it('is not taken from another team, in its own name, or from a ninth robot', () => {
    const [robot, random] = [listener(), new Random(1, 0)];
    expect(robot.hear([...story('blue', 1, random, { team: 'rivals' }), ...story('red', 1, random)])).toBe(0);
    expect([...'abcdefgh'].map((name) => robot.hear(story(name, 1, random)))).toEqual([1, 1, 1, 1, 1, 1, 1, 0]);
  });

  it("takes a robot's goal from its newest mission, whichever is heard last", () => {
    const [robot, random] = [listener(), new Random(1, 0)];
    robot.hear([...story('blue', 2, random, { run: 'new' }), ...story('blue', 9, random, { run: 'old', ageS: 300 })]);
    expect(knowledge(robot)[0].goal.x).toBe(6);
  });

  it('grows older with each carrier, whatever their clocks say', () => {
    const clocks = { first: 1000, second: -50 };
    const first = storeOf(story('blue', 1, new Random(1, 0), { ageS: 2 }), () => clocks.first);
    clocks.first += 10;
    const second = storeOf(first.since([]), () => clocks.second);
    clocks.second += 30;
    expect(second.latest()).toMatchObject([{ name: 'blue', ageS: 42 }]);
  });

  it('sends a long backlog in parts that are each valid, after the short ones', () => {
    const random = new Random(1, 0);
    const long = story('blue', 12, random).map((news, row) => ({ ...news, ground: [[0, row, 'f'.repeat(600)]] }));
    const [full, empty] = [storeOf([...long, ...story('green', 1, random)]), storeOf([])];
    const parts = [1, 2, 3, 4].map(() => {
      const { news } = decodeNews(answerNews(full, encodeNews({ held: empty.held(), news: [] })));
      empty.take(news);
      return news.map(({ from, n }) => `${from} ${n}`);
    });
    expect(parts).toEqual([['green 1', 'blue 4'], ['blue 9'], ['blue 12'], []]);
  });

  it('makes a base warn, once, of robots that have one name or two teams', () => {
    const [warnings, random] = [[], new Random(1, 0)];
    const base = baseNews((warning) => warnings.push(warning));
    base.take([...story('red', 2, random), ...story('blue', 2, random)]);
    expect(warnings).toEqual([]);
    base.take([...story('red', 2, random, { run: 'b' }), ...story('green', 2, random, { team: 'Team' })]);
    expect(warnings).toEqual([
      expect.stringContaining('member.name "red"'),
      expect.stringContaining('green and red will not share'),
    ]);
  });

  it('is restored from a snapshot as it was', () => {
    const robot = listener();
    robot.tell();
    robot.hear(story('blue', 20, new Random(3, 0)));
    const { team } = robot.fold.memory;
    const restored = new TeamMemory('red');
    restored.restore(JSON.parse(JSON.stringify(team.save())));
    expect(restored.ground).toEqual(team.ground);
  });
});

describe('malformed news', () => {
  const [sound] = story('blue', 1, new Random(1, 0));

  it.each([
    { n: 0 },
    { after: 1 },
    { from: '../blue' },
    { ageS: -1 },
    { ground: [[0, 0, 'f?']] },
    { ground: [[0.5, 0, 'f']] },
    { ground: [[0, 0, 'f'.repeat(3001)]] },
    { ground: [[0, 0]] },
    { goal: { x: null, y: 0, pathM: 1 } },
    { leads: [[1e300, 0, 1]] },
    { artifacts: [{ id: 1 }] },
    { type: 'command' },
  ])('is dropped alone: %j', (spoilt) => {
    const store = storeOf([]);
    expect(newsSchema.safeParse(sound).success).toBe(true);
    answerNews(store, encodeNews({ held: [], news: [{ ...sound, ...spoilt }, null, { ...sound, from: 'green' }] }));
    expect(store.held()).toEqual([['team', 'green', 'a', 1]]);
  });

  it.each([
    ['nothing', Buffer.alloc(0)],
    ['a cut message', encodeNews({ held: [], news: [sound] }).subarray(0, 40)],
    ['other JSON', deflateSync('[]')],
    ['a bomb', deflateSync(Buffer.alloc(1 << 24, ' '))],
  ])('is refused whole: %s', (_, bytes) => {
    expect(() => answerNews(storeOf([]), bytes)).toThrow(Garbled);
  });
});
