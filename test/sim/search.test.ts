import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { distanceM } from '../../src/grid/geometry.ts';
import { cellAt, cellCentre } from '../../src/grid/grid.ts';
import { writeMapFiles } from '../../src/grid/map-file.ts';
import { resumeMission, startMission } from '../../src/runner/launch.ts';
import { artifactsOf } from '../../src/sim/artifacts.ts';
import { sweepableCells } from '../../src/sim/floor.ts';
import { Simulator } from '../../src/sim/simulator.ts';
import { loadWorld } from '../../src/sim/world.ts';
import { explore, OFFICE, settingsOf, worldOf } from '../support/worlds.ts';
import { box, drive, run } from './support.ts';

/** A hall of 20 by 20 m, and a room behind its east wall. */
const hall = (start) =>
  worldOf(
    [
      [1, 1, 20, 20],
      [21.2, 1, 4, 20],
    ],
    start,
  );

function watch(simulator, durationS) {
  return Array.from({ length: 4 * durationS }).flatMap(() => simulator.step().detections ?? []);
}

test('an artifact is seen only in range, in the field of view and in the line of sight', () => {
  const places = {
    ahead: [20.5, 11.5],
    onWall: [21.05, 10.5],
    behind: [17, 11],
    hidden: [21.5, 11],
    far: [20.9, 13.5],
  };
  const artifacts = Object.entries(places).map(([kind, at]) => ({ kind, at }));
  const simulator = new Simulator(hall([19, 11]), settingsOf({ search: { range: 3, fov: 120 }, sim: { artifacts } }));
  const detections = watch(simulator, 8);
  expect(detections.map(({ label }) => label)).toEqual(['ahead', 'onWall', 'ahead', 'onWall']);
  expect(distanceM(detections[0], { x: 20.5, y: 11.5 })).toBeLessThan(0.25);
  expect(simulator.truth().artifacts).toEqual({ found: 2, total: 5 });
});

test.each([360, 90])('a still camera of %i° has searched its sector, and no more', (fov) => {
  const simulator = new Simulator(
    hall([11, 11]),
    settingsOf({ search: { range: 3, fov }, sensor: { range: 6, beams: 720 } }),
  );
  watch(simulator, 2);
  const { searched, searchedOfMapped } = simulator.truth();
  expect((searched * 400) / (Math.PI * 9 * (fov / 360))).toBeCloseTo(1, 1);
  expect(searchedOfMapped / (fov / 360)).toBeCloseTo(0.25, 1);
});

test('without a camera the truth says nothing of a search', () => {
  expect(Object.keys(new Simulator(hall([11, 11]), settingsOf()).truth())).toEqual(['coverage', 'entropyRemoved']);
});

test('misses and false alarms come at their rates, and a false alarm finds nothing', () => {
  const artifacts = Array.from({ length: 400 }, (_, i) => ({ kind: 'phone', at: [10 + i / 200, 12] }));
  const missing = new Simulator(
    hall([11, 11]),
    settingsOf({ search: {}, sim: { artifacts, detector: { miss: 0.75 } } }),
  );
  expect(missing.step().detections.length / 400).toBeCloseTo(0.25, 1);

  const sim = { artifacts: [{ kind: 'drill', at: [2, 2] }], detector: { falseAlarms: 30 } };
  const fancying = new Simulator(hall([11, 11]), settingsOf({ search: {}, sim }));
  const alarms = watch(fancying, 300);
  expect(Math.abs(alarms.length - 150)).toBeLessThan(35);
  expect(Math.max(...alarms.map((alarm) => distanceM(alarm, fancying.pose)))).toBeLessThan(3.3);
  expect(fancying.truth().artifacts.found).toBe(0);
});

test('a resumed simulator has searched and found what the first had, and goes on with the same luck', () => {
  const office = worldOf(OFFICE, [2, 7]);
  const sim = { seededArtifacts: 40, detector: { miss: 0.8, falseAlarms: 20 } };
  const settings = settingsOf({ search: { range: 3, fov: 100 }, sim });
  const first = new Simulator(office, settings);
  const trail = [{ ...office.start, timeS: 0 }, ...drive(first, [12, 3]).trail, ...run(first, 2).trail];
  const second = new Simulator(office, settings, { timeS: first.timeS, pose: first.pose, map: first.map, trail });
  const { searched, artifacts, searchedOfMapped } = first.truth();
  expect(artifacts.found).toBeGreaterThan(2);
  expect(second.truth()).toMatchObject({ searched, artifacts, searchedOfMapped: expect.closeTo(searchedOfMapped, 2) });
  expect(watch(second, 30)).toEqual(watch(first, 30));
});

