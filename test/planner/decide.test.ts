import { describe, expect, test } from 'vitest';
import { LookCaster, mapKindOf, perceivedGrid } from '../../src/planner/confidence.ts';
import { decide } from '../../src/planner/decide.ts';
import { STRATEGIES } from '../../src/planner/types.ts';
import { maskShape, zonesForbid } from '../../src/planner/zones.ts';
import { box, corridor, drawnGrid, paintedGrid, requestAt, winner } from './support.ts';

const on = (grid, request) => decide({ grid, looks: null }, request);

describe.each(STRATEGIES)('%s', (strategy) => {
  test('takes the nearer of two like frontiers, facing out of it, by a route that ends there', () => {
    const decision = on(corridor, requestAt([21, 5], { strategy }));
    const { x, y, yaw } = winner(decision);
    expect(x).toBeGreaterThan(22);
    expect(Math.abs(yaw)).toBeLessThan(1.3);
    expect(decision.route.at(-1)).toEqual([x, y]);
  });

  test('finds nothing in a closed room, and no footing on an empty map', () => {
    const room = paintedGrid(6, 6, [
      [1, 1, 4, 4, 100],
      [1.1, 1.1, 3.8, 3.8, 0],
    ]);
    expect(on(room, requestAt([3, 3], { strategy }))).toMatchObject({
      verdict: 'explored',
      chosen: null,
      candidates: [],
    });
    expect(on(paintedGrid(6, 6, []), requestAt([3, 3], { strategy })).verdict).toBe('no-footing');
  });

  test('avoids a goal that lies exactly on the edge of a visited place', () => {
    // This origin gives cell centres more decimals than a goal records.
    const grid = { ...corridor, origin: { x: 0.00004, y: 0, yaw: 0 } };
    const { x, y } = winner(on(grid, requestAt([21, 5], { strategy })));
    const avoided = [{ x: x - 0.5, y, radiusM: x - (x - 0.5), why: 'visited' }];
    expect(winner(on(grid, requestAt([21, 5], { strategy }, { avoided })))).not.toMatchObject({ x, y });
  });

  test('gives the same decision whatever was decided before', () => {
    const request = requestAt([21, 5], { strategy });
    const first = on(corridor, request);
    on(paintedGrid(50, 40, [[1, 1, 45, 35, 20]]), requestAt([5, 5], { strategy }));
    expect(on(corridor, request)).toEqual(first);
  });
});

describe('zones', () => {
  const request = (zones) => requestAt([21, 5], { strategy: 'paper' }, { zones });

  test.each([
    ['a keep-out over the frontier', { kind: 'keep-out', polygon: box(24, 0, 6, 10) }, 'zone'],
    [
      'a keep-out thinner than a cell across the way',
      { kind: 'keep-out', polygon: box(23.01, 0, 0.01, 10) },
      'unreachable',
    ],
    ['a boundary', { kind: 'boundary', polygon: box(0, 0, 23, 10) }, 'zone'],
    ['a mask', { kind: 'mask', mask: maskShape(paintedGrid(30, 10, [[24, 0, 6, 10, 100]])) }, 'zone'],
  ])('%s sends the robot the other way', (_, zone, excluded) => {
    const decision = on(corridor, request([{ id: 'z', ...zone }]));
    expect(winner(decision).x).toBeLessThan(5);
    expect(new Set(decision.candidates.filter(({ x }) => x > 25).map((c) => c.excluded))).toEqual(new Set([excluded]));
    expect([zonesForbid([zone], { x: 25, y: 5 }), zonesForbid([zone], { x: 5, y: 5 })]).toEqual([
      excluded === 'zone',
      false,
    ]);
  });

  test('a robot inside a new keep-out plans its way out', () => {
    expect(on(corridor, request([{ id: 'z', kind: 'keep-out', polygon: box(19, 0, 3, 10) }])).verdict).toBe('goal');
  });
});

test.each([
  ['failed', 'retry-later'],
  ['abandoned', 'unreachable'],
  ['visited', 'unreachable'],
])('with every frontier %s, the verdict is %s', (why, verdict) => {
  const avoided = [{ x: 15, y: 5, radiusM: 20, why }];
  expect(on(corridor, requestAt([21, 5], {}, { avoided })).verdict).toBe(verdict);
});

