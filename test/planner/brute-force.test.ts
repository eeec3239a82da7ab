import fc from 'fast-check';
import { expect, test } from 'vitest';
import { entropy } from '../../src/entropy/entropy.ts';
import { cellAt, cellCentre } from '../../src/grid/grid.ts';
import { Random } from '../../src/grid/random.ts';
import { decide } from '../../src/planner/decide.ts';
import { requestAt } from './support.ts';

// Algorithms 1 and 2 written out in the slowest, plainest way, sharing no code with the planner but the entropy.

const STEPS = [-1, 0, 1].flatMap((dx) => [-1, 0, 1].map((dy) => [dx, dy])).filter(([dx, dy]) => dx || dy);

function bruteForce(grid, settings) {
  const { width, height, resolutionM } = grid;
  const all = Array.from(grid.cells, (_, cell) => [cell % width, Math.floor(cell / width)]);
  const value = (x, y) => (x < 0 || y < 0 || x >= width || y >= height ? -1 : grid.cells[y * width + x]);
  const occupied = (x, y) => value(x, y) > settings.occupiedAbovePercent;
  const touches = (dx, dy) =>
    Math.max(dx, dy) <= 1 ||
    Math.hypot(Math.max(dx - 0.5, 0), Math.max(dy - 0.5, 0)) * resolutionM < settings.robotRadiusM;
  const fitting = all.map(
    ([x, y]) =>
      value(x, y) >= 0 &&
      value(x, y) < settings.freeBelowPercent &&
      !all.some(([u, v]) => occupied(u, v) && touches(Math.abs(u - x), Math.abs(v - y))),
  );
  const fits = (x, y) => value(x, y) >= 0 && fitting[y * width + x];
  const frontier = all.filter(
    ([x, y]) => fits(x, y) && STEPS.some(([dx, dy]) => !(dx && dy) && value(x + dx, y + dy) !== value(x, y)),
  );

  const pathsFrom = (start) => {
    const metres = all.map((_, cell) => (cell === start ? 0 : Infinity));
    for (let changed = true; changed; ) {
      changed = false;
      for (const [x, y] of all) {
        for (const [dx, dy] of STEPS) {
          if (!fits(x, y) || !fits(x + dx, y + dy) || !fits(x + dx, y) || !fits(x, y + dy)) continue;
          const through = metres[y * width + x] + Math.hypot(dx, dy) * resolutionM;
          if (through >= metres[(y + dy) * width + x + dx] - 1e-9) continue;
          metres[(y + dy) * width + x + dx] = through;
          changed = true;
        }
      }
    }
    return metres;
  };

  const range = settings.sensor.rangeM / resolutionM;
  const reach = Array.from({ length: 2 * Math.ceil(range) + 1 }, (_, i) => i - Math.ceil(range));
  const disc = reach.flatMap((dx) => reach.map((dy) => [dx, dy])).filter(([dx, dy]) => Math.hypot(dx, dy) <= range);
  // A beam crosses a cell if the cell's corners lie on both sides of it.
  const beams = Array.from({ length: settings.sensor.beams }, (_, beam) => {
    const [cos, sin] = [Math.cos, Math.sin].map((f) => f((2 * Math.PI * beam) / settings.sensor.beams));
    return disc
      .filter(
        ([dx, dy]) => dx * cos + dy * sin > 0 && Math.abs(dx * sin - dy * cos) < (Math.abs(cos) + Math.abs(sin)) / 2,
      )
      .sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
  });
  const gainAt = (x, y) => {
    const seen = (cells) => cells.slice(0, cells.findIndex(([dx, dy]) => occupied(x + dx, y + dy)) + 1 || undefined);
    const view = settings.sensor.model === 'disc' ? disc : new Set([[0, 0], ...beams.flatMap(seen)]);
    return [...view].reduce((nats, [dx, dy]) => {
      const p = value(x + dx, y + dy) < 0 ? 0.5 : value(x + dx, y + dy) / 100;
      return nats + entropy([p, 1 - p], settings.entropy);
    }, 0);
  };
  return { fitting, frontier, pathsFrom, gainAt };
}

