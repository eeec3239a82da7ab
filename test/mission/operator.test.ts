import { describe, expect, test } from 'vitest';
import { refusal, warnings } from '../../src/mission/rules/commands.ts';
import { box } from '../support/box.ts';
import { driving } from './support.ts';

/** A supervised robot that stands at `x` and waits for a decision. */
function arrivedAt(x, keys = {}, supervised = true) {
  const mission = driving(keys, { x, supervised });
  mission.driveTo(x);
  mission.outcome('succeeded');
  return mission;
}

function holding(keys = {}) {
  const mission = arrivedAt(20, keys);
  expect([mission.foundNothing(), mission.phase()]).toEqual([['decide idle', 'alert.raised holding'], 'holding']);
  return mission;
}

describe('a mission with nothing left to do', () => {
  test('goes home if nobody is there to call', () => {
    expect(arrivedAt(20, {}, false).foundNothing()).toEqual(['decide idle', 'goal home']);
  });

  test('holds, and still gets home in time', () => {
    const mission = holding({ duration: 200 });
    while (!mission.wait(1).includes('goal home'));
    expect(mission.fold.status.timeS).toBeGreaterThan(150);
    mission.driveTo(0);
    mission.outcome('succeeded');
    expect(mission.wait(1)).toEqual(['mission.ended explored']);
    expect(mission.fold.status).toMatchObject({ end: { home: 'reached' }, alerts: [] });
  });

  test.each([
    ['remove-zone', { id: 'wing' }],
    ['entropy', { entropy: { family: 'behavioral', alpha: 0.2 } }],
    ['resume', {}],
  ])('explores again after %s', (name, rest) => {
    const mission = holding({ zones: [{ id: 'wing', kind: 'boundary', polygon: box(-5, -5, 25, 5) }] });
    expect(mission.command(name, rest)).toEqual(['decide idle', 'alert.cleared holding']);
  });

  test('drives where it is sent, and looks for frontiers there', () => {
    const mission = holding();
    expect(mission.command('goto', { x: 23, y: 0 })).toEqual(['alert.cleared holding', 'goal operator']);
    expect([mission.driveTo(23), mission.outcome('succeeded')]).toEqual([[], expect.arrayContaining(['decide idle'])]);
  });

  test('does not wait for an operator once it is resumed without a console', () => {
    const mission = holding();
    mission.when({ type: 'mission.resumed', supervised: false });
    mission.when({ type: 'link', up: true });
    expect([mission.wait(1), mission.foundNothing()]).toEqual([
      ['decide idle', 'alert.cleared holding'],
      ['decide idle', 'goal home'],
    ]);
  });

  test('goes home when told, and keeps its reason', () => {
    const mission = holding();
    expect(mission.command('home')).toEqual(['alert.cleared holding', 'goal home']);
    expect(mission.fold.status.leaving.reason).toBe('explored');
  });
});

describe('a robot that cannot get home', () => {
  const overHome = { id: 'slip', kind: 'keep-out', polygon: box(-1, -1, 1, 1) };
  const acrossTheWay = { id: 'slip', kind: 'keep-out', polygon: box(9, -9, 10, 9) };

  test.each([
    [overHome, {}],
    [acrossTheWay, { homeM: null, homeRoute: [] }],
  ])('for a zone holds, and goes on when the zone is lifted', (zone, routes) => {
    const mission = holding();
    mission.command('home');
    mission.routes = routes;
    expect([...mission.command('add-zone', zone), ...mission.wait(1)]).toEqual(
      expect.arrayContaining(['alert.raised home-cut-off', 'cancel zone']),
    );
    expect([mission.outcome('cancelled'), mission.wait(120), mission.phase()]).toEqual([
      ['alert.raised stranded'],
      [],
      'holding',
    ]);
    mission.routes = {};
    expect(mission.command('remove-zone', { id: 'slip' })).toContain('goal home');
    expect(mission.alerts()).toEqual([]);
  });

  test('for its navigator holds after five tries, can be guided, and tries again by itself', () => {
    const mission = holding();
    mission.command('home');
    while (mission.phase() !== 'holding') {
      if (mission.fold.status.goal) mission.outcome('aborted');
      else if (mission.wait(1).includes('decide way-home')) mission.decided('explored');
    }
    expect([mission.alerts(), refusal(mission.fold.state, { name: 'goto', x: 1, y: 1 })]).toEqual([['stranded'], null]);
    expect(mission.wait(60)).toEqual(['goal home', 'alert.cleared stranded']);
  });

  test('ends with the reason if nobody is there', () => {
    const mission = arrivedAt(20, {}, false);
    mission.command('add-zone', overHome);
    mission.foundNothing();
    expect(mission.fold.status.end).toMatchObject({
      home: 'unreachable',
      detail: expect.stringContaining('a zone forbids'),
    });
  });
});

