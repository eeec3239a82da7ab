import { edgeDistanceM, rounded } from '../grid/geometry.ts';
import type { Proposal, Scene, StrategyRule } from './scene.ts';
import { isReached, type Terrain } from './terrain.ts';

/** A way across unmapped ground is taken to be this many times the straight line. */
export const UNMAPPED_DETOUR = 2;

/** Whether the robot is outside the boundaries, and the map shows it no way in. */
export function lacksWayIn({ canvas: { spans }, costs, fencedCosts }: Terrain): boolean {
  if (!fencedCosts) return false;
  for (let i = 0; i < spans.length; i += 2) {
    for (let cell = spans[i]; cell < spans[i + 1]; cell++) {
      if (fencedCosts[cell] >= 0 && isReached(costs[cell])) return false;
    }
  }
  return true;
}

/** The strategy's candidates outside the boundaries too, ranked by how short a way in they promise. */
export function proposeWayIn(scene: Scene, rule: StrategyRule): Proposal[] {
  const polygons = scene.request.zones.flatMap((zone) => (zone.kind === 'boundary' ? [zone.polygon] : []));
  const proposals = rule.propose({ ...scene, searched: null, terrain: { ...scene.terrain, fencedCosts: undefined } });
  for (const { candidate } of proposals) {
    if (candidate.pathM === null) continue;
    const boundaryM = rounded(Math.min(...polygons.map((polygon) => edgeDistanceM(polygon, candidate))), 2);
    candidate.terms = { boundaryM };
    candidate.utility = rounded(-candidate.pathM - UNMAPPED_DETOUR * boundaryM, 2);
  }
  return proposals;
}