test('a gain below the threshold is negligible', () => {
  const speck = paintedGrid(6, 6, [
    [1, 1, 4, 4, 100],
    [1.1, 1.1, 3.8, 3.8, 0],
    [3, 3, 0.2, 0.2, -1],
  ]);
  const decision = on(speck, requestAt([2, 2], { strategy: 'paper' }));
  expect(decision.verdict).toBe('negligible-gain');
  expect(decision.candidates[0].gain).toBeCloseTo(4 * Math.LN2, 12);
});

test('the expected gain of one beam is the mutual information of one reading', () => {
  const grid = drawnGrid(['######', '#....#', '#...?#', '#....#', '######']);
  const keys = {
    strategy: 'paper',
    entropy: { family: 'shannon' },
    robot: { radius: 0 },
    planner: { gain: 'expected', cluster: 0 },
  };
  const gain = (beams) => on(grid, requestAt([2.5, 2.5], { ...keys, sensor: { beams } })).candidates[0].gain;
  expect(gain(1)).toBeCloseTo(Math.LN2 + 0.85 * Math.log(0.85) + 0.15 * Math.log(0.15), 12);
  expect(gain(360)).toBeGreaterThan(0.95 * Math.LN2);
  expect(gain(360)).toBeLessThan(Math.LN2);
});

test('the seed picks among the members of a cluster', () => {
  const picks = (seed) => on(corridor, requestAt([21, 5], { strategy: 'paper', seed })).candidates.map(({ y }) => y);
  expect(picks(1)).toEqual(picks(1));
  expect(picks(1)).not.toEqual(picks(2));
});

test('explore-lite scores cells minus three times the straight distance, and ignores small groups', () => {
  const grid = paintedGrid(30, 10, [
    [4, 3.9, 22, 2.2, 100],
    [4, 4, 22, 2, 0],
    [15, 6, 0.7, 0.1, -1],
  ]);
  const { candidates } = on(grid, requestAt([21.05, 5.05], { strategy: 'explore-lite' }));
  expect(candidates.map(({ terms }) => terms)).toEqual([
    { frontierCells: 20, straightM: 17.1 },
    { frontierCells: 20, straightM: 5 },
  ]);
  expect(candidates[1].utility).toBe(5);
});

test('the coarse view is close to the exact one', () => {
  const gain = (strategy) => winner(on(corridor, requestAt([21, 5], { strategy, sensor: { range: 4 } }))).gain;
  expect(gain('nearest') / gain('paper')).toBeGreaterThan(0.8);
  expect(gain('nearest') / gain('paper')).toBeLessThan(1.2);
});

describe('the confidence layer', () => {
  const { settings } = requestAt([0, 0]);
  const doubtAfter = (grid, looksCast) => {
    const looks = new Uint8Array(grid.cells.length);
    for (let i = 0; i < looksCast; i++) new LookCaster(settings).cast(grid, looks, { x: 6.05, y: 5.05, yaw: 0 });
    const { cells } = perceivedGrid({ grid, looks }, settings);
    return [7, 15, 25, 28].map((x) => cells[50 * grid.width + x * 10]);
  };

  test('grades a three-valued map by how near and how often it was seen, and saturates', () => {
    expect(mapKindOf(corridor)).toBe('three-valued');
    expect(doubtAfter(corridor, 1)).toEqual([0, 17, 20, -1]);
    expect(doubtAfter(corridor, 12)).toEqual([0, 0, 20, -1]);
  });

  test('leaves a graded map its values, until a cell is well seen', () => {
    const graded = { ...corridor, cells: corridor.cells.map((value) => (value === 0 ? 8 : value)) };
    expect(mapKindOf(graded)).toBe('graded');
    expect(doubtAfter(graded, 1)).toEqual([0, 8, 8, -1]);
  });

  test('without it, α changes nothing on a three-valued map', () => {
    const at = (alpha) => on(corridor, requestAt([21, 5], { strategy: 'paper', entropy: { alpha } })).candidates;
    for (const [i, { gain }] of at(0.5).entries()) expect(gain).toBeCloseTo(at(5)[i].gain, 6);
  });
});
