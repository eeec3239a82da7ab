import type { Point } from '../grid/geometry.ts';
import { cellCentre, type OccupancyGrid } from '../grid/grid.ts';
import { bodyHalfWidths, dilateRun } from '../grid/kernel.ts';
import { reproject } from '../grid/reproject.ts';
import { paintCanvas } from '../planner/canvas.ts';
import { footing } from '../planner/footing.ts';
import { spreadCosts } from '../planner/paths.ts';
import { isReached, surveyTerrain, UNREACHED } from '../planner/terrain.ts';
import { type MissionSettings, plannerSettings } from '../settings/settings.ts';

/** A chosen start keeps this much further from walls than it must. */
const ELBOW_ROOM_M = 0.25;

function survey(world: OccupancyGrid, settings: MissionSettings, extraRadiusM = 0) {
  const rules = { ...plannerSettings(settings), robotRadiusM: settings.robot.radius + extraRadiusM };
  return { rules, terrain: surveyTerrain(paintCanvas(world, null), rules, []) };
}

/** 1 for each free cell of the world that the robot's body could sweep from `start`. */
export function sweepableCells(world: OccupancyGrid, start: Point, settings: MissionSettings): Uint8Array {
  const { rules, terrain } = survey(world, settings);
  const { canvas, costs } = terrain;
  spreadCosts(costs, canvas.width, footing(terrain, rules, start));
  const halfWidths = bodyHalfWidths(settings.robot.radius, world.resolutionM);
  const swept = new Uint8Array(costs.length);
  for (let cell = 0; cell < costs.length; cell++) {
    if (!isReached(costs[cell])) continue;
    const row = Math.floor(cell / canvas.width);
    const fromCol = cell - row * canvas.width;
    while (isReached(costs[cell])) cell++;
    dilateRun(canvas, halfWidths, { row, fromCol, toCol: cell - row * canvas.width }, (from, to) =>
      swept.fill(1, from, to),
    );
  }
  return reproject(swept, canvas, new Uint8Array(world.cells.length), world);
}

function largestRegion(costs: Int32Array, width: number): number[] {
  let largest: number[] = [];
  for (let first = costs.indexOf(UNREACHED); first >= 0; first = costs.indexOf(UNREACHED, first)) {
    const region = [first];
    costs[first] = 0;
    for (const cell of region) {
      for (const next of [cell - width, cell - 1, cell + 1, cell + width]) {
        if (costs[next] !== UNREACHED) continue;
        costs[next] = 0;
        region.push(next);
      }
    }
    if (region.length > largest.length) largest = region;
  }
  return largest;
}

/** The point nearest the middle of the world's largest open region; null if the robot fits nowhere. */
export function roomiestStart(world: OccupancyGrid, settings: MissionSettings): Point | null {
  for (const extraRadiusM of [ELBOW_ROOM_M, 0]) {
    const { canvas, costs } = survey(world, settings, extraRadiusM).terrain;
    const { width } = canvas;
    const region = largestRegion(costs, width);
    if (region.length === 0) continue;
    const midCol = region.reduce((sum, cell) => sum + (cell % width), 0) / region.length;
    const midRow = region.reduce((sum, cell) => sum + Math.floor(cell / width), 0) / region.length;
    const gap = (cell: number) => Math.abs((cell % width) - midCol) + Math.abs(Math.floor(cell / width) - midRow);
    return cellCentre(
      canvas,
      region.reduce((best, cell) => (gap(cell) < gap(best) ? cell : best)),
    );
  }
  return null;
}
