import { outOfFrame } from '../../grid/frame.ts';
import { type Point, type Pose, rounded } from '../../grid/geometry.ts';
import type { OccupancyGrid } from '../../grid/grid.ts';

/** The pose of a robot's map in its team's frame. */
export type Frame = Pose;

/** The same thing, with its place, and its heading if it has one, in the team's frame. */
export function placed<Thing extends Point>(frame: Frame, thing: Thing): Thing {
  const moved = outOfFrame(frame, thing);
  return { ...moved, x: rounded(moved.x, 3), y: rounded(moved.y, 3) };
}

/** The cells are shared. */
export function placedMap(frame: Frame, grid: OccupancyGrid): OccupancyGrid {
  return { ...grid, origin: outOfFrame(frame, grid.origin) };
}

export function placedPolygon(frame: Frame, polygon: readonly (readonly [number, number])[]): [number, number][] {
  return polygon.map(([x, y]) => placed(frame, { x, y })).map(({ x, y }) => [x, y]);
}
