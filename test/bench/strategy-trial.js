// One trial of a benchmark of exploring, in a worker thread, on the built product.
import { rounded } from '../../dist/grid/geometry.js';
import { cellCentre } from '../../dist/grid/grid.js';
import { Random } from '../../dist/grid/random.js';
import { runTrial } from '../../dist/runner/trial.js';
import { missionSchema } from '../../dist/settings/settings.js';
import { sweepableCells } from '../../dist/sim/floor.js';
import { loadWorld, nearestSolid } from '../../dist/sim/world.js';
import { knownMapRouteM } from './strategy-known-map.js';

const START_CLEARANCE_M = 0.6;

/** A seeded place, clear of walls, that the robot can reach from the world's own start. */
function randomStart(settings) {
  const { grid, start } = loadWorld(settings);
  const sweepable = sweepableCells(grid, start, settings);
  for (const random = new Random(settings.seed, 9); ; ) {
    const cell = random.below(sweepable.length);
    const { x, y } = cellCentre(grid, cell);
    if (sweepable[cell] && nearestSolid(grid, { x, y }, START_CLEARANCE_M).cell < 0)
      return [rounded(x, 3), rounded(y, 3)];
  }
}

/** Gives the summary, the truth at each second, and when exploring ended; or, with `until.knownMap`, the yardstick. */
export default async function trial({ mission, ownStart, until }) {
  const settings = missionSchema.parse(mission);
  if (!ownStart) settings.sim.start = randomStart(settings);
  if (until.knownMap) return { summary: { distanceM: rounded(knownMapRouteM(settings, until.coverage), 1) } };
  const seconds = [];
  let exploredS = null;
  const summary = await runTrial(settings, {
    onEvent({ type, timeS, truth }) {
      if (type === 'exploring.ended') exploredS ??= timeS;
      if (type !== 'tick' || !truth) return;
      const { coverage, searched, searchedOfMapped } = truth;
      seconds.push({ timeS, coverage, searched, searchedOfMapped });
    },
    stopWhen: ({ coverage }) => coverage >= until.coverage || seconds.at(-1).timeS >= until.timeS,
  });
  return { summary, seconds, exploredS: exploredS ?? summary.durationS };
}
