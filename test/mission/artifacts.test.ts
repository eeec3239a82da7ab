import { expect, test } from 'vitest';
import { refusal } from '../../src/mission/rules/commands.ts';
import { DetectionFilter } from '../../src/runner/detection-filter.ts';
import { driving } from './support.ts';

const see = (mission, label, x, y = 0) => mission.when({ type: 'detection', label, x, y });

test('repeats merge, and another kind or another place is another artifact', () => {
  const mission = driving();
  for (const [label, x] of [
    ['backpack', 4],
    ['backpack', 5],
    ['drill', 4],
    ['backpack', 9],
  ])
    see(mission, label, x);
  expect(mission.fold.status.artifacts).toMatchObject([
    { id: 1, label: 'backpack', x: 4.5, sightings: 2, verdict: 'unreviewed' },
    { id: 2, label: 'drill' },
    { id: 3, label: 'backpack', x: 9 },
  ]);
});

test("the operator's word outlasts further sightings", () => {
  const mission = driving();
  see(mission, 'drill', 4);
  see(mission, 'phone', 9);
  mission.command('rename', { artifact: 1, label: '<b>saw</b>' });
  mission.command('confirm', { artifact: 1 });
  mission.command('reject', { artifact: 2 });
  mission.command('pin', { x: 20, y: 0, label: 'survivor' });
  for (const [label, x] of [
    ['drill', 4],
    ['phone', 9],
    ['person', 20.5],
  ])
    see(mission, label, x);
  expect(mission.fold.status.artifacts).toMatchObject([
    { label: '<b>saw</b>', verdict: 'confirmed', sightings: 2 },
    { verdict: 'rejected', sightings: 2 },
    { label: 'survivor', verdict: 'confirmed', sightings: 1, x: 20.5 },
  ]);
  expect(refusal(mission.fold.state, { name: 'confirm', artifact: 4 })).toBe('there is no artifact 4');
});

test('a closer look is taken from the side on which the artifact was seen', () => {
  const mission = driving();
  mission.accept();
  mission.driveTo(3);
  see(mission, 'vent', 3, 3);
  mission.driveTo(5);
  expect(mission.command('look', { artifact: 1 })).toEqual(['goal operator']);
  expect(mission.fold.status.goal).toMatchObject({ x: 3, y: 2, yaw: 1.571 });
});

test('a detector that chatters is thinned, and hides nothing new', () => {
  const filter = new DetectionFilter();
  const admitted = (detectionAt) =>
    Array.from({ length: 18_000 }, (_, i) => filter.admit(detectionAt(i), i / 10)).filter(Boolean).length;
  expect(admitted(() => ({ label: 'drill', x: 1, y: 1 }))).toBeLessThan(15);
  expect(filter.admit({ label: ` a${'😀'.repeat(500)}`, x: 1, y: 1 }, 1800).label).toBe(`a${'😀'.repeat(39)}`);
  expect(filter.admit({ label: 'drill', x: Number.NaN, y: 1 }, 1800)).toBeNull();
});

test('a detector that sees something new everywhere cannot fill the journal', () => {
  const filter = new DetectionFilter();
  const admitted = Array.from({ length: 18_000 }, (_, i) => filter.admit({ label: `${i}`, x: i, y: 0 }, i / 10));
  expect(admitted.filter(Boolean).length).toBeLessThanOrEqual(930);
});
