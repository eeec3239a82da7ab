import { describe, expect, test } from 'vitest';
import { driving, GEOMETRY, given } from './support.ts';

describe('a mapper that stops', () => {
  test('is noticed within ten metres; the mission holds, and goes on when a map comes', () => {
    const mission = driving({ sensor: { range: 10 } }, { x: 15 });
    mission.driveTo(3);
    expect(mission.driveTo(13, { maps: false })).toEqual(['alert.raised map-frozen', 'cancel holding']);
    expect([mission.outcome('cancelled'), mission.wait(25), mission.phase()]).toEqual([[], [], 'holding']);
    expect(mission.wait(1, { maps: true })).toEqual(['alert.cleared map-frozen', 'decide idle']);
  });

  test.each([
    [
      false,
      { phase: 'returningHome', leaving: { reason: 'fault', detail: expect.stringContaining('mapper has stopped') } },
    ],
    [true, { phase: 'holding' }],
  ])('is never taken for the end of exploring (supervised: %s)', (supervised, status) => {
    const mission = driving({}, { x: 4, supervised });
    mission.driveTo(4, { maps: false });
    mission.outcome('succeeded');
    for (let i = 0; i < 100; i++) {
      if (mission.phase() === 'selecting') mission.decided('unreachable');
      if (mission.phase() !== 'returningHome') mission.wait(1);
    }
    expect(mission.fold.status).toMatchObject(status);
  });

  test('is not SLAM that maps only on motion, however long the robot stands', () => {
    const mission = driving({}, { x: 4 });
    mission.driveTo(3);
    mission.command('pause');
    mission.outcome('cancelled');
    expect(mission.wait(300)).toEqual([]);
    mission.command('resume');
    mission.decided(9);
    expect([mission.driveTo(8, { maps: false }), mission.driveTo(9)]).toEqual([[], []]);
  });

  test('is not a slow one, once it has shown its pace', () => {
    const mission = driving({ sensor: { range: 100 } }, { x: 100 });
    const said = Array.from({ length: 90 }).flatMap((_, i) =>
      mission.driveTo(i + 1, { maps: [7, 19, 39, 59, 79].includes(i) }),
    );
    expect(said).toEqual([]);
  });
});

describe('a map that moves', () => {
  const shifted = (x, width = 10) => ({ type: 'map', ...GEOMETRY, width, origin: { x, y: 0, yaw: 0 } });

  test('with the robot is a fault, after the robot has come home', () => {
    const mission = driving({}, { x: 9 });
    const said = [1, 2, 3].flatMap((x) => [...mission.driveTo(x, { maps: false }), ...mission.when(shifted(x))]);
    expect(said).toContain('alert.raised map-rolling');
    expect([mission.outcome('cancelled'), mission.wait(1)]).toEqual([[], ['goal home']]);
    mission.driveTo(0, { maps: false });
    mission.outcome('succeeded');
    mission.wait(1);
    expect(mission.fold.status.end).toMatchObject({
      reason: 'fault',
      home: 'reached',
      detail: expect.stringContaining('rolling'),
    });
  });

  test('as it grows, or once for a loop closure, is sound', () => {
    const mission = driving();
    for (const map of [shifted(-3, 13), shifted(-6, 16), shifted(-9, 19), shifted(-9, 19), shifted(-6, 19)])
      mission.when(map);
    expect(mission.alerts()).toEqual([]);
  });
});

test('a SLAM that restarts at its origin does not bring the robot home', () => {
  const mission = driving({}, { x: 30, supervised: true });
  mission.driveTo(20);
  mission.command('home');
  mission.outcome('cancelled');
  mission.moveTo(0.3);
  expect(mission.wait(1, { areaM2: 9 })).toEqual(['alert.raised map-reset', 'cancel no-pose']);
  mission.outcome('succeeded');
  expect([mission.wait(100, { areaM2: 9 }), mission.phase()]).toEqual([[], 'waiting']);
});

