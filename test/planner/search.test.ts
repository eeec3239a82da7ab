import { describe, expect, test } from 'vitest';
import { cellAt } from '../../src/grid/grid.ts';
import { MapMemory } from '../../src/mission/map-memory.ts';
import { decide } from '../../src/planner/decide.ts';
import { SearchCaster, unsearchedGrid, WELL_SEARCHED } from '../../src/planner/search-layer.ts';
import { describeTerms } from '../../src/planner/terms.ts';
import { zonesForbid } from '../../src/planner/zones.ts';
import { settingsSchema } from '../../src/settings/settings.ts';
import { box, corridor, paintedGrid, requestAt, winner } from './support.ts';

/** The corridor, with a mapped room on its north side whose door is at x = 12. */
const grid = paintedGrid(30, 16, [
  [4, 3.9, 22, 2.2, 100],
  [3.9, 3.9, 0.1, 2.2, 100],
  [8, 6, 8, 8, 100],
  [4, 4, 22, 2, 0],
  [8.1, 6.1, 7.8, 7.8, 0],
  [11.5, 6, 1, 0.1, 0],
]);
const keys = (alpha, search = { range: 3 }, rest = {}) => ({ entropy: { alpha }, search, ...rest });

function searchedFrom(poses, search) {
  const { settings } = requestAt([0, 0], keys(1, search));
  const searched = new Uint8Array(grid.cells.length);
  const caster = new SearchCaster(settings.search, settings);
  const fresh = poses.map(([x, y, yaw = 0]) => caster.cast(grid, searched, { x, y, yaw }));
  return { searched, fresh, settings, at: (x, y) => searched[cellAt(grid, { x, y })] };
}

/** The corridor is searched, and the room is not. */
const searched = Uint8Array.from(grid.cells, (_, cell) => (cell < 61 * grid.width ? WELL_SEARCHED : 0));
const on = (request) => decide({ grid, looks: null, searched }, request);
const isInRoom = ({ y }) => y > 6.1;

describe('the search layer', () => {
  test('counts a near look for more than a far one, and saturates', () => {
    const along = ({ at }) => [20.55, 21.55, 22.55, 23.55].map((x) => at(x, 5.05));
    const pose = [20.05, 5.05];
    expect(along(searchedFrom([pose]))).toEqual([3, 2, 1, 0]);
    expect(along(searchedFrom([pose, pose, pose, pose]))).toEqual([3, 3, 3, 0]);
  });

  test('misses no cell in view, and sees none behind a wall or the camera', () => {
    expect(
      searchedFrom([
        [12, 10],
        [12, 10],
      ]).fresh,
    ).toEqual([2821, 0]);
    expect(searchedFrom([[9, 5]]).at(9, 6.5)).toBe(0);
    const { at } = searchedFrom([[12, 10, Math.PI / 2]], { range: 3, fov: 60 });
    expect([at(12, 12), at(14, 11), at(12, 8)].map(Boolean)).toEqual([true, false, false]);
  });

  test('follows a map that grows, and is restored with its area', () => {
    const { settings } = requestAt([0, 0], keys(1));
    const [memory, restored] = [new MapMemory(settings, true), new MapMemory(settings, true)];
    memory.sensedFrom({ x: 12, y: 10, yaw: 0 });
    memory.update({ grid });
    const cells = new Int8Array(grid.cells.length + grid.width * 10).fill(-1);
    cells.set(grid.cells, grid.width * 10);
    const grown = { ...grid, cells, height: grid.height + 10, origin: { x: 0, y: -1, yaw: 0 } };
    memory.update({ grid: grown });
    expect(memory.known.searched[cellAt(grown, { x: 12, y: 10 })]).toBe(WELL_SEARCHED);
    cells[cellAt(grown, { x: 12, y: 11 })] = 100;
    memory.update({ grid: grown });
    expect(memory.measure().searchedM2).toBe(28.2);
    restored.restore(grown, memory.save());
    expect(restored.measure()).toEqual(memory.measure());
    for (const layer of ['looks', 'searched'])
      expect(Buffer.compare(restored.known[layer], memory.known[layer])).toBe(0);
  });

  test('is drawn on the floor alone', () => {
    const { searched, settings } = searchedFrom([[20, 5]]);
    const { cells } = unsearchedGrid({ grid, looks: null, searched }, settings);
    expect(
      [
        [20, 5],
        [10, 10],
        [1, 1],
        [20, 3.95],
      ].map(([x, y]) => cells[cellAt(grid, { x, y })]),
    ).toEqual([0, 100, -1, -1]);
  });
});

