import { edgeDistanceM, rounded } from '../grid/geometry.ts';
import type { Proposal, Scene, StrategyRule } from './scene.ts';
import { isReached } from './terrain.ts';
import { turningRoom } from './turning-room.ts';

/** A way across unmapped ground is taken to be this many times the straight line. */
export const UNMAPPED_DETOUR = 2;

/** Whether the robot is outside the boundaries, and the map shows it no way to a place inside where it could stop. */
export function lacksWayIn({ terrain: { canvas, costs, fencedCosts }, room }: Scene): boolean {
  if (!fencedCosts) return false;
  const { spans } = canvas;
  for (let i = 0; i < spans.length; i += 2) {
    for (let cell = spans[i]; cell < spans[i + 1]; cell++) {
      if (fencedCosts[cell] >= 0 && isReached(costs[cell]) && (room?.canTurn(cell) ?? true)) return false;
    }
  }
  return true;
}

/** The strategy's candidates outside the boundaries too, ranked by how short a way in they promise. */
export function proposeWayIn(scene: Scene, rule: StrategyRule): Proposal[] {
  const polygons = scene.request.zones.flatMap((zone) => (zone.kind === 'boundary' ? [zone.polygon] : []));
  const terrain = { ...scene.terrain, fencedCosts: undefined };
  const room = turningRoom(terrain, scene.request.settings);
  const proposals = rule.propose({ ...scene, terrain, room, searched: null });
  for (const { candidate } of proposals) {
    if (candidate.pathM === null) continue;
    const boundaryM = rounded(Math.min(...polygons.map((polygon) => edgeDistanceM(polygon, candidate))), 2);
    candidate.terms = { boundaryM };
    candidate.utility = rounded(-candidate.pathM - UNMAPPED_DETOUR * boundaryM, 2);
  }
  return proposals;
}
