import { rounded, significant } from '../../grid/geometry.ts';
import { fruitlessVisits } from '../fruitless.ts';
import { metresToCost, tracePath } from '../paths.ts';
import { goalPoint, type Scene, unknownAreaNats } from '../scene.ts';
import { searchPlaces } from '../search-places.ts';
import { blocksSearchedByTeam } from '../team/searched.ts';
import { blockViewer } from '../views/block-view.ts';
import { sumBlocks } from '../views/blocks.ts';
import { searchSight } from '../views/camera-view.ts';
import { layeredViewer } from '../views/layered-view.ts';
import type { View } from '../views/view.ts';

/** A sliver looks wide open to a robot that stands on it, and narrow from a step before. */
const APPROACH_M = 1;
const APPROACH_WEIGHT = 0.6;
/** Most doubt about mapped ground is settled in passing, so only this share of it calls for a trip. */
const DOUBT_SHARE = 0.25;
/** Searching is slow beside mapping, so at its plain worth even the lowest α would hurry on. */
const SEARCH_WEIGHT = 4;
/** Added to that for a look that leaves nothing unsearched around it, since it saves coming back. */
const FINISHING_WEIGHT = 240;
/** Of a scrap's likely gain and of its whole gain, the shares that turn out to be floor. */
const LIKELY_YIELD = 0.2;
const WHOLE_YIELD = 0.1;

/** What a place is expected to show, once it is known to be reachable. */
export interface Prospect {
  /** The utility's numerator. */
  nats: number;
  /** What would be lost by never going. */
  yieldNats: number;
  terms: Record<string, number>;
}

/**
 * The gain of both layers, as `adaptive` reckons it. `places` are those on unsearched floor that are worth a look, for
 * a trip that costs `overheadM` besides its path. Gain may be asked for at those, and at `goals`.
 */
export function gainsOf(scene: Scene, goals: readonly number[], overheadM: number, current: number | null) {
  const { sight, searched, terrain } = scene;
  const { settings, canvas } = sight;
  const blocks = sumBlocks(sight, settings.search ? undefined : { cells: goals, withinM: 2 * APPROACH_M });
  const mapView = blockViewer(sight, blocks);
  const search = settings.search && searched ? searchSight(sight, blocks, settings.search, searched) : null;
  search?.forget(blocksSearchedByTeam(scene, blocks));
  const leastNats = unknownAreaNats(scene, settings.minGainM2) / SEARCH_WEIGHT;
  const places = search ? searchPlaces(scene, blocks, search, { leastNats, overheadM }) : [];
  const viewFrom = layeredViewer(sight, mapView, search);
  const worthOf = ({ likelyNats, doubtNats = 0 }: View) => likelyNats - (1 - DOUBT_SHARE) * doubtNats;

  const at = (cell: number): { view: View; prospect(): Prospect } => {
    const { map, search: camera, headingRad } = viewFrom(cell);
    const searchGain = significant(camera?.gainNats ?? 0, 4);
    const prospect = (): Prospect => {
      const [approach] = tracePath(
        terrain.costs,
        canvas.width,
        cell,
        terrain.costs[cell] - metresToCost(APPROACH_M, canvas),
      );
      const visits = fruitlessVisits(scene, goalPoint(canvas, cell));
      const likelyNats = (1 - APPROACH_WEIGHT) * worthOf(map) + APPROACH_WEIGHT * worthOf(mapView(approach));
      const likelyGain = significant(likelyNats / (1 + visits), 4);
      const yieldNats = LIKELY_YIELD * likelyGain + (WHOLE_YIELD * map.gainNats) / (1 + visits);
      const terms = { likelyGain, ...(visits > 0 && { visits }) };
      if (!search || !camera) return { nats: likelyGain, yieldNats, terms };

      const finishes = cell === current || places.includes(cell) ? search.finishingAt(cell) : 0;
      const searchWeight = rounded(SEARCH_WEIGHT + FINISHING_WEIGHT * finishes * finishes, 1);
      return {
        nats: likelyGain + searchWeight * searchGain,
        yieldNats: yieldNats + SEARCH_WEIGHT * searchGain,
        terms: { ...terms, searchGain, searchWeight, unsearchedM2: rounded(camera.unsearchedM2, 1) },
      };
    };
    const gainNats = significant(map.gainNats + searchGain, 4);
    return { view: { gainNats, likelyNats: map.likelyNats + SEARCH_WEIGHT * searchGain, headingRad }, prospect };
  };
  return { places, at };
}
