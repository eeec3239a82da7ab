import { cellEntropyTable } from '../../entropy/entropy.ts';
import { bearingRad, rounded, significant, wrapRad } from '../../grid/geometry.ts';
import { cellCentre } from '../../grid/grid.ts';
import { touchesUnknown } from '../canvas.ts';
import { clusterFrontiers } from '../frontiers.ts';
import { metresToCost, tracePath } from '../paths.ts';
import { assess, currentGoalCell, goalCells, type Scene, type StrategyRule } from '../scene.ts';
import { favourTidying, leaveScraps, type Offer } from '../scraps.ts';
import { shareWork } from '../team/share-work.ts';
import { tablesOf } from '../valuation.ts';
import { excludeTooFar } from '../way-home.ts';
import { gainsOf } from './adaptive-gain.ts';
import { whileMapGrows } from './review.ts';

/** Added to every path, so that a scrap underfoot does not beat a room a few metres on. */
export const GOAL_OVERHEAD_M = 2.5;
export const TURN_COST_M_PER_RAD = 1;
/** The goal in hand counts this many times, so that near-equal frontiers do not take turns. */
const COMMITMENT = 1.15;
/** The turn is towards the path this far on. A long path is not traced, and is charged the mean turn. */
const SET_OFF_M = 1.5;
const MAX_TRACED_M = 25;
/** A frontier cell must border a cell with at least this share of an unknown cell's entropy. */
const MIN_DOUBT_SHARE = 0.2;

/** The paper's frontiers, less those beside which all is settled. A cell beside unknown space represents its cluster. */
function doubtfulFrontiers({ terrain, sight: { settings, valuation } }: Scene): number[] {
  const { values, width } = terrain.canvas;
  const { specOf } = valuation;
  const doubtful = Uint8Array.from(tablesOf(valuation, cellEntropyTable), (nats) =>
    Number(nats >= MIN_DOUBT_SHARE * Math.LN2),
  );
  const doubtAt = (cell: number) => doubtful[(specOf[cell] << 8) | values[cell]];
  return clusterFrontiers(terrain, settings, {
    accepts: (cell) => (doubtAt(cell - 1) | doubtAt(cell + 1) | doubtAt(cell - width) | doubtAt(cell + width)) === 1,
    rank: (cell, draw) => (touchesUnknown(terrain.canvas, cell) ? draw : draw + 0x1_0000_0000),
  });
}

function turnToSetOffRad({ terrain: { canvas, costs }, request: { pose } }: Scene, cell: number): number {
  if (costs[cell] > metresToCost(MAX_TRACED_M, canvas)) return Math.PI / 2;
  const [ahead] = tracePath(costs, canvas.width, cell, metresToCost(SET_OFF_M, canvas));
  return Math.abs(wrapRad(bearingRad(pose, cellCentre(canvas, ahead)) - pose.yaw));
}

/** The paper's utility, with the gain that is likely to be seen and a fuller cost. See docs/strategies.md. */
export const adaptive: StrategyRule = {
  perceives: true,
  sharesWork: true,
  reviewAfterS: whileMapGrows,
  propose(scene) {
    const current = currentGoalCell(scene);
    const frontiers = goalCells(scene, doubtfulFrontiers(scene));
    const gains = gainsOf(scene, frontiers, GOAL_OVERHEAD_M, current);
    const offers: Offer[] = [];
    const proposals = goalCells(scene, [], [...frontiers, ...gains.places]).map((cell) => {
      const { view, prospect } = gains.at(cell);
      const { candidate } = assess(scene, cell, view);
      if (candidate.pathM === null) return { cell, candidate };

      const { nats, yieldNats, terms } = prospect();
      const turnRad = rounded(turnToSetOffRad(scene, cell), 1);
      const commitment = cell === current ? COMMITMENT : 1;
      candidate.pathM = rounded(candidate.pathM, 2);
      const pathM = Math.max(candidate.pathM, scene.request.settings.minPathM);
      const costM = pathM + GOAL_OVERHEAD_M + TURN_COST_M_PER_RAD * turnRad;
      candidate.terms = { ...terms, turnRad, ...(cell === current && { commitment }) };
      candidate.utility = significant((commitment * nats) / costM, 5);
      offers.push({ candidate, nats: commitment * yieldNats, costM });
      return { cell, candidate };
    });
    shareWork(scene, offers);
    excludeTooFar(scene, proposals);
    leaveScraps(scene, offers);
    favourTidying(scene, offers);
    return proposals;
  },
};