test('a generated world has 20 artifacts on its floor, which its seed places', () => {
  const placed = (keys) => {
    const settings = settingsOf({ search: {}, ...keys });
    const { grid, start } = loadWorld(settings);
    const artifacts = artifactsOf(grid, sweepableCells(grid, start, settings), settings);
    expect(artifacts.map((artifact) => grid.cells[cellAt(grid, artifact)])).toEqual(Array(20).fill(0));
    return artifacts;
  };
  expect(placed({ seed: 2, sim: { worldSeed: 1 } })).toEqual(placed({ seed: 1 }));
  expect(placed({ seed: 2 })).not.toEqual(placed({ seed: 1 }));
});

test('artifacts that can never be found are warned of', () => {
  const sim = { artifacts: [{ at: [3.5, 36] }, { at: [-20, 4] }] };
  expect(loadWorld(settingsOf({ search: {}, sim })).warnings).toEqual([
    expect.stringContaining('artifacts[1] at [-20, 4]'),
  ]);
  expect(loadWorld(settingsOf({ sim })).warnings).toEqual([expect.stringContaining('no camera')]);
});

describe('smoke', () => {
  test('shortens the lidar where it lies, and leaves doubt in the map', () => {
    const sim = { smoke: [{ polygon: box(12, 0, 9, 22), range: 3 }] };
    const simulator = new Simulator(hall([11, 11]), settingsOf({ sensor: { range: 8, beams: 360 }, sim }));
    watch(simulator, 4);
    const { map } = simulator;
    const known = [...map.cells].flatMap((value, cell) => (value < 0 ? [] : [{ value, ...cellCentre(map, cell) }]));
    const xs = known.map(({ x }) => x);
    expect([Math.min(...xs) < 3.2, Math.max(...xs) < 15.2]).toEqual([true, true]);
    const doubtful = (cells) => cells.filter(({ value }) => value > 5 && value < 95).length / cells.length;
    expect(doubtful(known.filter(({ x }) => x > 12))).toBeGreaterThan(0.4);
    expect(doubtful(known.filter(({ x }) => x < 10 && x > 7))).toBeLessThan(0.1);
  });

  test('slows a mission, which still maps the place and gets home', async () => {
    const office = worldOf(OFFICE, [2, 7]);
    const clear = await explore(office, { sensor: { range: 8 } });
    const smoky = await explore(office, { sensor: { range: 8 }, sim: { smoke: [{ polygon: box(8, 0, 9, 9) }] } });
    expect(smoky.summary).toMatchObject({ home: 'reached', coverage: expect.closeTo(1, 1) });
    expect(smoky.summary.milestones[90].timeS).toBeGreaterThan(clear.summary.milestones[90].timeS);
  });
});

test("a mission that is interrupted and resumed keeps its battery's charge and its search", async () => {
  const dir = mkdtempSync(join(tmpdir(), 'sortie-sim-'));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  const [map, journalPath] = [join(dir, 'office.yaml'), join(dir, 'mission.db')];
  writeMapFiles(worldOf(OFFICE, [2, 7]).grid, map);
  const sim = { world: undefined, map, start: [2, 7], seededArtifacts: 30, battery: { range: 500 } };
  const until = (timeS, launch) =>
    new Promise((resolve) => {
      const events = [];
      const mission = launch({
        speed: 'max',
        onEvent(event) {
          events.push(event);
          if (event.type === 'tick' && event.timeS === timeS)
            queueMicrotask(() => resolve(mission.close().then(() => events)));
        },
      });
    });
  const before = await until(30, (options) =>
    startMission(settingsOf({ search: {}, sim }), { ...options, journalPath }),
  );
  const after = await until(32, (options) => resumeMission(journalPath, options));
  const last = (type) => before.findLast((event) => event.type === type);
  const first = (type) => after.find((event) => event.type === type);
  expect(last('tick').truth.searched).toBeGreaterThan(0.2);
  expect(first('tick').truth.searched).toBeCloseTo(last('tick').truth.searched, 1);
  expect(first('tick').truth.artifacts.found).toBeGreaterThanOrEqual(last('tick').truth.artifacts.found);
  expect(last('battery').charge).toBeLessThan(0.97);
  expect(Math.abs(first('battery').charge - last('battery').charge)).toBeLessThan(0.015);
});
