import { rounded } from '../grid/geometry.ts';
import { cellAt, cellCentre } from '../grid/grid.ts';
import { paintCanvas } from './canvas.ts';
import { WAS_CLEAR } from './confidence.ts';
import { footing } from './footing.ts';
import { costToMetres, pathCorners, spreadCosts, tracePath } from './paths.ts';
import { avoidance, type Scene } from './scene.ts';
import { scratch } from './scratch.ts';
import { isReached, surveyTerrain } from './terrain.ts';
import type { Candidate, KnownMap } from './types.ts';

/**
 * A door that closed, or someone standing in a corridor, stays on the map until the robot looks again. If frontiers
 * are cut off only by obstacles on ground that was once clear, this is the place from which to look.
 * It reuses the scene's memory, so it is the last thing that a decision does.
 */
export function recheckBlockage(
  { grid, looks }: KnownMap,
  { terrain, request }: Scene,
  candidates: readonly Candidate[],
): { candidate: Candidate; route: [number, number][] } | null {
  const cutOff = candidates.filter(({ excluded }) => excluded === 'unreachable').sort((a, b) => b.gain - a.gain);
  if (!looks || cutOff.length === 0) return null;
  const actual = new Int32Array(scratch('second-costs', terrain.costs.length * 4), 0, terrain.costs.length);
  actual.set(terrain.costs);
  const table = Uint8Array.from({ length: 2 * WAS_CLEAR * 256 }, (_, i) =>
    (i >> 8) & WAS_CLEAR && (i & 0xff) <= 100 ? 0 : i & 0xff,
  );
  const reopened = surveyTerrain(paintCanvas(grid, { looks, table }), request.settings, request.zones);
  const { canvas, costs } = reopened;
  spreadCosts(costs, canvas.width, footing(reopened, request.settings, request.pose));

  for (const target of cutOff) {
    const goal = cellAt(canvas, target);
    if (!isReached(costs[goal])) continue;
    const path = tracePath(costs, canvas.width, goal);
    const last = path.findLastIndex((cell) => isReached(actual[cell]));
    if (last < 0) continue;
    const { x, y } = cellCentre(canvas, path[last]);
    const ahead = cellCentre(canvas, path[Math.min(path.length - 1, last + 5)]);
    const excluded = avoidance(request.avoided, { x, y });
    if (excluded && excluded !== 'failed') continue;
    const candidate: Candidate = {
      x: rounded(x, 4),
      y: rounded(y, 4),
      yaw: rounded(Math.atan2(ahead.y - y, ahead.x - x), 2),
      gain: target.gain,
      pathM: costToMetres(actual[path[last]], canvas),
      utility: 0,
      terms: { blockedM: costToMetres(costs[goal] - costs[path[last]], canvas) ?? 0 },
      ...(excluded && { excluded }),
    };
    return { candidate, route: pathCorners(tracePath(actual, canvas.width, path[last]), canvas) };
  }
  return null;
}
