import { cellEntropyTable } from '../../entropy/entropy.ts';
import { rounded } from '../../grid/geometry.ts';
import { blockFootprint } from '../block-footprint.ts';
import { touchesUnknown } from '../canvas.ts';
import { clusterFrontiers } from '../frontiers.ts';
import { assess, currentGoalCell, type StrategyRule, withCurrentGoal } from '../scene.ts';

/** A frontier cell must border a cell with at least this share of an unknown cell's entropy. */
const MIN_DOUBT_SHARE = 0.3;
const COMMITMENT = 1.2;

export const adaptive: StrategyRule = {
  perceives: true,
  reviewEveryS: 2,
  propose(scene) {
    const { canvas } = scene.terrain;
    const { values, width } = canvas;
    const { settings } = scene.request;
    const footprint = blockFootprint(canvas, settings);
    const doubtful = Uint8Array.from(cellEntropyTable(settings.entropy), (nats) =>
      Number(nats >= MIN_DOUBT_SHARE * Math.LN2),
    );
    const cells = clusterFrontiers(scene.terrain, settings, {
      accepts: (cell) =>
        (doubtful[values[cell - 1]] |
          doubtful[values[cell + 1]] |
          doubtful[values[cell - width]] |
          doubtful[values[cell + width]]) ===
        1,
      rank: (cell, draw) => (touchesUnknown(canvas, cell) ? draw : draw + 0x1_0000_0000),
    });
    const current = currentGoalCell(scene);
    return withCurrentGoal(scene, cells).map((cell) => {
      const view = footprint(cell);
      const { candidate } = assess(scene, cell, view);
      candidate.gain = rounded(view.gainNats, 1);
      if (candidate.pathM !== null) {
        const likelyGain = rounded(view.likelyNats, 1);
        candidate.terms = cell === current ? { likelyGain, commitment: COMMITMENT } : { likelyGain };
        candidate.utility =
          (likelyGain * (candidate.terms.commitment ?? 1)) / Math.max(candidate.pathM, settings.minPathM);
      }
      return { cell, candidate };
    });
  },
};
