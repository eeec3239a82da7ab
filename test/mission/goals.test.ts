import { describe, expect, test } from 'vitest';
import { box } from '../support/box.ts';
import { driving, given } from './support.ts';

const shannon = { entropy: { family: 'shannon' } };

function replaced(keys = {}) {
  const mission = driving(keys);
  mission.accept();
  mission.command('entropy', shannon);
  expect(mission.decided(-5)).toEqual(['goal frontier']);
  return mission;
}

describe('replacing a goal', () => {
  test.each(['superseded', 'aborted', 'cancelled'])("needs no cancel, and the old one's %s is no failure", (status) => {
    const mission = replaced();
    expect([mission.outcome(status, 1), mission.fold.status.goal.goalId]).toEqual([[], 2]);
    expect(mission.fold.state.attempts).toMatchObject({ places: [], failuresInRow: 0 });
  });

  test('cancels first when the mission says so', () => {
    const mission = driving({ goals: { replace: false } });
    mission.accept();
    mission.command('entropy', shannon);
    expect([mission.decided(-5), mission.outcome('cancelled')]).toEqual([['cancel replaced'], ['goal frontier']]);
  });

  test('cancels the old one if the new one is rejected, and decides only when both are over', () => {
    const mission = replaced();
    expect([mission.outcome('rejected', 2), mission.outcome('cancelled', 1)]).toEqual([
      ['cancel replaced'],
      ['decide idle'],
    ]);
  });

  test('cancels the old one if the navigator never drops it', () => {
    const mission = replaced();
    expect([mission.wait(9), mission.wait(1)]).toEqual([[], ['cancel replaced']]);
    expect(mission.fold.state.goals.live.map(({ stage }) => stage)).toEqual(['cancelling', 'sent']);
  });

  test('never leaves three live', () => {
    const mission = replaced();
    mission.accept();
    expect([mission.command('goto', { x: 1, y: 1 }), mission.outcome('superseded', 1)]).toEqual([
      [],
      ['goal operator'],
    ]);
  });

  test('a stop cancels both, and waits for both', () => {
    const mission = replaced();
    expect(mission.command('stop')).toEqual(['cancel ending', 'cancel ending']);
    expect([mission.outcome('cancelled', 2), mission.wait(30)]).toEqual([[], []]);
    expect([mission.outcome('cancelled', 1), mission.wait(1)]).toEqual([[], ['mission.ended operator-stop']]);
  });
});

describe('a robot that cannot be seen', () => {
  test('has its goal cancelled when the pose goes stale', () => {
    const mission = driving();
    expect([mission.wait(3, { poses: false }), mission.wait(1, { poses: false })]).toEqual([[], ['cancel no-pose']]);
  });

  test.each([1, 30])('has it cancelled too when the link comes back after %i s with no poses', (downS) => {
    const mission = driving();
    mission.when({ type: 'link', up: false });
    expect([mission.wait(downS, { poses: false }), mission.when({ type: 'link', up: true })]).toEqual([[], []]);
    expect(mission.wait(4, { poses: false })).toEqual(['cancel no-pose']);
  });

  test('keeps its goal when the poses come back with the link', () => {
    const mission = driving();
    mission.when({ type: 'link', up: false });
    mission.wait(60, { poses: false });
    expect([mission.when({ type: 'link', up: true }), mission.wait(5), mission.phase()]).toEqual([
      [],
      [],
      'navigating',
    ]);
  });
});

describe('no goal goes out inside a keep-out zone', () => {
  const keepOut = (mission, left, right) =>
    mission.command('add-zone', { kind: 'keep-out', polygon: box(left, -1, right, 1) });

  test('added while the way home is being planned', () => {
    const mission = driving();
    mission.driveTo(5);
    mission.command('home');
    mission.outcome('cancelled');
    mission.outcome('aborted');
    expect(mission.wait(5)).toEqual(['decide way-home']);
    expect(keepOut(mission, 1.5, 2.5)).toEqual(['decide way-home']);
    expect(mission.request().zones).toHaveLength(1);
    // Even a planner that overlooks the zone cannot get its goal past the gate.
    expect(mission.decided(2)).toEqual([]);
    expect([mission.wait(1), mission.fold.status.goal.x]).toEqual([['goal home'], 0]);
  });

  test("added over an operator's goal that waits out a pause", () => {
    const mission = given();
    mission.command('pause');
    mission.command('goto', { x: 7, y: 0 });
    keepOut(mission, 6, 8);
    expect([mission.fold.status.queued, mission.command('resume')]).toEqual([null, ['decide idle']]);
  });

  test('that a decision chose', () => {
    const mission = given({ zones: [{ polygon: box(4, -1, 6, 1) }] });
    expect(mission.decided(5)).toEqual(['decide idle']);
  });
});

test('a navigator that drives into a zone is cancelled and backed out, and the goal counts as failed', () => {
  const mission = driving({ zones: [{ polygon: box(2.5, -1, 3.5, 1) }] });
  expect(mission.driveTo(3)).toEqual(['alert.raised in-keep-out', 'cancel trespass']);
  expect([mission.outcome('cancelled'), mission.fold.status.goal.x]).toEqual([['goal probe'], 1]);
  expect(mission.fold.state.attempts.places).toMatchObject([{ x: 5, kind: 'failed' }]);
  expect(mission.driveTo(1)).toEqual(['alert.cleared in-keep-out']);
});

