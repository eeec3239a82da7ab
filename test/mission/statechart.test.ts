import { describe, expect, test } from 'vitest';
import { refusal } from '../../src/mission/rules/commands.ts';
import { box } from '../support/box.ts';
import { driving, GEOMETRY, given } from './support.ts';

test('it waits for link, map and pose, and then decides', () => {
  const mission = given({}, { connected: false });
  expect([mission.when({ type: 'link', up: true }), mission.moveTo(0)]).toEqual([[], []]);
  expect(mission.fold.status).toMatchObject({ phase: 'waiting', missing: ['map'] });
  expect(mission.when({ type: 'map', ...GEOMETRY })).toEqual(['decide idle']);
});

test('a robot that never answers is a fault at the time limit', () => {
  expect(given({ duration: 5 }, { connected: false }).wait(5, { poses: false })).toEqual(['mission.ended fault']);
});

test('paper decides only on arrival, explore-lite every 3 s', () => {
  expect(driving().wait(20)).toEqual([]);
  const lite = driving({ strategy: 'explore-lite' });
  expect([lite.wait(2), lite.wait(1)]).toEqual([[], ['decide review']]);
});

test('a failed goal is avoided for 20, 40 and 80 s, and then abandoned', () => {
  const mission = driving();
  for (const avoidedS of [20, 40, 80]) {
    mission.outcome('aborted');
    if (mission.phase() === 'exploring') mission.wait(1);
    expect(mission.request().avoided).toMatchObject([{ x: 5, why: 'failed' }]);
    const failedAtS = mission.fold.state.attempts.places[0].lastAtS;
    mission.decided('retry-later');
    while (mission.phase() === 'exploring') mission.wait(1);
    expect([mission.fold.status.timeS - failedAtS, mission.request().avoided]).toEqual([avoidedS, []]);
    mission.decided(5);
  }
  mission.outcome('aborted');
  mission.wait(2);
  expect(mission.request().avoided).toMatchObject([{ why: 'abandoned' }]);
});

test.each(['rejected', 'lost'])('a %s goal does not count against its frontier', (status) => {
  const mission = driving();
  expect([mission.outcome(status), mission.request().avoided]).toEqual([['decide idle'], []]);
});

test.each(['explored', 'negligible-gain', 'unreachable'])('%s ends the mission, once a newer map agrees', (verdict) => {
  const mission = driving({ returnHome: false });
  mission.driveTo(5);
  mission.outcome('succeeded');
  expect([mission.decided(verdict), mission.wait(1)]).toEqual([[], []]);
  expect(mission.when({ type: 'map', ...GEOMETRY })).toEqual(['decide idle']);
  expect(mission.decided(verdict)).toEqual([`mission.ended ${verdict}`]);
});

describe('a change of α', () => {
  const entropy = { family: 'behavioral', alpha: 0.5 };

  test('decides again at once, and keeps a goal that still wins', () => {
    const mission = driving();
    expect(mission.command('entropy', { entropy })).toEqual(['decide entropy']);
    expect(mission.request()).toMatchObject({ settings: { entropy }, current: { x: 5 } });
    expect(mission.decided(5, { keepsGoal: true })).toEqual([]);
  });

  test('cancels a goal that the navigator has not taken yet, and sends the new winner once it is over', () => {
    const mission = driving();
    mission.command('entropy', { entropy });
    expect([mission.decided(-5), mission.outcome('aborted')]).toEqual([['cancel replaced'], ['goal frontier']]);
    expect(mission.fold.state.attempts.places).toEqual([]);
  });

  test('can be scheduled', () => {
    const mission = driving({ schedule: [{ at: 3, alpha: 0.5 }] });
    expect([mission.wait(2), mission.wait(1)]).toEqual([[], ['command schedule', 'decide entropy']]);
    expect(mission.fold.status.entropy).toEqual(entropy);
  });
});

