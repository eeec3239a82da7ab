import type { Point } from '../grid/geometry.ts';
import { footing } from './footing.ts';
import { costToMetres, pathCorners, tracePath } from './paths.ts';
import { isReached, type Terrain } from './terrain.ts';
import type { PlannerSettings, Route } from './types.ts';

/** The shortest way from where the terrain was searched to the standing room at `target`; null if there is none. */
export function routeTo(
  terrain: Terrain,
  settings: PlannerSettings,
  target: Point,
): { pathM: number; route: Route } | null {
  const { canvas, costs } = terrain;
  const [nearest] = footing(terrain, settings, target)
    .filter(({ cell }) => isReached(costs[cell]))
    .map(({ cell, cost }) => ({ cell, cost: cost + costs[cell] }))
    .sort((a, b) => a.cost - b.cost);
  const pathM = nearest ? costToMetres(nearest.cost, canvas) : null;
  return pathM === null ? null : { pathM, route: pathCorners(tracePath(costs, canvas.width, nearest.cell), canvas) };
}

/** A route is planned again before the robot has driven this far along it, so more of it would only fill the journal. */
const LEAD_M = 12;

/** The first corners of a route. */
export function leadOf(route: Route): Route {
  let lengthM = 0;
  const last = route.findIndex(([x, y], i) => {
    if (i > 0) lengthM += Math.abs(x - route[i - 1][0]) + Math.abs(y - route[i - 1][1]);
    return lengthM > LEAD_M * Math.SQRT2;
  });
  return last < 0 ? route : route.slice(0, last + 1);
}
