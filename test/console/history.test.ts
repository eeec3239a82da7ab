import { expect, it } from 'vitest';
import { History } from '../../src/console/history.ts';

it('keeps the whole span of a long mission in a bounded number of points', () => {
  const history = new History();
  for (let timeS = 0; timeS < 50_000; timeS++) {
    history.add({ seq: 2 * timeS + 1, timeS, type: 'pose', x: timeS, y: 0, yaw: 0 });
    history.add({ seq: 2 * timeS + 2, timeS, type: 'tick', areaM2: timeS, informationNats: 0, distanceM: timeS });
  }
  const { trail, samples } = history.since(0);
  for (const points of [trail, samples]) {
    expect(points.length).toBeLessThanOrEqual(12_000);
    expect(points[0].timeS).toBe(0);
    expect(points.at(-1).timeS).toBeGreaterThan(49_900);
    expect(Math.max(...points.slice(1).map(({ timeS }, i) => timeS - points[i].timeS))).toBeLessThan(40);
  }
  expect(history.measures.areaM2).toBe(49_999);
});

it('gives only what follows the event that the asker has', () => {
  const history = new History();
  history.add({ seq: 1, timeS: 0, type: 'link', up: true });
  history.add({ seq: 2, timeS: 3, type: 'outcome', goalId: 4, status: 'aborted', detail: 'no path' });
  expect(history.since(1).feed).toEqual([{ seq: 2, timeS: 3, kind: 'failure', text: 'Goal 4 aborted: no path' }]);
  expect(history.since(2)).toEqual({ lastSeq: 2, trail: [], samples: [], feed: [] });
});
