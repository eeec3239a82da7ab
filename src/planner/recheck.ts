import { bearingRad, type Point, rounded } from '../grid/geometry.ts';
import { cellCentre } from '../grid/grid.ts';
import { paintCanvas } from './canvas.ts';
import { WAS_CLEAR } from './confidence.ts';
import { footing } from './footing.ts';
import { costToMetres, pathCorners, spreadCosts, tracePath } from './paths.ts';
import { avoidance, goalPoint, type Scene } from './scene.ts';
import { copyCosts, isReached, surveyTerrain } from './terrain.ts';
import type { Candidate, KnownMap, Zone } from './types.ts';

/** A perception table under which every cell that was once clear is free. */
const ONCE_CLEAR_IS_FREE = new Uint8Array(2 * WAS_CLEAR * 256).map((_, i) =>
  (i >> 8) & WAS_CLEAR && (i & 0xff) <= 100 ? 0 : i,
);

export interface Recheck {
  candidate: Candidate;
  route: [number, number][];
}

/**
 * A door that closed, or someone standing in a corridor, stays on the map until the robot looks again. For the first
 * target that is cut off only by obstacles on ground that was once clear, this is the place from which to look.
 * It reuses the scene's memory, so it is the last thing that a decision does.
 */
export function recheckBlockage(
  { grid, looks }: KnownMap,
  { terrain, room, request }: Scene,
  zones: readonly Zone[],
  targets: readonly (Point & { gain: number })[],
): Recheck | null {
  if (!looks || targets.length === 0) return null;
  const { settings } = request;
  const actual = copyCosts(terrain, 'second-costs', 'searched');
  const reopened = surveyTerrain(paintCanvas(grid, { looks, table: ONCE_CLEAR_IS_FREE }), settings, zones);
  const { canvas, costs } = reopened;
  spreadCosts(costs, canvas.width, footing(reopened, settings, request.pose));

  let waiting: Recheck | null = null;
  for (const target of targets) {
    const goal = footing(reopened, settings, target).find(({ cell }) => isReached(costs[cell]))?.cell;
    const path = goal === undefined ? [] : tracePath(costs, canvas.width, goal);
    const last = path.findLastIndex((cell) => isReached(actual[cell]) && (room?.canTurn(cell) ?? true));
    if (last < 0 || (room && isReached(actual[path[path.length - 1]]))) continue;
    const at = goalPoint(canvas, path[last]);
    const excluded = avoidance(
      request.avoided.filter(({ why }) => why !== 'visited'),
      at,
    );
    if (excluded && excluded !== 'failed') continue;
    const candidate: Candidate = {
      ...at,
      yaw: rounded(bearingRad(at, cellCentre(canvas, path[Math.min(path.length - 1, last + 5)])), 2),
      gain: target.gain,
      pathM: costToMetres(actual[path[last]], canvas),
      utility: 0,
      terms: { blockedM: costToMetres(costs[path[path.length - 1]] - costs[path[last]], canvas) ?? 0 },
    };
    if (!excluded) return { candidate, route: pathCorners(tracePath(actual, canvas.width, path[last]), canvas) };
    waiting ??= { candidate: { ...candidate, excluded }, route: [] };
  }
  return waiting;
}
