import { edgeDistanceM } from './geometry.ts';

/** A robot's outline: corners in its own frame, x forwards and y to the left. It turns about (0, 0). */
export type Outline = readonly (readonly [number, number])[];

/** How far the furthest corner is: the room that the robot needs to turn on the spot. */
export function circumscribedRadiusM(outline: Outline): number {
  return Math.sqrt(Math.max(...outline.map(([x, y]) => x * x + y * y)));
}

/** How near the nearest edge is: an obstacle closer than this touches the robot whichever way it faces. */
export function inscribedRadiusM(outline: Outline): number {
  return edgeDistanceM(outline, { x: 0, y: 0 });
}

/** How far the wider side stands out: the clearance that the robot needs to drive straight ahead. */
export function halfWidthM(outline: Outline): number {
  return Math.max(...outline.map(([, y]) => Math.abs(y)));
}

/** The clearances of a mission's `robot`, round or not: to pass an obstacle, and to turn beside one. */
export function clearancesOf(robot: { radius: number; footprint?: Outline }): { passM: number; turnM: number } {
  const { radius, footprint } = robot;
  return footprint
    ? { passM: halfWidthM(footprint), turnM: circumscribedRadiusM(footprint) }
    : { passM: radius, turnM: radius };
}
