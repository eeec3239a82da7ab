import { distanceM, type Point } from '../../grid/geometry.ts';
import type { Route } from '../../planner/types.ts';

/** A way as it was last planned. */
export interface Way {
  pathM: number;
  /** Its first metres. */
  route: Route;
  /** The odometer when it was planned. */
  atDistanceM: number;
}

/** What is left of a way: back to the nearest point of its route that the robot can have got to, and on from there. */
export function remainingM({ pathM, route, atDistanceM }: Way, at: Point, odometerM: number): number {
  const drivenM = odometerM - atDistanceM;
  let nearest = { offM: drivenM, alongM: 0 };
  let startM = 0;
  for (let i = 0; i < route.length && startM <= drivenM; i++) {
    const [[x, y], [toX, toY]] = [route[i], route[i + 1] ?? route[i]];
    const lengthM = distanceM({ x, y }, { x: toX, y: toY });
    const [alongX, alongY] = lengthM > 0 ? [(toX - x) / lengthM, (toY - y) / lengthM] : [0, 0];
    const ontoM = Math.min(lengthM, Math.max(0, (at.x - x) * alongX + (at.y - y) * alongY));
    const offM = distanceM(at, { x: x + ontoM * alongX, y: y + ontoM * alongY });
    if (offM < nearest.offM) nearest = { offM, alongM: startM + ontoM };
    startM += lengthM;
  }
  return Math.max(0, pathM - nearest.alongM) + nearest.offM;
}
