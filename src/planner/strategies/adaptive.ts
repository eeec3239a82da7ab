import { cellEntropyTable } from '../../entropy/entropy.ts';
import { bearingRad, rounded, significant, wrapRad } from '../../grid/geometry.ts';
import { cellCentre } from '../../grid/grid.ts';
import { touchesUnknown } from '../canvas.ts';
import { clusterFrontiers } from '../frontiers.ts';
import { metresToCost, tracePath } from '../paths.ts';
import { assess, currentGoalCell, goalCells, type Scene, type StrategyRule } from '../scene.ts';
import { blockViewer } from '../views/block-view.ts';
import { excludeTooFar } from '../way-home.ts';

/** Added to every path, so that a scrap underfoot does not beat a room a few metres on. */
export const GOAL_OVERHEAD_M = 2.5;
export const TURN_COST_M_PER_RAD = 1;
/** The goal in hand counts this many times, so that near-equal frontiers do not take turns. */
const COMMITMENT = 1.15;
/** A sliver looks wide open to a robot that stands on it, and narrow from a step before. */
const APPROACH_M = 1;
const APPROACH_WEIGHT = 0.6;
/** The turn is towards the path this far on. A long path is not traced, and is charged the mean turn. */
const SET_OFF_M = 1.5;
const MAX_TRACED_M = 25;
/** A frontier cell must border a cell with at least this share of an unknown cell's entropy. */
const MIN_DOUBT_SHARE = 0.2;
/** The map is changing fast when this share of its floor is new. */
const FAST_GROWTH_SHARE = 0.005;

/** The paper's frontiers, less those beside which all is settled. A cell beside unknown space represents its cluster. */
function doubtfulFrontiers({ terrain, request: { settings } }: Scene): number[] {
  const { values, width } = terrain.canvas;
  const doubtful = Uint8Array.from(cellEntropyTable(settings.entropy), (nats) =>
    Number(nats >= MIN_DOUBT_SHARE * Math.LN2),
  );
  const doubtAt = (cell: number) => doubtful[values[cell]];
  return clusterFrontiers(terrain, settings, {
    accepts: (cell) => (doubtAt(cell - 1) | doubtAt(cell + 1) | doubtAt(cell - width) | doubtAt(cell + width)) === 1,
    rank: (cell, draw) => (touchesUnknown(terrain.canvas, cell) ? draw : draw + 0x1_0000_0000),
  });
}

function approachCell({ terrain: { canvas, costs } }: Scene, cell: number): number {
  return tracePath(costs, canvas.width, cell, costs[cell] - metresToCost(APPROACH_M, canvas))[0];
}

function turnToSetOffRad({ terrain: { canvas, costs }, request: { pose } }: Scene, cell: number): number {
  if (costs[cell] > metresToCost(MAX_TRACED_M, canvas)) return Math.PI / 2;
  const [ahead] = tracePath(costs, canvas.width, cell, metresToCost(SET_OFF_M, canvas));
  return Math.abs(wrapRad(bearingRad(pose, cellCentre(canvas, ahead)) - pose.yaw));
}

/** The paper's utility, with the gain that is likely to be seen and a fuller cost. See docs/strategies.md. */
export const adaptive: StrategyRule = {
  perceives: true,
  reviewAfterS(newShare) {
    if (newShare === 0) return 6;
    return newShare < FAST_GROWTH_SHARE ? 2 : 1;
  },
  propose(scene) {
    const { settings } = scene.request;
    const viewFrom = blockViewer(scene.terrain.canvas, settings);
    const current = currentGoalCell(scene);
    const proposals = goalCells(scene, doubtfulFrontiers(scene)).map((cell) => {
      const view = viewFrom(cell);
      const { candidate } = assess(scene, cell, view);
      candidate.gain = significant(view.gainNats, 4);
      if (candidate.pathM === null) return { cell, candidate };
      candidate.pathM = rounded(candidate.pathM, 2);

      const approachNats = viewFrom(approachCell(scene, cell)).likelyNats;
      const likelyGain = significant((1 - APPROACH_WEIGHT) * view.likelyNats + APPROACH_WEIGHT * approachNats, 4);
      const turnRad = rounded(turnToSetOffRad(scene, cell), 1);
      const costM = Math.max(candidate.pathM, settings.minPathM) + GOAL_OVERHEAD_M + TURN_COST_M_PER_RAD * turnRad;
      candidate.terms = cell === current ? { likelyGain, turnRad, commitment: COMMITMENT } : { likelyGain, turnRad };
      candidate.utility = significant((likelyGain * (candidate.terms.commitment ?? 1)) / costM, 5);
      return { cell, candidate };
    });
    excludeTooFar(scene, proposals);
    return proposals;
  },
};
