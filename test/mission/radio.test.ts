import { describe, expect, test } from 'vitest';
import { driving } from './support.ts';

const contact = (mission, up, x, artifactsKnown = 0) =>
  mission.when({ type: 'contact', up, at: { x, y: 0, yaw: 0 }, artifactsKnown });

/** At x = 20, on its way to 200, with the last good contact at 10. */
function outOfContact(radio, keys = {}) {
  const mission = driving({ radio, ...keys }, { x: 200, supervised: true });
  mission.accept();
  contact(mission, true, 0);
  mission.driveTo(20);
  contact(mission, false, 10);
  return mission;
}

test('without the radio keys, a robot out of contact explores on', () => {
  const mission = outOfContact({});
  expect([mission.driveTo(150), mission.fold.status.contact]).toMatchObject([
    [],
    { up: false, sinceS: 20, lastAt: { x: 10 } },
  ]);
});

describe('going back for contact', () => {
  function onErrand() {
    const mission = outOfContact({ returnAfter: 30 });
    expect([mission.driveTo(49), mission.driveTo(50), mission.fold.status.goal.x]).toEqual([[], ['goal contact'], 10]);
    mission.outcome('superseded', 1);
    return mission;
  }

  test('ends as soon as the base is heard', () => {
    const mission = onErrand();
    mission.driveTo(15);
    expect([contact(mission, true, 15), mission.wait(1), mission.outcome('cancelled')]).toEqual([
      [],
      ['cancel replaced'],
      ['decide idle'],
    ]);
  });

  test('goes on home if the place is silent, and explores again if home is', () => {
    const mission = onErrand();
    mission.driveTo(10);
    expect([mission.outcome('succeeded'), mission.wait(5), mission.fold.status.goal.x]).toEqual([
      [],
      ['goal contact'],
      0,
    ]);
    mission.driveTo(0);
    expect([mission.outcome('succeeded'), mission.wait(5)]).toEqual([[], ['decide idle']]);
    mission.decided(200);
    expect(mission.driveTo(29)).toEqual([]);
  });

  test('is taken up again after a pause', () => {
    const mission = onErrand();
    mission.command('pause');
    mission.outcome('cancelled');
    expect([mission.command('resume'), mission.wait(1), mission.fold.status.goal.x]).toEqual([
      [],
      ['goal contact'],
      10,
    ]);
  });

  test('with an artifact lasts until the base has it', () => {
    const mission = outOfContact({ reportArtifacts: true });
    mission.when({ type: 'detection', label: 'drill', x: 21, y: 1 });
    expect(mission.wait(1)).toEqual(['goal contact']);
    mission.outcome('superseded', 1);
    expect([contact(mission, true, 20), mission.driveTo(18)]).toEqual([[], []]);
    expect([contact(mission, true, 18, 1), mission.wait(1)]).toEqual([[], ['cancel replaced']]);
  });

  test('is how a robot that holds calls its operator', () => {
    const mission = outOfContact({});
    mission.outcome('aborted');
    mission.foundNothing();
    expect(mission.wait(1)).toContain('goal contact');
    mission.driveTo(12);
    contact(mission, true, 12);
    mission.wait(1);
    expect([mission.phase(), mission.alerts()]).toEqual(['holding', ['holding']]);
  });
});

describe('a mission that is to end in contact', () => {
  function turnedBack() {
    const mission = outOfContact({ endInContact: true }, { duration: 120 });
    for (let x = 21; mission.phase() !== 'returningHome'; x++) mission.driveTo(x);
    expect([mission.request().home.x, mission.fold.status.goal.x]).toEqual([10, 10]);
    mission.outcome('superseded', 1);
    return mission;
  }

  test('ends where the base is heard, and does not claim to be home', () => {
    const mission = turnedBack();
    mission.driveTo(14);
    contact(mission, true, 14);
    expect([mission.wait(1), mission.outcome('cancelled'), mission.wait(1)]).toEqual([
      ['cancel home'],
      [],
      ['mission.ended time-limit'],
    ]);
    expect(mission.fold.status.end).toMatchObject({ home: 'not-asked', detail: expect.stringContaining('in contact') });
  });

  test('goes on home if the place is silent', () => {
    const mission = turnedBack();
    mission.driveTo(10);
    expect([mission.outcome('succeeded'), mission.fold.status.goal.x]).toEqual([['goal home'], 0]);
  });
});
