import { distanceM, type Point } from '../grid/geometry.ts';
import { cellAt, type OccupancyGrid } from '../grid/grid.ts';
import type { SimRadio } from '../settings/sim-settings.ts';
import { FloorWalker } from './floor-walker.ts';
import type { World } from './world.ts';

// A radio reaches along the floor, since rock stops it and tunnels carry it. A range of 0 is no radio.

/** A pair is measured this far beyond the range, and again only once it may have crossed it, or has moved the least. */
const BEYOND_RANGE_M = 30;
const LEAST_MOVE_M = 2;

/** Tells whether a point is within range of the base. */
export function radioReach(
  { grid, start }: World,
  { range, at }: Pick<SimRadio, 'range' | 'at'>,
): (point: Point) => boolean {
  const reached = new Uint8Array(grid.cells.length);
  new FloorWalker(grid).walk(at ? { x: at[0], y: at[1] } : start, range, (cell) => {
    reached[cell] = Number(range > 0);
    return false;
  });
  return (point) => reached[cellAt(grid, point)] === 1;
}

/** Makes, for each pair of moving robots, what tells whether the two are within `rangeM` of each other. */
export function pairReach(world: OccupancyGrid, rangeM: number): () => (a: Point, b: Point) => boolean {
  const walker = new FloorWalker(world);
  return () => {
    let last: { a: Point; b: Point; apartM: number } | null = null;
    return (a, b) => {
      if (distanceM(a, b) >= rangeM) return false;
      const movedM = last ? distanceM(a, last.a) + distanceM(b, last.b) : 0;
      if (last && movedM < Math.max(LEAST_MOVE_M, Math.abs(last.apartM - rangeM))) return last.apartM <= rangeM;
      const target = cellAt(world, b);
      let apartM = rangeM + BEYOND_RANGE_M;
      walker.walk(a, apartM, (cell, walkedM) => {
        if (cell === target) apartM = walkedM;
        return cell === target;
      });
      last = { a, b, apartM };
      return apartM <= rangeM;
    };
  };
}
