import { describe, expect, it } from 'vitest';
import { explainDecision } from '../../src/audit/explain.ts';
import { clock } from '../../src/audit/words.ts';
import { settingsSchema } from '../../src/settings/settings.ts';

const candidate = (x, gain, pathM, excluded?) => ({
  x,
  y: 0,
  yaw: 0,
  gain,
  pathM,
  utility: pathM && gain / pathM,
  excluded,
});

function explain(candidates, chosen, verdict = 'goal') {
  const entropy = { family: 'behavioral', alpha: 0.8 };
  const decision = {
    n: 7,
    timeS: 75,
    trigger: 'entropy',
    pose: { x: 1, y: 2, yaw: 0 },
    entropy,
    candidates,
    chosen,
    verdict,
  };
  return explainDecision(decision, settingsSchema.parse({ strategy: 'paper' }));
}

describe('explaining a decision', () => {
  it('gives the winner, the margin, the runners-up and the exclusions', () => {
    const { lines, margin, excluded } = explain(
      [
        candidate(1, 10, 2),
        candidate(2, 100, 4),
        candidate(3, 200, 10),
        candidate(4, 900, 1, 'failed'),
        candidate(5, 30, null, 'unreachable'),
        candidate(6, 50, null, 'unreachable'),
      ],
      1,
    );
    expect({ margin, excluded }).toEqual({ margin: 5, excluded: { failed: 1, unreachable: 2 } });
    expect(lines).toEqual([
      'Decision 7 was made at 1:15 because the entropy setting changed.',
      'From (1.00, 2.00), the paper strategy weighed 6 candidates by Behavioral α = 0.8.',
      'It chose (2.00, 0.00): gain 100 nats, path 4.0 m, utility 25.',
      expect.stringContaining('gain over path length'),
      'It beat the next best by 5 (25.0%).',
      'Runner-up 1 was (3.00, 0.00): gain 200 nats, path 10.0 m, utility 20 (more gain, a longer path).',
      'Runner-up 2 was (1.00, 0.00): gain 10 nats, path 2.0 m, utility 5 (less gain, a shorter path).',
      'Excluded: 1 near a goal that failed lately; it was (4.00, 0.00): gain 900 nats, path 1.0 m, utility 900.',
      'Excluded: 2 with no path for a robot of this size; the one with most gain was (6.00, 0.00): gain 50 nats, no path.',
    ]);
  });

  it.each([
    [[candidate(1, 10, 2)], 0, 'goal', 'No other candidate was eligible.'],
    [
      [candidate(1, 10, 2), candidate(2, 5, 1)],
      0,
      'goal',
      'It tied with the next best, and won by coming first in the list.',
    ],
    [[], null, 'explored', 'It chose no goal: no frontier was left to explore.'],
  ])('covers the edge case %#', (candidates, chosen, verdict, line) => {
    expect(explain(candidates, chosen, verdict).lines).toContain(line);
  });

  it('tells the time', () => {
    expect([0, 59.9, 600, 3725].map(clock)).toEqual(['0:00', '0:59', '10:00', '1:02:05']);
  });
});