function randomGrid(seed) {
  const random = new Random(seed);
  const [width, height] = [6 + random.below(14), 6 + random.below(14)];
  const cells = new Int8Array(width * height);
  for (let patch = 0; patch < 9; patch++) {
    const [col, row, size] = [random.below(width), random.below(height), 1 + random.below(5)];
    const value = [-1, -1, 100, random.below(101)][random.below(4)];
    for (let i = 0; i < size * (value === 100 ? 1 : size); i++)
      cells[(row + (i % size)) * width + col + Math.floor(i / size)] = value;
  }
  const origin = { x: random.between(-9, 9), y: random.between(-9, 9), yaw: random.below(2) * random.between(-3, 3) };
  return { width, height, resolutionM: 0.1, origin, cells };
}

const cases = fc.record({
  seed: fc.nat(),
  radius: fc.constantFrom(0, 0.12, 0.17, 0.24),
  entropy: fc.constantFrom({ alpha: 0.3 }, { alpha: 4 }, { family: 'shannon' }, { family: 'renyi', gamma: 2 }),
  // Odd beam counts keep every beam off the exact diagonals, where either cell would be right.
  sensor: fc.record({
    model: fc.constantFrom('beam', 'disc'),
    range: fc.constantFrom(0.35, 0.82),
    beams: fc.constantFrom(7, 91),
  }),
  cluster: fc.constantFrom(0, 0.4),
});

test('the paper strategy agrees with brute force on random small grids', () => {
  let compared = 0;
  const property = fc.property(cases, ({ seed, radius, entropy: spec, sensor, cluster }) => {
    const grid = randomGrid(seed);
    const keys = {
      strategy: 'paper',
      seed,
      robot: { radius },
      entropy: spec,
      sensor,
      planner: { cluster, minPath: 0.2, minGain: 0 },
    };
    const expected = bruteForce(grid, requestAt([0, 0], keys).settings);
    const start = expected.fitting.indexOf(true);
    fc.pre(start >= 0);
    const { x, y } = cellCentre(grid, start);
    const { candidates, chosen } = decide({ grid, looks: null }, requestAt([x, y], keys));
    const cells = candidates.map((candidate) => cellAt(grid, candidate));
    const frontier = expected.frontier.map(([col, row]) => row * grid.width + col);
    if (cluster === 0) expect(cells).toEqual(frontier);
    else {
      expect(frontier).toEqual(expect.arrayContaining(cells));
      const apart = (a, b) =>
        Math.max(
          Math.abs((a % grid.width) - (b % grid.width)),
          Math.abs(Math.floor(a / grid.width) - Math.floor(b / grid.width)),
        );
      expect(frontier.every((cell) => cells.some((picked) => apart(cell, picked) < 4))).toBe(true);
      expect(cells.length).toBeLessThanOrEqual((Math.ceil(grid.width / 4) + 1) * (Math.ceil(grid.height / 4) + 1));
    }
    const metres = expected.pathsFrom(start);
    const utilities = cells.map((cell, i) => {
      const gain = expected.gainAt(cell % grid.width, Math.floor(cell / grid.width));
      expect(candidates[i].gain).toBeCloseTo(gain, 9);
      if (metres[cell] === Infinity) expect(candidates[i]).toMatchObject({ pathM: null, utility: null });
      else expect(Math.abs(candidates[i].pathM - metres[cell])).toBeLessThanOrEqual(0.002 * metres[cell] + 1e-4);
      compared++;
      return metres[cell] === Infinity ? -1 : gain / Math.max(0.2, metres[cell]);
    });
    const best = Math.max(-1, ...utilities);
    if (best < 0) expect(chosen).toBeNull();
    else expect(utilities[chosen]).toBeGreaterThanOrEqual(best * 0.997);
  });
  fc.assert(property, { seed: 7, numRuns: 150 });
  expect(compared).toBeGreaterThan(2000);
});