describe('interruptions', () => {
  test('pause cancels, and resume decides afresh', () => {
    const mission = driving();
    expect([mission.command('pause'), mission.outcome('cancelled'), mission.wait(60)]).toEqual([
      ['cancel paused'],
      [],
      [],
    ]);
    expect(mission.command('resume')).toEqual(['decide idle']);
  });

  test('no goal follows a decision that the link or a stale pose has overtaken', () => {
    const offline = driving();
    offline.command('entropy', { entropy: { family: 'shannon' } });
    offline.decided(-5);
    offline.when({ type: 'link', up: false });
    expect([offline.outcome('cancelled'), offline.phase()]).toEqual([[], 'linkLost']);
    // The robot's clock may have stood still meanwhile, so the pose from before is not enough.
    expect([offline.when({ type: 'link', up: true }), offline.moveTo(0)]).toEqual([[], ['decide idle']]);

    const blind = given();
    expect([blind.wait(4, { poses: false }), blind.phase(), blind.fold.state.plan.open]).toEqual([[], 'waiting', null]);
  });

  test('a stop whose cancel nobody confirms goes on until the operator insists, and says so', () => {
    const mission = driving();
    expect([mission.command('stop'), mission.phase()]).toEqual([['cancel ending'], 'stopping']);
    expect([mission.when({ type: 'cancel.unconfirmed', goalId: 1 }), mission.wait(200)]).toEqual([[], []]);
    expect(mission.fold.status).toMatchObject({ phase: 'stopping', goal: { cancelUnconfirmed: true } });
    expect(mission.command('stop', { force: true })).toEqual(['outcome unconfirmed', 'mission.ended operator-stop']);
    expect(mission.fold.status.end).toMatchObject({ cancelUnconfirmed: true, stopped: false });
  });

  test('a navigator that ignores a cancel for a minute is a fault, and gets no second goal', () => {
    const mission = driving();
    mission.command('skip');
    mission.when({ type: 'cancel.unconfirmed', goalId: 1 });
    expect(mission.wait(60)).toEqual(['outcome unconfirmed', 'mission.ended fault']);
  });

  test('a resume settles the goal in flight first', () => {
    const mission = driving();
    expect(mission.when({ type: 'mission.resumed' })).toEqual(['cancel resumed']);
    expect([mission.when({ type: 'link', up: true }), mission.moveTo(0)]).toEqual([[], []]);
    expect(mission.outcome('cancelled')).toEqual(['decide idle']);
  });
});

describe('the operator', () => {
  const polygon = box(4, -1, 6, 1);

  test('approves or skips each goal when the mission asks for that', () => {
    const mission = given({ goals: { approve: true } });
    expect([mission.decided(5), mission.phase()]).toEqual([[], 'awaitingApproval']);
    expect([mission.command('skip'), mission.request().avoided[0].why]).toEqual([['decide idle'], 'skipped']);
    mission.decided(-5);
    expect(refusal(mission.fold.state, { name: 'approve', decision: 1 })).toMatch(/no longer/);
    expect(mission.command('approve')).toEqual(['goal frontier']);
  });

  test('sends the robot to a point, which outlasts a pause and a change of α', () => {
    const mission = driving();
    expect([mission.command('goto', { x: 0, y: 7 }), mission.outcome('cancelled')]).toEqual([
      ['cancel replaced'],
      ['goal operator'],
    ]);
    expect(mission.command('entropy', { entropy: { family: 'shannon' } })).toEqual([]);
    expect([mission.command('pause'), mission.outcome('cancelled')]).toEqual([['cancel paused'], []]);
    expect([mission.command('resume'), mission.fold.status.goal.y]).toEqual([['goal operator'], 7]);
  });

  test('cancels the goal by drawing a keep-out over it', () => {
    const mission = driving();
    expect(mission.command('add-zone', { kind: 'keep-out', polygon })).toEqual(['cancel zone']);
    expect(refusal(mission.fold.state, { name: 'goto', x: 5, y: 0 })).toMatch(/zone/);
    expect(refusal(mission.fold.state, { name: 'remove-zone', id: 'zone-2' })).toMatch(/no zone/);
    mission.outcome('cancelled');
    expect(mission.request().zones).toMatchObject([{ id: 'zone-1' }]);
  });

  test('shortens the time limit to turn the robot home, and extends it to go on', () => {
    const mission = driving();
    mission.driveTo(2);
    mission.command('time-limit', { durationS: 7 });
    expect([mission.wait(1), mission.outcome('cancelled')]).toEqual([['cancel home'], ['goal home']]);
    expect(mission.command('time-limit', { durationS: 600 })).toEqual(['cancel replaced']);
    expect(mission.outcome('cancelled')).toEqual(['decide idle']);
  });
});
