import { clusterFrontiers } from '../frontiers.ts';
import { assess, goalCells, type StrategyRule } from '../scene.ts';
import { exactViewer } from '../views/beam-view.ts';

/** The paper's utility: gain over path length, with a floor on the length. */
export function paperUtility(gainNats: number, pathM: number, minPathM: number): number {
  return gainNats / Math.max(pathM, minPathM);
}

/** Algorithms 1 and 2. */
export const paper: StrategyRule = {
  perceives: true,
  reviewAfterS: () => Number.POSITIVE_INFINITY,
  propose(scene) {
    const { settings } = scene.request;
    const viewFrom = exactViewer(scene.sight);
    return goalCells(scene, clusterFrontiers(scene.terrain, settings)).map((cell) => {
      const { candidate } = assess(scene, cell, viewFrom(cell));
      if (candidate.pathM !== null)
        candidate.utility = paperUtility(candidate.gain, candidate.pathM, settings.minPathM);
      return { cell, candidate };
    });
  },
};
