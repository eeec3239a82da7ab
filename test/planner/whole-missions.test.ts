import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { writeMapFiles } from '../../src/grid/map-file.ts';
import { runTrial } from '../../src/runner/trial.ts';
import { missionFromKeys } from '../../src/settings/mission-file.ts';
import { touchesWall } from '../sim/support.ts';
import { box, HUSKY, paintedGrid } from './support.ts';

const dir = mkdtempSync(join(tmpdir(), 'sortie-planner-'));
afterAll(() => rmSync(dir, { recursive: true }));

/** Runs a mission in solid rock with these boxes [x, y, width, height] of floor cut out of it. */
async function explore(floors, start, keys) {
  const world = paintedGrid(30, 20, [[0, 0, 30, 20, 100], ...floors.map((floor) => [...floor, 0])]);
  const map = join(mkdtempSync(join(dir, 'world-')), 'world.yaml');
  writeMapFiles(world, map);
  const events = [];
  const summary = await runTrial(missionFromKeys({ duration: 900, ...keys, sim: { map, start, ...keys.sim } }), {
    onEvent: (event) => events.push(event),
  });
  const all = (type) => events.filter((event) => event.type === type);
  return { world, summary, poses: all('pose'), goals: all('goal'), ticks: all('tick') };
}

describe.each([
  ['adaptive', 'graded'],
  ['adaptive', 'trinary'],
  ['paper', 'trinary'],
])('a Husky under %s, on a %s map,', (strategy, mapper) => {
  const hall = [1, 6, 12, 7];
  const wideDoor = [
    [13, 7, 0.2, 0.9],
    [13.2, 1, 15, 8],
  ];
  const narrowDoor = [
    [13, 11.5, 0.2, 0.6],
    [13.2, 10, 15, 8],
  ];
  // The bay bends, so that its end cannot be seen from outside.
  const bay = [
    [6, 13, 1.2, 4],
    [6, 16.3, 4, 0.7],
  ];

  test('passes a 0.9 m door, never tries a 0.6 m one, and stays out of a 1.2 m bay', async () => {
    const keys = { strategy, robot: { footprint: HUSKY }, sim: { mapper } };
    const { world, summary, poses, goals } = await explore([hall, ...wideDoor, ...narrowDoor, ...bay], [3, 9], keys);
    expect(poses.some(({ x, y }) => x > 17 && y < 9)).toBe(true);
    expect([...goals, ...poses].filter(({ x, y }) => (x > 13 && y > 10) || y > 13)).toEqual([]);
    expect(poses.filter((pose) => touchesWall(world, HUSKY, pose))).toEqual([]);
    expect(summary.outcomes.aborted ?? 0).toBe(0);
    expect(summary.home).toBe('reached');
  });
});

test.each([
  ['A round robot', {}],
  ['A Husky', { footprint: HUSKY }],
])('%s outside the boundary finds its way in, maps it, and comes out to go home', async (_, robot) => {
  const floors = [
    [1, 1, 6, 6],
    [3, 7, 1.5, 10],
    [3, 16, 20, 1.5],
    [21.5, 12, 1.5, 5],
    [10, 1, 19, 11],
  ];
  const zones = [{ kind: 'boundary', polygon: box(9, 0, 21, 12) }];
  const { summary, poses } = await explore(floors, [2, 2], { zones, robot });
  expect(poses.some(({ x, y }) => x > 10 && y < 11)).toBe(true);
  expect(summary.coverage).toBeGreaterThan(0.97);
  expect(summary.home).toBe('reached');
});

describe('with a camera', () => {
  const rooms = [
    [1, 1, 14, 8],
    [7, 9, 1.2, 0.2],
    [1, 9.2, 14, 8],
  ];
  const searched = async (keys) => (await explore(rooms, [3, 3], { returnHome: false, ...keys })).ticks.at(-1).truth;

  test.each([360, 70])('of %d°, a low α searches all the floor, and a high α only maps it', async (fov) => {
    const [low, high] = [
      await searched({ search: { fov }, entropy: { alpha: 0.2 } }),
      await searched({ search: { fov }, entropy: { alpha: 5 } }),
    ];
    expect(low.searched).toBeGreaterThan(0.95);
    expect(high.searched).toBeLessThan(0.75);
    expect(high.coverage).toBeGreaterThan(0.985);
  });

  test('lowering α late sends the robot back over what it rushed through', async () => {
    const keys = { search: {}, entropy: { alpha: 5 }, schedule: [{ at: 8, alpha: 0.2 }] };
    expect((await searched(keys)).searched).toBeGreaterThan(0.95);
  });

  test('an alpha zone has its room searched, and the other left', async () => {
    const zones = [{ kind: 'alpha', alpha: 0.2, polygon: box(0, 9.1, 16, 9) }];
    const truth = await searched({ search: {}, entropy: { alpha: 5 }, zones });
    expect(truth.searched).toBeGreaterThan(0.6);
    expect(truth.searched).toBeLessThan(0.85);
  });
});
