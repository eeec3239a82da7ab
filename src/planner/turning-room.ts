import { blankLayer } from './scratch.ts';
import { inZone, isReached, type Terrain } from './terrain.ts';
import type { PlannerSettings } from './types.ts';

/** A map can show a bay a little wider than it is. */
const TURN_MARGIN_M = 0.05;

/** Where a robot that is not round can turn on the spot. Ground that is not known to be free may hold a wall. */
export interface TurningRoom {
  canTurn(cell: number): boolean;
  /**
   * The nearest place to a target from which the robot could leave again. A target deep in a tight spot follows it,
   * so that it is recorded as out of reach. One with no such place in the sensor's range comes back alone.
   */
  placesFor(target: number): number[];
}

/** For each free cell within `reach` cells of ground that is not free, the square of its gap, in half cells. */
function measureGaps({ canvas, gradientCells }: Terrain, freeBelowPercent: number, reach: number): Int32Array {
  const { values, width } = canvas;
  const gaps = blankLayer('gaps', canvas);
  const limit = 4 * reach * reach;
  // Triples: a cell, and its columns and rows from the obstacle that it is measured to.
  const queue: number[] = [];
  const offer = (cell: number, cols: number, rows: number) => {
    if (values[cell] >= freeBelowPercent) return;
    const across = Math.max(0, 2 * Math.abs(cols) - 1);
    const up = Math.max(0, 2 * Math.abs(rows) - 1);
    const gap = across * across + up * up;
    if (gap > limit || (gaps[cell] >= 0 && gaps[cell] <= gap)) return;
    gaps[cell] = gap;
    queue.push(cell, cols, rows);
  };
  for (const cell of gradientCells) {
    if (values[cell - 1] >= freeBelowPercent) offer(cell, 1, 0);
    if (values[cell + 1] >= freeBelowPercent) offer(cell, -1, 0);
    if (values[cell - width] >= freeBelowPercent) offer(cell, 0, 1);
    if (values[cell + width] >= freeBelowPercent) offer(cell, 0, -1);
  }
  for (let i = 0; i < queue.length; i += 3) {
    const cell = queue[i];
    const cols = queue[i + 1];
    const rows = queue[i + 2];
    if (cols >= 0) offer(cell + 1, cols + 1, rows);
    if (cols <= 0) offer(cell - 1, cols - 1, rows);
    if (rows >= 0) offer(cell + width, cols, rows + 1);
    if (rows <= 0) offer(cell - width, cols, rows - 1);
  }
  return gaps;
}

export function turningRoom(terrain: Terrain, settings: PlannerSettings): TurningRoom | null {
  if (settings.turnRadiusM === undefined) return null;
  const { canvas, costs } = terrain;
  const { width, resolutionM } = canvas;
  const turn = (settings.turnRadiusM + TURN_MARGIN_M) / resolutionM;
  const slack = Math.round(settings.goalRadiusM / resolutionM);
  const gaps = measureGaps(terrain, settings.freeBelowPercent, turn + slack);
  const gapAt = (cell: number) => (gaps[cell] < 0 ? Number.POSITIVE_INFINITY : gaps[cell]);
  const canTurn = (cell: number) => gapAt(cell) >= 4 * turn * turn;
  const isPlace = (cell: number) => isReached(costs[cell]) && !inZone(terrain, cell) && canTurn(cell);
  const sides = [-width, -1, 1, width];
  const around = [...sides, -width - 1, -width + 1, width - 1, width + 1];

  /** The navigator stops anywhere in the goal's region, so the goal moves away from the walls if it can. */
  const roomiestNear = (start: number) => {
    let best = start;
    for (let step = 0, from = -1; step < slack && from !== best; step++) {
      from = best;
      for (const way of around) if (isPlace(from + way) && gapAt(from + way) > gapAt(best)) best = from + way;
    }
    return best;
  };

  const seenFor = blankLayer('turning-search', canvas);
  let searches = 0;
  const placesFor = (target: number) => {
    if (!isReached(costs[target]) || inZone(terrain, target)) return [target];
    seenFor[target] = ++searches;
    for (let ring = [target], steps = 0; ring.length > 0 && steps * resolutionM <= settings.sensor.rangeM; steps++) {
      const place = ring.find(isPlace);
      if (place !== undefined) return steps > 3 * turn ? [roomiestNear(place), target] : [roomiestNear(place)];
      const next: number[] = [];
      for (const cell of ring) {
        for (const side of sides) {
          if (seenFor[cell + side] === searches || !isReached(costs[cell + side])) continue;
          seenFor[cell + side] = searches;
          next.push(cell + side);
        }
      }
      ring = next;
    }
    return [target];
  };
  return { canTurn, placesFor };
}
