// One trial of the strategy benchmark, in a worker thread, on the built product.
import { rounded } from '../../dist/grid/geometry.js';
import { cellCentre } from '../../dist/grid/grid.js';
import { Random } from '../../dist/grid/random.js';
import { missionSchema } from '../../dist/mission/settings.js';
import { runTrial } from '../../dist/runner/trial.js';
import { sweepableCells } from '../../dist/sim/floor.js';
import { loadWorld, nearestSolid } from '../../dist/sim/world.js';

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

export default async function trial({ mission, ownStart }) {
  const settings = missionSchema.parse(mission);
  if (!ownStart) settings.sim.start = randomStart(settings);
  const { milestones, durationS, distanceM } = await runTrial(settings, {
    stopWhen: ({ coverage }) => coverage >= 0.95,
  });
  return { reached: milestones['95'] !== null, ...(milestones['95'] ?? { timeS: durationS, distanceM }) };
}
