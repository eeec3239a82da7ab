import { describe, expect, it } from 'vitest';
import { explainDecision } from '../../src/audit/explain.ts';
import { STRATEGIES } from '../../src/planner/types.ts';
import { paintedGrid } from '../planner/support.ts';
import { box } from '../support/box.ts';
import { member } from './support.ts';

/** The part of a 4 m tunnel along y = 10 that a robot has mapped. Each end is a frontier unless it is `closed`. */
function tunnel(fromX, toX, { closed = '' } = {}) {
  const [west, east] = [closed.includes('west') ? 0.3 : 0, closed.includes('east') ? 0.3 : 0];
  return paintedGrid(100, 20, [
    [fromX - west, 7.7, toX - fromX + west + east, 4.6, 100],
    [fromX, 8, toX - fromX, 4, 0],
  ]);
}

/** Its east frontier is 4 m away, and its west one 16 m. */
const red = (keys?) => member('red', tunnel(30, 50), [46, 10], keys);
const side = ({ x }) => (x > 40 ? 'east' : 'west');
const TURNED = { frame: [31, -7, 1.7], resolutionM: 0.08 };

describe('a robot that hears nothing', () => {
  it('decides exactly as it would alone', () => {
    const [teamed, alone] = [red(), red({ member: undefined })];
    teamed.tell(3);
    expect(teamed.decide()).toEqual(alone.decide());
    expect(side(alone.decide().to)).toBe('east');
  });
});

describe("a teammate's ground", () => {
  const deadEnd = (keys?) => member('blue', tunnel(42, 70, { closed: 'east' }), [60, 10], keys).tell(2);

  it.each(STRATEGIES)('is left to it by %s', (strategy) => {
    const robot = red({ strategy });
    robot.tell();
    robot.hear(deadEnd());
    const { to, candidates } = robot.decide();
    expect(side(to)).toBe('west');
    expect(candidates.filter(({ excluded }) => excluded === 'teammate').map(side)).toContain('east');
  });

  it.each([
    ['in another frame, on a finer map', TURNED, {}],
    ['when both are turned', TURNED, { frame: [-5, 90, -0.7], resolutionM: 0.2 }],
    ['with half a metre of error', { told: [0.35, 0.35, 0] }, {}],
  ])('is found %s', (_, theirs, ours) => {
    const robot = red(ours);
    robot.tell();
    robot.hear(deadEnd(theirs));
    expect(side(robot.decide().to)).toBe('west');
  });

  it('is explained by its name', () => {
    const robot = red();
    robot.hear(deadEnd());
    const { settings, pose } = robot.fold.request();
    const decision = { ...robot.decide(), n: 1, timeS: 0, trigger: 'idle', pose, entropy: settings.entropy };
    expect(explainDecision(decision, robot.fold.settings).lines.join('\n')).toMatch(/left to blue/);
  });

  it('ends the exploring when no other is left', () => {
    const robot = member('red', tunnel(30, 50, { closed: 'west' }), [46, 10]);
    robot.hear(deadEnd());
    expect(robot.decide()).toMatchObject({ verdict: 'explored', chosen: null });
  });

  it('is still work for a thorough camera where it was only mapped, and not for a bold one', () => {
    const sides = [0.3, 5].map((alpha) => {
      const robot = red({ search: { range: 3 }, entropy: { alpha } });
      robot.fold.known.searched.fill(3);
      robot.tell();
      robot.hear(deadEnd());
      return side(robot.decide().to);
    });
    expect(sides).toEqual(['east', 'west']);
  });

  it('is no work for a camera once it is searched, even on our own map', () => {
    const keys = { search: { range: 3 }, entropy: { alpha: 0.3 } };
    const grid = tunnel(30, 50, { closed: 'west east' });
    const [robot, blue] = [member('red', grid, [46, 10], keys), member('blue', grid, [35, 10], { ...keys, ...TURNED })];
    robot.tell();
    expect(robot.decide().verdict).toBe('goal');
    blue.fold.known.searched.fill(3);
    robot.hear(blue.tell());
    expect(robot.decide().chosen).toBeNull();
  });

  describe('with work beyond it', () => {
    /** Blue has come from the east, where it left a frontier, and has fallen silent. */
    function crossing(keys = {}) {
      const robot = member('red', tunnel(30, 50, { closed: 'west' }), [46, 10], keys);
      const blue = member('blue', tunnel(30, 80, { closed: 'west' }), [60, 10]);
      blue.setOff();
      robot.tell();
      robot.hear(blue.tell());
      robot.wait(60);
      return robot;
    }

    it.each(['adaptive', 'nearest'])('is crossed by %s, which then claims that work', (strategy) => {
      const robot = crossing({ strategy });
      const { terms } = robot.decide().won;
      expect(terms.beyondX).toBeGreaterThan(78);
      expect(terms.beyondM).toBeGreaterThan(27);
      expect(terms.beyondM).toBeLessThan(36);
      robot.setOff();
      expect(robot.tell().at(-1)).toMatchObject({ goal: { x: terms.beyondX }, leads: [] });
    });

    it('is followed by a robot that is close behind, whose own map has overtaken the goal that it was told', () => {
      const robot = member('red', tunnel(30, 52, { closed: 'west' }), [46, 10]);
      const [before, after] = [50, 58].map((toX) => member('blue', tunnel(30, toX, { closed: 'west' }), [48, 10]));
      before.setOff();
      const [{ goal, leads }] = before.tell();
      robot.tell();
      robot.hear(after.tell().map((news) => ({ ...news, goal, leads })));
      expect(robot.decide().won.terms).toMatchObject({
        'mappedBy:blue': 0,
        beyondM: expect.any(Number),
        'claimedBy:blue': 0.1,
      });
    });

    it('is not crossed into a keep-out zone', () => {
      expect(crossing({ zones: [{ polygon: box(65, 0, 68, 20) }] }).decide().chosen).toBeNull();
    });

    it('is not crossed without the time to get there and home', () => {
      expect([400, 75].map((duration) => crossing({ duration: duration + 62 }).decide().verdict)).toEqual([
        'goal',
        'out-of-time',
      ]);
    });

    it('is not crossed once a third robot has done that work', () => {
      const robot = crossing();
      robot.hear(member('green', tunnel(70, 95, { closed: 'east' }), [90, 10]).tell(2));
      expect(robot.decide().chosen).toBeNull();
    });
  });
});

