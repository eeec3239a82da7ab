import type { Point } from '../grid/geometry.ts';
import { toGrid } from '../grid/grid.ts';
import { RIM_BYTE } from './canvas.ts';
import { type Seed, STRAIGHT_COST } from './paths.ts';
import { scratch } from './scratch.ts';
import type { Terrain } from './terrain.ts';
import type { PlannerSettings } from './types.ts';

/** Past the nearest standing room, look this much further, in case the nearest is a speck that leads nowhere. */
const EXTRA_REACH_M = 0.3;

/**
 * Where a search from `point` starts: its own cell if the robot fits there. A robot that is against a wall, on unknown
 * ground, in a zone or off the map starts from the standing room nearest to it that is not behind a wall.
 */
export function footing({ canvas, costs }: Terrain, settings: PlannerSettings, point: Point): Seed[] {
  const { width, height, values } = canvas;
  const at = toGrid(canvas, point);
  const clamp = (value: number, size: number) => Math.min(size - 2, Math.max(1, Math.floor(value)));
  const start = clamp(at.y, height) * width + clamp(at.x, width);
  if (costs[start] >= 0) return [{ cell: start, cost: 0 }];

  const isOccupied = (cell: number) => values[cell] > settings.occupiedAbovePercent && values[cell] <= 100;
  const seen = new Uint8Array(scratch('footing', values.length), 0, values.length).fill(0);
  const seeds: Seed[] = [];
  let ringsLeft = Math.ceil(EXTRA_REACH_M / canvas.resolutionM);
  seen[start] = 1;
  for (let ring = [start]; ring.length > 0 && ringsLeft > 0; ringsLeft -= Math.min(1, seeds.length)) {
    const next: number[] = [];
    for (const cell of ring) {
      for (const neighbour of [cell - width, cell - 1, cell + 1, cell + width]) {
        if (seen[neighbour] || values[neighbour] === RIM_BYTE || (isOccupied(neighbour) && !isOccupied(cell))) continue;
        seen[neighbour] = 1;
        if (costs[neighbour] < 0) {
          next.push(neighbour);
          continue;
        }
        const dx = (neighbour % width) + 0.5 - at.x;
        const dy = Math.floor(neighbour / width) + 0.5 - at.y;
        seeds.push({ cell: neighbour, cost: Math.min(1e9, Math.round(Math.sqrt(dx * dx + dy * dy) * STRAIGHT_COST)) });
      }
    }
    ring = next;
  }
  return seeds;
}