test('a robot that braked right through a zone is let back across it', () => {
  const mission = driving({ zones: [{ polygon: box(2.5, -1, 3.5, 1) }] });
  mission.driveTo(4);
  mission.outcome('cancelled');
  expect(mission.driveTo(1)).toEqual(['alert.raised in-keep-out', 'alert.cleared in-keep-out']);
});

test('a goal that is no longer reviewed is still given up when a wall grows over it', () => {
  const mission = driving({ strategy: 'adaptive' }, { x: 30 });
  for (const x of [-30, 30, -30, 30]) {
    mission.accept();
    while (!mission.wait(1).includes('decide review'));
    mission.decided(x);
    mission.outcome('superseded', mission.fold.status.goal.goalId - 1);
  }
  expect(mission.driveTo(20)).toEqual([]);
  mission.routes = { goalFits: false };
  expect(mission.wait(6)).toEqual(['decide blocked']);
});

describe('progress', () => {
  test.each([0.35, 1.5])('is not rocking %s m back and forth', (swingM) => {
    const mission = driving();
    const said = Array.from({ length: 45 }).flatMap((_, i) => mission.driveTo(i % 2 ? 0 : swingM));
    expect(said).toContain('cancel stalled');
    expect(mission.fold.state.goals.live[0].stageAtS).toBeLessThan(44);
  });

  test('is not driving away', () => {
    const mission = driving({}, { x: 60 });
    expect(mission.driveTo(-42)).toEqual(['cancel stalled']);
  });

  test('is getting nearer, however slowly', () => {
    const mission = driving({ robot: { speed: 0.02 } });
    const said = Array.from({ length: 100 }).flatMap((_, i) => [
      ...mission.moveTo(i / 50),
      ...mission.wait(1, { maps: true }),
    ]);
    expect(said).toEqual([]);
  });
});

describe('"stopped" needs poses that show it', () => {
  test('the end waits for the robot to brake, and the journal has where it stood', () => {
    const mission = driving();
    mission.command('stop');
    expect([mission.outcome('cancelled'), mission.driveTo(2), mission.phase()]).toEqual([[], [], 'stopping']);
    expect(mission.wait(1)).toEqual(['mission.ended operator-stop']);
    expect(mission.fold.status).toMatchObject({ pose: { x: 2 }, end: { stopped: true, cancelUnconfirmed: false } });
  });

  test.each([
    ['drives on', (mission) => mission.driveTo(12)],
    ['sends no pose', (mission) => mission.wait(12, { poses: false })],
    ['has a clock that stands still', (mission) => mission.when({ type: 'clock.stalled' })],
  ])('a robot that %s after the cancel is not said to have stopped', (_name, goOn) => {
    const mission = driving();
    mission.command('stop');
    mission.outcome('cancelled');
    expect(goOn(mission)).toContain('mission.ended operator-stop');
    expect(mission.fold.status.end.stopped).toBe(false);
  });

  test('a stop during an outage is confirmed when the link returns', () => {
    const mission = driving();
    mission.when({ type: 'link', up: false });
    mission.command('stop');
    mission.when({ type: 'cancel.unconfirmed', goalId: 1 });
    expect([mission.wait(300, { poses: false }), mission.outcome('cancelled'), mission.phase()]).toEqual([
      [],
      [],
      'stopping',
    ]);
    mission.when({ type: 'link', up: true });
    expect([mission.moveTo(4), mission.wait(1)]).toEqual([[], ['mission.ended operator-stop']]);
    expect(mission.fold.status).toMatchObject({ pose: { x: 4 }, end: { stopped: true, cancelUnconfirmed: false } });
  });

  test('a link that is given up ends the wait, and says so', () => {
    const mission = driving();
    mission.when({ type: 'link', up: false });
    mission.command('stop');
    mission.when({ type: 'cancel.unconfirmed', goalId: 1 });
    expect(mission.when({ type: 'fault', detail: 'no link' })).toEqual([
      'outcome unconfirmed',
      'mission.ended operator-stop',
    ]);
  });

  test('a robot last seen at home is not said to be there', () => {
    const mission = driving({ duration: 60, goals: { poseTimeout: 1 } });
    mission.when({ type: 'link', up: false });
    mission.wait(60, { poses: false });
    mission.outcome('succeeded');
    mission.wait(11, { poses: false });
    expect(mission.fold.status.end).toMatchObject({ home: 'late', stopped: false });
  });
});

test("a person's goal pauses the mission, and does not count against ours", () => {
  const mission = driving();
  expect(mission.when({ type: 'takeover', detail: 'a goal came from RViz' })).toEqual([
    'alert.raised takeover',
    'cancel paused',
  ]);
  expect([mission.outcome('superseded'), mission.driveTo(-9), mission.phase()]).toEqual([[], [], 'paused']);
  expect(mission.fold.status.alerts[0].cause).toContain('a goal came from RViz');
  expect([mission.command('resume'), mission.request().avoided]).toEqual([
    ['alert.cleared takeover', 'decide idle'],
    [],
  ]);
});
