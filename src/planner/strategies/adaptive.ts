import { cellEntropyTable } from '../../entropy/entropy.ts';
import { bearingRad, rounded, significant, wrapRad } from '../../grid/geometry.ts';
import { cellCentre } from '../../grid/grid.ts';
import { touchesUnknown } from '../canvas.ts';
import { clusterFrontiers } from '../frontiers.ts';
import { metresToCost, tracePath } from '../paths.ts';
import { assess, currentGoalCell, goalCells, type Scene, type StrategyRule, unknownAreaNats } from '../scene.ts';
import { leaveScraps, type Offer } from '../scraps.ts';
import { searchPlaces } from '../search-places.ts';
import { tablesOf } from '../valuation.ts';
import { blockViewer } from '../views/block-view.ts';
import { sumBlocks } from '../views/blocks.ts';
import { searchSight } from '../views/camera-view.ts';
import { layeredViewer } from '../views/layered-view.ts';
import { excludeTooFar } from '../way-home.ts';
import { whileMapGrows } from './review.ts';

/** Searching is slow beside mapping, so at its plain worth even the lowest α would leave rooms half searched. */
export const SEARCH_WEIGHT = 2;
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

function approachCell({ terrain: { canvas, costs } }: Scene, cell: number): number {
  return tracePath(costs, canvas.width, cell, costs[cell] - metresToCost(APPROACH_M, canvas))[0];
}

function turnToSetOffRad({ terrain: { canvas, costs }, request: { pose } }: Scene, cell: number): number {
  if (costs[cell] > metresToCost(MAX_TRACED_M, canvas)) return Math.PI / 2;
  const [ahead] = tracePath(costs, canvas.width, cell, metresToCost(SET_OFF_M, canvas));
  return Math.abs(wrapRad(bearingRad(pose, cellCentre(canvas, ahead)) - pose.yaw));
}

/** The views of both layers, and the places on unsearched floor that are worth a look. */
function sightsOf(scene: Scene) {
  const { sight, searched } = scene;
  const { settings } = sight;
  const blocks = sumBlocks(sight);
  const mapView = blockViewer(sight, blocks);
  const search = settings.search && searched ? searchSight(sight, blocks, settings.search, searched) : null;
  const leastNats = unknownAreaNats(scene, settings.minGainM2);
  const worth = (nats: number, pathM: number) => (nats < leastNats ? 0 : nats / (pathM + GOAL_OVERHEAD_M));
  const places = search ? searchPlaces(scene, blocks, search, { leastNats, worth }) : [];
  return { mapView, viewFrom: layeredViewer(sight, mapView, search), places };
}

/** The paper's utility, with the gain that is likely to be seen and a fuller cost. See docs/strategies.md. */
export const adaptive: StrategyRule = {
  perceives: true,
  reviewAfterS: whileMapGrows,
  propose(scene) {
    const { mapView, viewFrom, places } = sightsOf(scene);
    const current = currentGoalCell(scene);
    const offers: Offer[] = [];
    const proposals = goalCells(scene, doubtfulFrontiers(scene), places).map((cell) => {
      const { map, search, headingRad } = viewFrom(cell);
      const searchGain = significant(search?.gainNats ?? 0, 4);
      const gainNats = significant(map.gainNats + searchGain, 4);
      const { candidate } = assess(scene, cell, { gainNats, likelyNats: map.likelyNats + searchGain, headingRad });
      if (candidate.pathM === null) return { cell, candidate };
      candidate.pathM = rounded(candidate.pathM, 2);

      const approachNats = mapView(approachCell(scene, cell)).likelyNats;
      const likelyGain = significant((1 - APPROACH_WEIGHT) * map.likelyNats + APPROACH_WEIGHT * approachNats, 4);
      const turnRad = rounded(turnToSetOffRad(scene, cell), 1);
      candidate.terms = {
        likelyGain,
        ...(search && { searchGain, unsearchedM2: rounded(search.unsearchedM2, 1) }),
        turnRad,
        ...(cell === current && { commitment: COMMITMENT }),
      };
      const pathM = Math.max(candidate.pathM, scene.request.settings.minPathM);
      const costM = pathM + GOAL_OVERHEAD_M + TURN_COST_M_PER_RAD * turnRad;
      const nats = (likelyGain + SEARCH_WEIGHT * searchGain) * (candidate.terms.commitment ?? 1);
      candidate.utility = significant(nats / costM, 5);
      offers.push({ candidate, nats, costM });
      return { cell, candidate };
    });
    excludeTooFar(scene, proposals);
    leaveScraps(scene, offers);
    return proposals;
  },
};