describe('a boundary', () => {
  const wing = { name: 'add-zone', kind: 'boundary', polygon: box(10, -5, 30, 5) };

  test('with home outside is said so, binds exploring, and lets the robot out to go home', () => {
    const mission = arrivedAt(20);
    expect(warnings(mission.fold.state, wing)).toEqual([expect.stringContaining('Home is outside')]);
    mission.command('add-zone', wing);
    expect(refusal(mission.fold.state, { name: 'goto', x: 5, y: 0 })).toMatch(/zone/);
    expect([mission.command('home'), mission.driveTo(0), mission.outcome('succeeded')]).toEqual([
      ['goal home'],
      [],
      [],
    ]);
    mission.wait(1);
    expect(mission.fold.status.end.home).toBe('reached');
  });

  test('with home inside stays a fence on the way home', () => {
    const mission = arrivedAt(20, { zones: [{ kind: 'boundary', polygon: box(-5, -5, 21.5, 5) }] });
    mission.command('home');
    expect(mission.driveTo(22)).toEqual(['cancel trespass']);
  });
});

describe('a time limit', () => {
  const limit = (durationS) => ({ name: 'time-limit', durationS });

  test('that is past is refused, and one too short to get home is warned of', () => {
    const { state } = arrivedAt(60).fold;
    expect(refusal(state, limit(45))).toMatch(/0:45 \(45 s\) is already past, at 1:00/);
    expect([refusal(state, limit(90)), warnings(state, limit(90))]).toEqual([
      null,
      [expect.stringContaining('leaves 0:30')],
    ]);
    expect(warnings(state, limit(300))).toEqual([]);
  });

  test('that passes during a pause calls the operator', () => {
    const mission = arrivedAt(20, { duration: 100 });
    mission.command('pause');
    expect([mission.wait(60), mission.command('resume')]).toEqual([
      ['alert.raised overdue'],
      ['alert.cleared overdue', 'goal home'],
    ]);
  });
});

test("the time to get home follows the path that is left, on the operator's goal and through a pause", () => {
  const mission = arrivedAt(34);
  mission.command('goto', { x: 10, y: 0 });
  const estimates = [];
  for (let x = 33; x >= 16; x--) {
    mission.driveTo(x);
    estimates.push(mission.fold.status.timeHomeS);
  }
  expect(estimates).toEqual(estimates.toSorted((a, b) => b - a));
  expect(estimates.at(-1)).toBeLessThan(32);
  mission.command('pause');
  mission.outcome('cancelled');
  mission.wait(60);
  expect(mission.fold.status.timeHomeS).toBeCloseTo(estimates.at(-1), 0);
});

test('a go-to given while paused is shown, and can be withdrawn', () => {
  const mission = arrivedAt(5);
  mission.command('pause');
  expect(warnings(mission.fold.state, { name: 'goto', x: 2, y: 3 })).toEqual([expect.stringContaining('on resume')]);
  expect([mission.command('goto', { x: 2, y: 3 }), mission.fold.status.queued]).toMatchObject([[], { x: 2, y: 3 }]);
  expect([mission.command('skip'), mission.fold.status.queued, mission.command('resume')]).toEqual([
    [],
    null,
    ['decide idle'],
  ]);
});

describe('resume on the way home', () => {
  test.each([true, false])('explores again (ordered home: %s)', (ordered) => {
    const mission = arrivedAt(20, {}, false);
    if (ordered) mission.command('home');
    else mission.foundNothing();
    expect([mission.command('resume'), mission.outcome('cancelled')]).toEqual([['cancel replaced'], ['decide idle']]);
  });

  test('does not when the time is too short, and says so', () => {
    const mission = arrivedAt(20, { duration: 50 });
    mission.wait(1);
    expect(warnings(mission.fold.state, { name: 'resume' })).toEqual([expect.stringContaining('too little time')]);
    expect([mission.command('resume'), mission.phase()]).toEqual([[], 'returningHome']);
  });
});

describe('the battery', () => {
  test('turns the robot home while the measured drain still gets it there', () => {
    const mission = driving({}, { x: 500 });
    mission.accept();
    const chargeAt = (timeS) => 1 - timeS / 200;
    for (let x = 1; mission.phase() === 'navigating'; x++) {
      mission.driveTo(x);
      mission.when({ type: 'battery', charge: chargeAt(x) });
    }
    const { timeS, pose, leaving, goal } = mission.fold.status;
    expect([leaving.reason, goal.purpose, mission.alerts()]).toEqual(['battery', 'home', ['battery-low']]);
    expect(chargeAt(timeS + pose.x)).toBeGreaterThan(0.1);
    expect(chargeAt(timeS + pose.x)).toBeLessThan(0.3);
  });

  test('that is swapped does not count as a negative drain', () => {
    const mission = driving({}, { x: 500 });
    for (let x = 1; x <= 21; x++) {
      mission.driveTo(x);
      mission.when({ type: 'battery', charge: x > 20 ? 1 : 0.6 - x / 1000 });
    }
    expect(mission.fold.status.battery).toEqual({ charge: 1, drivingLeftS: 900 });
  });
});
