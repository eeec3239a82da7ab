import { touchesUnknown } from '../canvas.ts';
import { clusterFrontiers } from '../frontiers.ts';
import { assess, goalCells, type StrategyRule } from '../scene.ts';
import { blockViewer } from '../views/block-view.ts';
import { whileMapGrows } from './review.ts';

/** Baseline: the free cell beside unknown space with the shortest path. Gain only rules out the negligible. */
export const nearest: StrategyRule = {
  perceives: false,
  reviewAfterS: whileMapGrows,
  propose(scene) {
    const { canvas, costs } = scene.terrain;
    const { settings } = scene.request;
    const viewFrom = blockViewer(scene.sight);
    const cells = clusterFrontiers(scene.terrain, settings, {
      accepts: (cell) => touchesUnknown(canvas, cell),
      rank: (cell) => costs[cell],
    });
    return goalCells(scene, cells).map((cell) => {
      const { candidate } = assess(scene, cell, viewFrom(cell));
      if (candidate.pathM !== null) candidate.utility = 0 - candidate.pathM;
      return { cell, candidate };
    });
  },
};
