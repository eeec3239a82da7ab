import { expect, it } from 'vitest';
import { coloursOf } from '../../src/audit/team/colours.ts';
import { joinArtifacts } from '../../src/audit/team/joined-artifacts.ts';
import { blankFor, joinedAreaM2, knownBox, paint, sheetOf } from '../../src/audit/team/joined-map.ts';
import { teamClocks } from '../../src/audit/team/timeline.ts';
import { toGrid, toWorld } from '../../src/grid/grid.ts';

/** 10 m by 10 m of floor, with a wall one cell thick across its middle. */
function room(resolutionM, origin) {
  const side = 10 / resolutionM;
  const cells = Int8Array.from({ length: side * side }, (_, i) => (i % side === side / 2 ? 100 : 0));
  return { width: side, height: side, resolutionM, origin, cells };
}

it.each([0.05, 0.7])('joins turned maps at %f m with no holes, and keeps their thin walls', (resolutionM) => {
  const grids = [room(0.1, { x: 0, y: 0, yaw: 0 }), room(0.25, { x: 8, y: -3, yaw: 0.6 })];
  const sheets = grids.map(sheetOf);
  const joined = blankFor(sheets, knownBox(sheets), resolutionM);
  for (const sheet of sheets) paint(joined, sheet);
  const at = (point) => {
    const { x, y } = toGrid(joined, point);
    return joined.cells[Math.floor(y) * joined.width + Math.floor(x)];
  };
  for (const grid of grids) {
    const inner = Array.from({ length: grid.width - 4 }, (_, i) => i + 2.5);
    expect(
      inner.flatMap((col) => inner.map((row) => at(toWorld(grid, col, row)))).filter((value) => value < 0),
    ).toEqual([]);
    expect(new Set(inner.map((row) => at(toWorld(grid, grid.width / 2 + 0.5, row))))).toEqual(new Set([100]));
  }
});

it('counts floor that two maps share once', () => {
  const sheets = [room(0.1, { x: 0, y: 0, yaw: 0 }), room(0.1, { x: 0, y: 4, yaw: 0 })].map(sheetOf);
  expect(joinedAreaM2(sheets, 25)).toBeCloseTo(9.9 * 14);
});

it('joins no two artifacts of one robot, nor two of different kinds', () => {
  const find = (robot, id, label, x) => ({
    robot,
    id,
    label,
    detectedAs: label,
    x,
    y: 0,
    foundAtS: x,
    asOfS: 9,
    sightings: 1,
    verdict: 'unreviewed',
  });
  const finds = [
    find('red', 1, 'drill', 0),
    find('red', 2, 'drill', 1),
    find('blue', 1, 'drill', 1.1),
    find('blue', 2, 'phone', 1.2),
  ];
  expect(joinArtifacts(finds).map(({ holders }) => holders.map(({ robot, id }) => `${robot}:${id}`))).toEqual([
    ['red:1'],
    ['red:2', 'blue:1'],
    ['blue:2'],
  ]);
});

it('puts real robots on one timeline through a late start, a restart and a clock that is years out', () => {
  const mission = (startedAt, resumes = []) => ({ started: { startedAt, settings: {} }, resumes });
  const [first, late, lost] = teamClocks([
    mission('2026-05-01T10:00:00Z'),
    mission('2026-05-01T10:01:00Z', [{ timeS: 100, resumedAt: '2026-05-01T10:05:00Z' }]),
    mission('1970-01-01T00:00:09Z'),
  ]);
  expect([first.teamS(10), late.teamS(10), late.teamS(110), lost.teamS(10)]).toEqual([10, 70, 310, 10]);
  expect([30, 70, 200, 310].map((teamS) => late.ownS(teamS))).toEqual([null, 10, 100, 110]);
});

it('gives a robot the colour that it is named for, and no colour twice', () => {
  const colours = coloursOf(['alpha', 'red-2', 'red', 'blue']);
  expect(colours.get('red')).toEqual(coloursOf(['red']).get('red'));
  expect(new Set(colours.values()).size).toBe(4);
});

it('takes the verdict of the robot that was heard last', () => {
  const find = { id: 1, label: 'drill', detectedAs: 'drill', x: 0, y: 0, foundAtS: 5, sightings: 1 };
  const finds = [
    { ...find, robot: 'lost', verdict: 'confirmed', asOfS: 60 },
    { ...find, robot: 'red', verdict: 'rejected', asOfS: 90 },
    { ...find, robot: 'late', verdict: 'unreviewed', asOfS: 95 },
  ];
  expect(joinArtifacts(finds)).toMatchObject([{ id: 'lost:1', verdict: 'rejected' }]);
});
