import { describe, expect, it } from 'vitest';
import { endDetail, endSentence, robotSentence } from '../../src/audit/end-words.ts';
import { aimOf, whyChosen } from '../../src/audit/why.ts';

describe('the end of a mission', () => {
  it.each([
    ['unreachable', { areaM2: 900, coverage: 0.9968 }, 'Mapped 99.6%; the rest is out of reach.'],
    ['time-limit', { areaM2: 850.4, coverage: null }, 'Mapped 850 m²; time was up.'],
    ['fault', { areaM2: 9, coverage: 0.26 }, 'A fault ended the mission, which had mapped 26.0%.'],
    [
      'explored',
      { areaM2: 9, coverage: 1, searched: 0.97, artifacts: { found: 1 } },
      'Mapped 100.0%, searched 97.0% and found 1 artifact; nothing is left to explore.',
    ],
  ])('by %s is one sentence', (reason, achieved, sentence) => {
    expect(endSentence({ reason }, achieved)).toBe(sentence);
  });

  it.each([
    ['the time limit was reached', ''],
    ['turned home for the battery', ''],
    ['the operator sent the robot home; a zone forbids the way home', 'A zone forbids the way home.'],
    ['no frontier is left, apart from 2 frontiers that zones forbid', 'Left: 2 frontiers that zones forbid.'],
    ['the mapper has stopped', 'The mapper has stopped.'],
  ])('does not say "%s" twice', (detail, added) => {
    expect(endDetail({ detail })).toBe(added);
  });

  it('calls the robot stopped only where poses showed it', () => {
    const said = (stopped, cancelUnconfirmed = false) =>
      robotSentence({ home: 'not-asked', stopped, cancelUnconfirmed });
    expect([said(true), said(false), said(null), said(true, true)]).toEqual([
      'The robot stopped where it was.',
      'The robot has no goal, but was NOT seen to stop.',
      '',
      'Cancel not confirmed: the robot may still be driving.',
    ]);
  });
});

describe('why a goal won', () => {
  const winner = { x: 0, y: 0, gain: 3962, pathM: 4.9, utility: 400, terms: { likelyGain: 3000, turnRad: 0.1 } };
  const why = (rival, terms = {}) =>
    whyChosen(
      {
        chosen: 1,
        candidates: [
          { x: 9, y: 0, gain: 8429, pathM: 7.6, utility: 300, ...rival },
          { ...winner, terms: { ...winner.terms, ...terms } },
        ],
      },
      'adaptive',
      0.1,
    );

  it('names the term by which a place with more gain lost', () => {
    expect(why({ terms: { likelyGain: 2900 } })).toBe(
      'To map about 43 m²: the most gain for the drive. (9.00, 0.00) has more gain, but less of it is likely to be seen.',
    );
    expect(why({ terms: { likelyGain: 3500 } })).toMatch(/but is further, at 8 m\.$/);
    expect(why({ pathM: 4, terms: { likelyGain: 3100, turnRad: 3 } })).toMatch(/but needs a wider turn\.$/);
    expect(why({ utility: 380, terms: { likelyGain: 3900 } }, { commitment: 1.15 })).toMatch(
      /not enough to change course/,
    );
    expect(why({ excluded: 'zone' })).toMatch(/the only place left/);
  });

  it('tells a search from a mapping goal', () => {
    const terms = { likelyGain: 10, searchGain: 7, searchWeight: 4, unsearchedM2: 14.2 };
    expect(aimOf({ ...winner, terms }, 0.1)).toBe('search 14 m² of floor');
  });
});
