// A yardstick for exploring: the shortest route that a search finds, with the map known, from which the lidar sees a
// share of the floor. It is a route that can be driven, so the true optimum is no longer. No strategy ever sees it.
import { cellAt } from '../../dist/grid/grid.js';
import { Random } from '../../dist/grid/random.js';
import { paintCanvas } from '../../dist/planner/canvas.js';
import { footing } from '../../dist/planner/footing.js';
import { spreadCosts, tracePath } from '../../dist/planner/paths.js';
import { copyCosts, isReached, surveyTerrain } from '../../dist/planner/terrain.js';
import { plannerSettings } from '../../dist/settings/settings.js';
import { sweepableCells } from '../../dist/sim/floor.js';
import { Ray } from '../../dist/sim/senses/ray.js';
import { loadWorld } from '../../dist/sim/world.js';
import { coveringTour } from './strategy-tour.js';

const VIEWPOINT_SPACING_M = 1;
/** The search counts the floor at points this far apart. The final route is scored on every cell. */
const SAMPLE_SPACING_M = 0.4;
/** The simulator scans twice a second, at 1 m/s. */
const SCAN_SPACING_M = 0.5;

/** The world as the planner would hold it if it were all mapped, with what a lidar sees from each place. */
function knownWorld(settings) {
  const { grid, start } = loadWorld(settings);
  const canvas = paintCanvas(grid, null);
  const { width, resolutionM } = canvas;
  const terrain = surveyTerrain(canvas, plannerSettings(settings), []);
  const floor = sweepableCells(grid, start, settings);
  const shift = cellAt(canvas, start);
  const [colShift, rowShift] = [
    (cellAt(grid, start) % grid.width) - (shift % width),
    Math.floor(cellAt(grid, start) / grid.width) - Math.floor(shift / width),
  ];
  const ray = new Ray(grid);
  return {
    grid,
    floor,
    width,
    first: footing(terrain, plannerSettings(settings), start)[0].cell,
    fits: (x, y) => terrain.costs[Math.floor(y) * width + Math.floor(x)] >= 0,
    centre: (cell) => [(cell % width) + 0.5, Math.floor(cell / width) + 0.5],
    costsFrom(cell) {
      const costs = copyCosts(terrain, 'second-costs', 'unsearched');
      spreadCosts(costs, width, [{ cell, cost: 0 }]);
      return costs;
    },
    /** From a point of the canvas. `see` gets cells of the world's floor, some more than once. */
    scan([x, y], see) {
      const { beams, range } = settings.sensor;
      for (let beam = 0; beam < beams; beam++) {
        ray.cast(x + colShift, y + rowShift, (2 * Math.PI * (beam + 0.5)) / beams, range / resolutionM);
        for (let i = 0; i < ray.count; i++) if (floor[ray.cells[i]]) see(ray.cells[i]);
      }
    },
  };
}

/** The start, and in each square of a lattice the reachable cell nearest its middle. */
function viewpoints({ first, width, grid, costsFrom }) {
  const side = Math.round(VIEWPOINT_SPACING_M / grid.resolutionM);
  const picks = new Map();
  costsFrom(first).forEach((cost, cell) => {
    if (!isReached(cost)) return;
    const [col, row] = [cell % width, Math.floor(cell / width)];
    const square = Math.floor(row / side) * width + Math.floor(col / side);
    const gap = Math.hypot((col % side) - side / 2, (row % side) - side / 2);
    if (!(picks.get(square)?.gap <= gap)) picks.set(square, { cell, gap });
  });
  return [first, ...Array.from(picks.values(), ({ cell }) => cell)];
}

/** Points at most `step` apart on a line, without its first. */
function along([x0, y0], [x1, y1], step) {
  const count = Math.ceil(Math.hypot(x1 - x0, y1 - y0) / step);
  return Array.from({ length: count }, (_, i) => [
    x0 + ((x1 - x0) * (i + 1)) / count,
    y0 + ((y1 - y0) * (i + 1)) / count,
  ]);
}

/** Drives from stop to stop, cutting corners as a navigator does, until the share is seen. Null if it never is. */
function driveM(world, stops, share) {
  const { resolutionM } = world.grid;
  const unseen = world.floor.slice();
  let cellsLeft = share * unseen.reduce((sum, cell) => sum + cell, 0);
  const see = (cell) => {
    cellsLeft -= unseen[cell];
    unseen[cell] = 0;
  };
  let [at, drivenM] = [world.centre(stops[0]), 0];
  world.scan(at, see);
  for (let leg = 1; leg < stops.length; leg++) {
    let path = tracePath(world.costsFrom(stops[leg - 1]), world.width, stops[leg]).map(world.centre);
    while (path.length > 1) {
      const inLine = path.findLastIndex((to) => along(at, to, 0.25).every((point) => world.fits(...point)));
      path = path.slice(Math.max(1, inLine));
      for (const point of along(at, path[0], SCAN_SPACING_M / resolutionM)) {
        if (cellsLeft <= 0) return drivenM;
        drivenM += Math.hypot(point[0] - at[0], point[1] - at[1]) * resolutionM;
        at = point;
        world.scan(at, see);
      }
    }
  }
  return cellsLeft <= 0 ? drivenM : null;
}

export function knownMapRouteM(settings, share) {
  const world = knownWorld(settings);
  const { width, resolutionM } = world.grid;
  const stride = Math.round(SAMPLE_SPACING_M / resolutionM);
  const sampleAt = new Int32Array(world.floor.length).fill(-1);
  let samples = 0;
  world.floor.forEach((isFloor, cell) => {
    if (isFloor && (cell % width) % stride === 0 && Math.floor(cell / width) % stride === 0) sampleAt[cell] = samples++;
  });
  const places = viewpoints(world);
  const views = places.map((cell) => {
    const seen = new Set();
    world.scan(world.centre(cell), (floorCell) => sampleAt[floorCell] >= 0 && seen.add(sampleAt[floorCell]));
    return Int32Array.from(seen);
  });
  const gaps = places.map((from) => {
    const costs = world.costsFrom(from);
    return Int32Array.from(places, (to) => costs[to]);
  });
  // The samples may flatter a route, which then has to be found again for a little more.
  for (let asked = share; asked < 1; asked += 0.005) {
    const tour = coveringTour({ gaps, views, samples, wanted: asked * samples }, new Random(settings.seed));
    const lengthM = driveM(
      world,
      tour.map((place) => places[place]),
      share,
    );
    if (lengthM !== null) return lengthM;
  }
  throw new Error(`no route was found that sees ${share} of ${settings.sim.map}`);
}
