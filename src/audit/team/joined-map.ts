import type { Point } from '../../grid/geometry.ts';
import { type OccupancyGrid, toGrid, toWorld, UNKNOWN, unknownGrid } from '../../grid/grid.ts';
import { type KnownRuns, knownRuns } from '../../planner/known-runs.ts';

const EVEN_ODDS_PERCENT = 50;

/** A robot's map in the team's frame, and where its known cells are. */
export type Sheet = KnownRuns & { grid: OccupancyGrid };

export interface Box {
  left: number;
  bottom: number;
  right: number;
  top: number;
}

export function sheetOf(grid: OccupancyGrid): Sheet {
  return { ...knownRuns(grid), grid };
}

/** The box round all that is known, or null if nothing is. */
export function knownBox(sheets: readonly Sheet[]): Box | null {
  const box = { left: Infinity, bottom: Infinity, right: -Infinity, top: -Infinity };
  const include = ({ x, y }: Point) => {
    [box.left, box.right] = [Math.min(box.left, x), Math.max(box.right, x)];
    [box.bottom, box.top] = [Math.min(box.bottom, y), Math.max(box.top, y)];
  };
  for (const { grid, runs } of sheets) {
    for (let i = 0; i < runs.length; i += 2) {
      const [col, row] = [runs[i] % grid.width, Math.floor(runs[i] / grid.width)];
      include(toWorld(grid, col, row));
      include(toWorld(grid, col + runs[i + 1] - runs[i], row + 1));
    }
  }
  return box.left <= box.right ? box : null;
}

/** A wall wins, so that thin ones survive. Of two views of floor the surer wins, or a glimpse would smudge it. */
function outweighs(value: number, other: number): boolean {
  return value >= EVEN_ODDS_PERCENT || other >= EVEN_ODDS_PERCENT ? value > other : value < other;
}

/** Paints each known cell wherever it falls, if it `wins` over what is there. */
export function paint(target: OccupancyGrid, { grid, runs }: Sheet, wins = outweighs): void {
  const { width, height, cells } = target;
  const corner = toGrid(target, grid.origin);
  const scale = grid.resolutionM / target.resolutionM;
  const [cos, sin] = [scale * Math.cos(grid.origin.yaw), scale * Math.sin(grid.origin.yaw)];
  // Enough points in a cell that, however it is turned, none of the target's falls between them.
  const points = Math.ceil(Math.abs(cos) + Math.abs(sin) + 1e-6);
  for (let point = 0; point < points * points; point++) {
    const [across, up] = [((point % points) + 0.5) / points, (Math.floor(point / points) + 0.5) / points];
    for (let i = 0; i < runs.length; i += 2) {
      const [col, row] = [(runs[i] % grid.width) + across, Math.floor(runs[i] / grid.width) + up];
      let x = corner.x + col * cos - row * sin;
      let y = corner.y + col * sin + row * cos;
      for (let cell = runs[i], end = runs[i + 1]; cell < end; cell++, x += cos, y += sin) {
        if (x < 0 || y < 0 || x >= width || y >= height) continue;
        const at = (y | 0) * width + (x | 0);
        const value = grid.cells[cell];
        if (value !== UNKNOWN && (cells[at] === UNKNOWN || wins(value, cells[at]))) cells[at] = value;
      }
    }
  }
}

/** A blank map of `box` to paint them on, north up, in cells no finer than `resolutionM` or than any map's own. */
export function blankFor(sheets: readonly Sheet[], box: Box, resolutionM: number): OccupancyGrid {
  const sides = sheets.map(({ grid }) => grid.resolutionM);
  // A fine map beside a very coarse one must not have each coarse cell painted a thousand times.
  const finestM = Math.max(Math.min(...sides), Math.max(...sides) / 4);
  // Whole multiples of one size, from a fixed corner, keep the picture still as the maps grow.
  const sideM = finestM * Math.max(1, Math.ceil(resolutionM / finestM));
  const [col, row] = [Math.floor(box.left / sideM), Math.floor(box.bottom / sideM)];
  return unknownGrid({
    width: Math.max(1, Math.ceil(box.right / sideM) - col),
    height: Math.max(1, Math.ceil(box.top / sideM) - row),
    resolutionM: sideM,
    origin: { x: col * sideM, y: row * sideM, yaw: 0 },
  });
}

/** The free floor that any of the maps shows, counted once. */
export function joinedAreaM2(sheets: readonly Sheet[], freeBelowPercent: number): number {
  const isFree = (value: number) => value !== UNKNOWN && value < freeBelowPercent;
  let areaM2 = 0;
  for (const [index, { grid, runs }] of sheets.entries()) {
    const earlier = sheets.slice(0, index).map((sheet) => sheet.grid);
    for (let i = 0; i < runs.length; i += 2) {
      const [col, row] = [(runs[i] % grid.width) + 0.5, Math.floor(runs[i] / grid.width) + 0.5];
      const lines = earlier.map((other) => {
        const [from, next] = [col, col + 1].map((each) => toGrid(other, toWorld(grid, each, row)));
        return { other, from, dx: next.x - from.x, dy: next.y - from.y };
      });
      for (let step = 0; step < runs[i + 1] - runs[i]; step++) {
        if (!isFree(grid.cells[runs[i] + step])) continue;
        const counted = lines.some(({ other: { width, height, cells }, from, dx, dy }) => {
          const [x, y] = [from.x + step * dx, from.y + step * dy];
          return x >= 0 && y >= 0 && x < width && y < height && isFree(cells[(y | 0) * width + (x | 0)]);
        });
        if (!counted) areaM2 += grid.resolutionM * grid.resolutionM;
      }
    }
  }
  return areaM2;
}
