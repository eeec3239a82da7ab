import { bearingRad, type Point, type Pose, rounded, wrapRad } from '../grid/geometry.ts';
import { type OccupancyGrid, toGrid, toWorld } from '../grid/grid.ts';
import type { PlannerSettings } from './types.ts';

/** A wall's direction is taken over this much of it. */
const WALL_SPAN_M = 1;
const MAX_STAND_OFF_M = 3;
/** Turned this far from the wall's direction, a narrow sensor takes in the wall from beside the robot onwards. */
const LOOK_IN_RAD = Math.PI / 3;

export type Ground = 'free' | 'occupied' | 'unknown';

/** Reads a map by place, in metres. */
export class GroundReader {
  constructor(
    readonly grid: OccupancyGrid,
    readonly settings: PlannerSettings,
  ) {}

  atCell(col: number, row: number): Ground {
    const { width, height, cells } = this.grid;
    const value = col < 0 || row < 0 || col >= width || row >= height ? -1 : cells[row * width + col];
    if (value > this.settings.occupiedAbovePercent) return 'occupied';
    return value >= 0 && value < this.settings.freeBelowPercent ? 'free' : 'unknown';
  }

  /** The mean place of the cells of one kind within `radiusM` of a point; null if there are none. */
  centreOf(kind: Ground, around: Point, radiusM: number): Point | null {
    const at = toGrid(this.grid, around);
    const [col, row, reach] = [Math.floor(at.x), Math.floor(at.y), Math.ceil(radiusM / this.grid.resolutionM)];
    let [count, sumX, sumY] = [0, 0, 0];
    for (let dy = -reach; dy <= reach; dy++) {
      for (let dx = -reach; dx <= reach; dx++) {
        if (dx * dx + dy * dy > reach * reach || this.atCell(col + dx, row + dy) !== kind) continue;
        count++;
        sumX += dx;
        sumY += dy;
      }
    }
    return count > 0 ? toWorld(this.grid, col + 0.5 + sumX / count, row + 0.5 + sumY / count) : null;
  }
}

/** Where a mapped wall runs into unknown space: its direction there, and the side that its floor is on. */
interface WallEnd {
  at: Point;
  along: Point;
  out: Point;
}

const moved = (from: Point, way: Point, metres: number) => ({ x: from.x + way.x * metres, y: from.y + way.y * metres });

function wallEndAt(ground: GroundReader, at: Point): WallEnd | null {
  const [wall, floor] = [ground.centreOf('occupied', at, WALL_SPAN_M), ground.centreOf('free', at, WALL_SPAN_M)];
  if (!wall || !floor) return null;
  const [dx, dy] = [at.x - wall.x, at.y - wall.y];
  const offCentreM = Math.sqrt(dx * dx + dy * dy);
  // In the middle of a wall as much of it lies either way.
  if (offCentreM < WALL_SPAN_M / 3) return null;
  const along = { x: dx / offCentreM, y: dy / offCentreM };
  const side = Math.sign((floor.y - at.y) * along.x - (floor.x - at.x) * along.y) || 1;
  const isOpen = ground.centreOf('unknown', moved(at, along, WALL_SPAN_M / 2), 0) !== null;
  return isOpen ? { at, along, out: { x: -side * along.y, y: side * along.x } } : null;
}

function wallEnds(ground: GroundReader): WallEnd[] {
  const { grid } = ground;
  const ends: WallEnd[] = [];
  grid.cells.forEach((value, cell) => {
    if (value <= ground.settings.occupiedAbovePercent) return;
    const [col, row] = [cell % grid.width, Math.floor(cell / grid.width)];
    // Only the last cell or two of a wall have so few occupied cells round them.
    let around = 0;
    for (let i = 0; i < 9; i++)
      around += Number(ground.atCell(col + (i % 3) - 1, row + Math.floor(i / 3) - 1) === 'occupied');
    const end = around <= 4 && wallEndAt(ground, toWorld(grid, col + 0.5, row + 0.5));
    const isNew = end && !ends.some(({ at }) => Math.abs(at.x - end.at.x) + Math.abs(at.y - end.at.y) < WALL_SPAN_M);
    if (isNew) ends.push(end);
  });
  return ends;
}

function pose(at: Point, yaw: number): Pose {
  return { x: rounded(at.x, 2), y: rounded(at.y, 2), yaw: rounded(wrapRad(yaw), 2) };
}

/**
 * For each wall that runs into unknown space, the places from which to see more of it, best first: beside its end, and
 * then past it, looking back in case it turns away. They may be on unknown ground, but no known obstacle is in the way.
 */
export function wallViews(ground: GroundReader): Pose[][] {
  const { sensor, robotRadiusM, turnRadiusM = robotRadiusM } = ground.settings;
  const clearM = turnRadiusM + 0.1;
  const isClear = (point: Point) => ground.centreOf('occupied', point, clearM) === null;
  return wallEnds(ground).flatMap(({ at, along, out }) => {
    let offM = 0;
    const furthestM = Math.max(2 * clearM, Math.min(MAX_STAND_OFF_M, 0.75 * sensor.rangeM));
    for (let tryM = 2 * clearM; tryM <= furthestM && isClear(moved(at, out, tryM)); tryM += clearM / 2) offM = tryM;
    if (offM === 0) return [];
    const beside = moved(at, out, offM);
    const past = moved(beside, along, offM);
    const inwards = Math.sign(along.x * -out.y - along.y * -out.x) * LOOK_IN_RAD;
    const views = [pose(beside, Math.atan2(along.y, along.x) + inwards)];
    return [isClear(past) ? [...views, pose(past, bearingRad(past, moved(at, out, -offM / 2)))] : views];
  });
}
