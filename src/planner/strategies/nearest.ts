import { blockFootprint } from '../block-footprint.ts';
import { touchesUnknown } from '../canvas.ts';
import { clusterFrontiers } from '../frontiers.ts';
import { assess, type StrategyRule, withCurrentGoal } from '../scene.ts';

/** Baseline: the free cell beside unknown space with the shortest path. Gain only rules out the negligible. */
export const nearest: StrategyRule = {
  perceives: false,
  reviewAfterS: () => Number.POSITIVE_INFINITY,
  propose(scene) {
    const { canvas, costs } = scene.terrain;
    const { settings } = scene.request;
    const footprint = blockFootprint(canvas, settings);
    const cells = clusterFrontiers(scene.terrain, settings, {
      accepts: (cell) => touchesUnknown(canvas, cell),
      rank: (cell) => costs[cell],
    });
    return withCurrentGoal(scene, cells).map((cell) => {
      const { candidate } = assess(scene, cell, footprint(cell));
      if (candidate.pathM !== null) candidate.utility = 0 - candidate.pathM;
      return { cell, candidate };
    });
  },
};