describe('a pose that cannot be trusted', () => {
  test('flipping to the start ends as a fault, and never as home', () => {
    const mission = driving({}, { x: 13 });
    mission.driveTo(13);
    mission.command('home');
    mission.outcome('cancelled');
    for (let i = 0; i < 70 && !mission.fold.status.end; i++) {
      mission.moveTo(13);
      mission.moveTo(0);
      if (mission.fold.status.goal) mission.outcome('succeeded');
      mission.wait(1);
    }
    expect(mission.fold.status.end).toMatchObject({
      reason: 'fault',
      home: 'not-asked',
      stopped: false,
      detail: expect.stringMatching(/pose .*jump/),
    });
  });

  test('pinned at the start is not home, unless the operator says so', () => {
    const mission = driving({}, { x: 13, supervised: true });
    mission.driveTo(13);
    mission.command('home');
    mission.outcome('cancelled');
    expect([mission.moveTo(0), mission.outcome('succeeded'), mission.wait(100)]).toEqual([
      ['alert.raised pose-reset', 'cancel no-pose'],
      [],
      [],
    ]);
    expect(mission.command('resume')).toContain('alert.cleared pose-reset');
  });

  test('that leaps about stops the robot', () => {
    const mission = driving();
    expect([4, 8, 4].flatMap((x) => mission.moveTo(x))).toEqual(
      expect.arrayContaining(['alert.raised pose-jumping', 'cancel no-pose']),
    );
  });

  test("on the robot's own word stops the robot until that is taken back", () => {
    const mission = driving();
    const symptom = { type: 'symptom', kind: 'pose-conflict', spoils: 'pose', cause: 'Two.', advice: 'Stop one.' };
    expect(mission.when({ ...symptom, present: true })).toEqual(['alert.raised pose-conflict', 'cancel no-pose']);
    expect([mission.outcome('cancelled'), mission.wait(10)]).toEqual([[], []]);
    expect(mission.when({ ...symptom, present: false })).toEqual(['alert.cleared pose-conflict', 'decide idle']);
  });

  test('that stops coming is waited for, and named at the time limit', () => {
    const mission = driving({ duration: 200 });
    expect(mission.wait(13, { poses: false })).toEqual(['cancel no-pose', 'alert.raised pose-silent']);
    mission.outcome('cancelled');
    expect(mission.wait(187, { poses: false })).toEqual(['mission.ended fault']);
    expect(mission.fold.status.end.detail).toContain('no pose');
  });
});

test('motion that nobody asked for is called out, but braking is not, nor a correction of the pose', () => {
  const mission = driving();
  mission.command('pause');
  mission.outcome('cancelled');
  expect([mission.driveTo(2), mission.wait(5)]).toEqual([[], []]);
  expect([mission.driveTo(2.8), mission.wait(5)]).toEqual([[], []]);
  expect([mission.driveTo(4), mission.wait(3)]).toEqual([
    ['alert.raised unasked-motion'],
    ['alert.cleared unasked-motion'],
  ]);
});

test('a robot that gets nowhere four times is stuck, and a headless mission ends as a fault', () => {
  const mission = given();
  for (; mission.phase() !== 'ended'; mission.wait(1)) {
    if (mission.phase() === 'selecting') mission.decided(8 + 3 * mission.fold.status.decisions);
    if (mission.fold.status.goal?.cancelling) mission.outcome('cancelled');
  }
  expect(mission.fold.status).toMatchObject({
    decisions: 4,
    end: { reason: 'fault', detail: expect.stringContaining('stuck') },
  });
});

test('a planner that fails is asked three times, and then the robot comes home', () => {
  const mission = driving();
  mission.driveTo(5);
  mission.outcome('succeeded');
  const fail = () =>
    mission.when({ type: 'planner.failed', requestId: mission.fold.state.plan.requests, detail: 'too slow' });
  expect([fail(), fail(), fail(), mission.wait(1)]).toEqual([
    ['decide idle'],
    ['decide idle'],
    ['alert.raised planner-failing'],
    ['goal home'],
  ]);
});
