import { distanceM, type Point } from '../grid/geometry.ts';
import { cellAt } from '../grid/grid.ts';
import type { Scene } from './scene.ts';

const NEAR_M = 1.5;

function isInSight({ sight: { canvas, settings } }: Scene, from: Point, to: Point): boolean {
  const steps = Math.ceil((2 * distanceM(from, to)) / canvas.resolutionM);
  for (let step = 1; step < steps; step++) {
    const along = step / steps;
    const cell = cellAt(canvas, { x: from.x + (to.x - from.x) * along, y: from.y + (to.y - from.y) * along });
    if (cell < 0 || canvas.values[cell] >= settings.freeBelowPercent) return false;
  }
  return true;
}

/**
 * How many goals the robot has stood at, close to a frontier and in sight of it, without clearing it. What lies behind
 * such a frontier is more likely the inside of a cupboard or a wall than floor.
 */
export function fruitlessVisits(scene: Scene, frontier: Point): number {
  return scene.request.avoided.filter(
    (place) => place.why === 'visited' && distanceM(place, frontier) <= NEAR_M && isInSight(scene, place, frontier),
  ).length;
}