describe('a contested frontier', () => {
  /** Both have set off east, each without knowing of the other. */
  function rivals(redX, blueX) {
    const pair = [member('red', tunnel(30, 50), [redX, 10]), member('blue', tunnel(30, 50), [blueX, 10], TURNED)];
    expect(pair.map((robot) => side(robot.setOff()))).toEqual(['east', 'east']);
    const told = pair.map((robot) => robot.tell());
    pair[0].hear(told[1]);
    pair[1].hear(told[0]);
    return pair;
  }

  it.each([
    ['to the one that is clearly nearer', 49, 42, ['east', 'west']],
    ['to the first by name in a near tie', 46, 44, ['west', 'east']],
    ['to one alone when they stand together', 45, 45, ['west', 'east']],
  ])('goes %s', (_, redX, blueX, sides) => {
    expect(rivals(redX, blueX).map((robot) => side(robot.decide().to))).toEqual(sides);
  });

  it('stays lost to a robot that is a little ahead, and has seen past the claim since', () => {
    const [robot, blue] = [red(), member('blue', tunnel(30, 44), [40, 10])];
    expect([robot, blue].map((each) => side(each.setOff()))).toEqual(['east', 'east']);
    robot.tell();
    robot.hear(blue.tell());
    robot.see(tunnel(30, 53));
    expect(side(robot.decide().to)).toBe('west');
  });

  it('is lost without the frontier behind the loser, which the winner does not claim', () => {
    const pair = [member('red', tunnel(38, 45), [43, 10]), member('blue', tunnel(38, 49), [46, 10])];
    expect(pair.map((robot) => robot.setOff().x > 43)).toEqual([true, true]);
    pair[0].tell();
    pair[0].hear(pair[1].tell());
    const behind = pair[0].decide().candidates.filter(({ x }) => x < 39);
    expect(behind.map(({ terms }) => terms['claimedBy:blue'])).toEqual(behind.map(() => undefined));
    expect(behind.length).toBeGreaterThan(0);
  });

  it('is free again once its owner has been silent for 30 s', () => {
    const [robot] = rivals(45, 45);
    robot.wait(29);
    expect(side(robot.decide().to)).toBe('west');
    robot.wait(2);
    expect(side(robot.decide().to)).toBe('east');
  });

  it('is not claimed by news that was old when it came', () => {
    const [robot, blue] = [red(), member('blue', tunnel(30, 50), [48, 10])];
    blue.setOff();
    robot.hear(blue.tell().map((news) => ({ ...news, ageS: 45 })));
    expect(side(robot.decide().to)).toBe('east');
  });
});

describe('two maps', () => {
  /** A corridor with rooms off it, behind thin walls. */
  const rooms = paintedGrid(60, 24, [
    [4, 3, 49.2, 17.2, 100],
    [4.2, 10.2, 48.8, 2.6, 0],
    ...Array.from({ length: 7 }).flatMap((_, i) => [
      [4.2 + 7 * i, 3.2, 6.8, 6.8, 0],
      [4.2 + 7 * i, 13, 6.8, 7, 0],
      [6.3 + 7 * i, 9, 1, 5, 0],
    ]),
  ]);
  const closed = tunnel(10, 90, { closed: 'west east' });

  function disagrees(grid, told) {
    const robot = member('red', grid, [30, 11]);
    robot.hear(member('blue', grid, [30, 11], { told }).tell(3));
    robot.tell(5);
    return robot.fold.request().team.ignored;
  }

  const errors = Array.from({ length: 8 }, (_, i) => [
    0.5 * Math.cos((i * Math.PI) / 4),
    0.5 * Math.sin((i * Math.PI) / 4),
    0,
  ]);
  it.each(errors)('agree with an error of (%d, %d)', (...told) => {
    expect([disagrees(rooms, told), disagrees(closed, told)]).toEqual([[], []]);
  });

  it.each([
    [0, 2, 0],
    [2.5, -2.5, 0],
    [0, 0, 0.1],
    [41, -19, Math.PI / 2],
  ])('disagree with an error of (%d, %d, %d)', (...told) => {
    expect([disagrees(rooms, told), disagrees(closed, told)]).toEqual([['blue'], ['blue']]);
  });
});