describe('between an unsearched room and a frontier', () => {
  test('a low α searches, and a high α maps', () => {
    const low = winner(on(requestAt([14, 5], keys(0.2))));
    expect(isInRoom(low)).toBe(true);
    expect(low.terms.unsearchedM2).toBeGreaterThan(10);
    expect(describeTerms(low, 'adaptive').join()).not.toMatch(/searchGain|searchWeight|unsearchedM2/);
    expect(describeTerms(low, 'adaptive')[0]).toMatch(/weighted search gain/);
    const high = on(requestAt([14, 5], keys(5)));
    expect(winner(high).x).toBeGreaterThan(25);
    expect(high.candidates.filter(isInRoom)).toEqual([]);
  });

  test('a narrow camera is turned to the floor that is left', () => {
    const strip = Uint8Array.from(grid.cells, (_, cell) => (cell >= 130 * grid.width ? 0 : WELL_SEARCHED));
    const request = requestAt([12, 11], keys(0.2, { range: 3, fov: 60 }), { current: { x: 12, y: 11.5, yaw: 0 } });
    const { candidates } = decide({ grid, looks: null, searched: strip }, request);
    expect(Math.abs(candidates.find(({ terms }) => terms.commitment).yaw - Math.PI / 2)).toBeLessThan(0.6);
  });

  test('the paper strategy takes no notice of the search layer', () => {
    const request = requestAt([14, 5], keys(0.2, { range: 3 }, { strategy: 'paper' }));
    expect(on(request)).toEqual(decide({ grid, looks: null }, request));
  });

  test('an alpha zone values its own ground alone, and forbids nothing', () => {
    const zone = (alpha, ...corners) => ({ id: 'a', kind: 'alpha', alpha, polygon: box(...corners) });
    const goesIn = (alpha, ...zones) => isInRoom(winner(on(requestAt([14, 5], keys(alpha), { zones }))));
    expect(goesIn(5, zone(0.2, 8, 6, 8, 8))).toBe(true);
    expect(goesIn(5, zone(0.2, 0, 0, 7, 16))).toBe(false);
    expect(goesIn(0.2, zone(5, 8, 6, 8, 8))).toBe(false);
    expect(goesIn(5, zone(0.2, 8, 6, 8, 8), zone(5, 0, 0, 30, 16))).toBe(false);
    expect(zonesForbid([zone(1, 0, 0, 9, 9)], { x: 1, y: 1 })).toBe(false);
  });
});

test.each([
  ['adaptive', 'beam'],
  ['paper', 'beam'],
  ['paper', 'disc'],
])('under %s with a %s view, a zone over the whole map is the same as its α', (strategy, model) => {
  const doubtful = { ...corridor, cells: corridor.cells.map((value) => (value === 0 ? 10 : value)) };
  const at = (alpha, zones) =>
    decide(
      { grid: doubtful, looks: null },
      requestAt([21, 5], { strategy, sensor: { model }, entropy: { alpha } }, { zones }),
    );
  const zoned = at(5, [{ id: 'a', kind: 'alpha', alpha: 0.3, polygon: box(0, 0, 30, 10) }]);
  expect(zoned).toEqual(at(0.3, []));
  expect(zoned).not.toEqual(at(5, []));
});

test('an alpha zone needs an α, and no other zone takes one', () => {
  const accepts = (zone) => settingsSchema.safeParse({ zones: [{ polygon: box(0, 0, 1, 1), ...zone }] }).success;
  expect([{ kind: 'alpha', alpha: 0.3 }, { kind: 'alpha' }, { alpha: 0.3 }].map(accepts)).toEqual([true, false, false]);
});
