import { type Point, type Pose, rounded } from '../grid/geometry.ts';
import { cellAt, type OccupancyGrid, toGrid, toWorld } from '../grid/grid.ts';
import { readMapFile } from '../grid/map-file.ts';
import { clearancesOf } from '../grid/outline.ts';
import { Random } from '../grid/random.ts';
import { reproject } from '../grid/reproject.ts';
import { InputError } from '../input/errors.ts';
import { forbiddenRuns } from '../planner/zones.ts';
import type { MissionSettings } from '../settings/settings.ts';
import { misplacedArtifacts } from './artifacts.ts';
import { roomiestStart } from './floor.ts';
import { gridPose, Hull } from './hull.ts';
import { cave, tunnel } from './worlds/passages.ts';
import { urban } from './worlds/urban.ts';

export const SOLID = 100;
/** Wide enough for a mapper to draw the border as a wall. */
const BORDER_CELLS = 2;
const MAX_REACH_M = 10;
const GENERATORS = { urban, tunnel, cave };

/** The ground truth. Its cells are 0 or `SOLID`, and its border is solid. */
export interface World {
  grid: OccupancyGrid;
  start: Pose;
  warnings: string[];
}

/** Any grid as a world: what is not clearly free is solid. */
export function solidify(source: OccupancyGrid): OccupancyGrid {
  const [width, height] = [source.width + 2 * BORDER_CELLS, source.height + 2 * BORDER_CELLS];
  const origin = { ...toWorld(source, -BORDER_CELLS, -BORDER_CELLS), yaw: source.origin.yaw };
  const geometry = { width, height, resolutionM: source.resolutionM, origin };
  const cells = reproject(source.cells, source, new Int8Array(width * height).fill(SOLID), geometry);
  for (let cell = 0; cell < cells.length; cell++) cells[cell] = cells[cell] >= 0 && cells[cell] < 50 ? 0 : SOLID;
  return { ...geometry, cells };
}

function faultOf(grid: OccupancyGrid, start: Pose, { robot }: MissionSettings): string | null {
  const cell = cellAt(grid, start);
  if (cell < 0) return 'off the map';
  if (grid.cells[cell] !== 0) return 'in a wall or on unknown ground, which the simulator takes as solid';
  const overlaps = robot.footprint && new Hull(robot.footprint, grid, 0).overlapsAt(gridPose(grid, start));
  return overlaps ? 'so near a wall that robot.footprint overlaps it' : null;
}

export function checkStart(grid: OccupancyGrid, start: Pose, name: string, settings: MissionSettings): void {
  const cause = faultOf(grid, start, settings);
  if (!cause) return;
  const open = roomiestStart(grid, settings);
  const advice = open ? ` Try [${rounded(open.x, 2)}, ${rounded(open.y, 2)}], or leave sim.start out.` : '';
  throw new InputError(`${name}: sim.start [${start.x}, ${start.y}] is ${cause}.${advice}`);
}

export function loadWorld(settings: MissionSettings): World {
  const { sim } = settings;
  if (!sim) throw new InputError('the mission has no "sim" section');
  if (clearancesOf(settings.robot).turnM > MAX_REACH_M)
    throw new InputError(`robot.footprint reaches over ${MAX_REACH_M} m from its centre; its corners are in metres`);
  const name = sim.map ?? `the ${sim.world} world`;
  const source = sim.map
    ? { ...readMapFile(sim.map), start: null }
    : { ...GENERATORS[sim.world ?? 'urban'](new Random(sim.worldSeed ?? settings.seed)), warnings: [] };
  const grid = solidify(source.grid);
  const start = sim.start ? { x: sim.start[0], y: sim.start[1] } : (source.start ?? roomiestStart(grid, settings));
  if (!start) {
    const radiusM = rounded(clearancesOf(settings.robot).turnM, 2);
    throw new InputError(`${name} has no free ground wide enough for a robot of radius ${radiusM} m`);
  }
  const pose = { ...start, yaw: sim.start?.[2] ?? 0 };
  checkStart(grid, pose, name, settings);
  const [x, y] = sim.radio?.at ?? [pose.x, pose.y];
  if (grid.cells[cellAt(grid, { x, y })] !== 0)
    throw new InputError(`${name}: sim.radio.at [${x}, ${y}] is not on the floor`);
  return { grid, start: pose, warnings: [...source.warnings, ...misplacedArtifacts(grid, settings)] };
}

/** The solid cell nearest to a point, if any lies within `reachM`, and the gap to its edge. */
export function nearestSolid(grid: OccupancyGrid, point: Point, reachM: number): { cell: number; gapM: number } {
  const { x, y } = toGrid(grid, point);
  const reach = reachM / grid.resolutionM;
  let [cell, least] = [-1, reach * reach];
  for (let row = Math.max(0, Math.floor(y - reach)); row <= Math.min(grid.height - 1, y + reach); row++) {
    const dy = Math.max(row - y, y - row - 1, 0);
    for (let col = Math.max(0, Math.floor(x - reach)); col <= Math.min(grid.width - 1, x + reach); col++) {
      if (grid.cells[row * grid.width + col] === 0) continue;
      const dx = Math.max(col - x, x - col - 1, 0);
      if (dx * dx + dy * dy < least) [cell, least] = [row * grid.width + col, dx * dx + dy * dy];
    }
  }
  return { cell, gapM: cell < 0 ? reachM : Math.sqrt(least) * grid.resolutionM };
}

export function freeCellsIn(grid: OccupancyGrid, polygon: [number, number][]): number[] {
  const cells: number[] = [];
  forbiddenRuns([{ id: '', kind: 'keep-out', polygon }], grid, ({ row, fromCol, toCol }) => {
    for (let cell = row * grid.width + fromCol; cell < row * grid.width + toCol; cell++) {
      if (grid.cells[cell] === 0) cells.push(cell);
    }
  });
  return cells;
}
