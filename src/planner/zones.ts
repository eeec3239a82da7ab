import type { Point } from '../grid/geometry.ts';
import { cellAt, type GridGeometry, geometryOf, type OccupancyGrid, toGrid, toWorld } from '../grid/grid.ts';
import type { MaskShape, Zone } from './types.ts';

type Polygon = readonly (readonly [number, number])[];

/** Where a polygon's edges cross the line at height `y`, in order. Between each pair lies its inside. */
function crossings(polygon: Polygon, y: number): number[] {
  const xs: number[] = [];
  polygon.forEach(([x1, y1], i) => {
    const [x2, y2] = polygon[(i + 1) % polygon.length];
    if (y1 <= y !== y2 <= y) xs.push(x1 + ((y - y1) / (y2 - y1)) * (x2 - x1));
  });
  return xs.sort((a, b) => a - b);
}

/** As in Nav2, only a mask's occupied cells forbid. */
export function maskShape(grid: OccupancyGrid): MaskShape {
  const runs = [0];
  for (const value of grid.cells) {
    if ((value === 100) !== (runs.length % 2 === 0)) runs.push(0);
    runs[runs.length - 1]++;
  }
  return { ...geometryOf(grid), runs };
}

const expandedMasks = new WeakMap<MaskShape, Uint8Array>();

function maskForbids(mask: MaskShape, point: Point): boolean {
  let cells = expandedMasks.get(mask);
  if (!cells) {
    cells = new Uint8Array(mask.width * mask.height);
    let start = 0;
    for (const [i, length] of mask.runs.entries()) {
      cells.fill(i % 2, start, start + length);
      start += length;
    }
    expandedMasks.set(mask, cells);
  }
  const cell = cellAt(mask, point);
  return cell >= 0 && cells[cell] === 1;
}

export function polygonHolds(polygon: Polygon, point: Point): boolean {
  return crossings(polygon, point.y).filter((x) => x <= point.x).length % 2 === 1;
}

/** Whether there are boundaries, and the point is in none of them. */
export function outsideBoundaries(zones: readonly Zone[], point: Point): boolean {
  const inside = zones.flatMap((zone) => (zone.kind === 'boundary' ? [polygonHolds(zone.polygon, point)] : []));
  return inside.length > 0 && !inside.includes(true);
}

export function withoutBoundaries(zones: readonly Zone[]): Zone[] {
  return zones.filter(({ kind }) => kind !== 'boundary');
}

export function zonesForbid(zones: readonly Zone[], point: Point): boolean {
  const keepsOut = (zone: Zone) =>
    zone.kind === 'mask'
      ? maskForbids(zone.mask, point)
      : zone.kind === 'keep-out' && polygonHolds(zone.polygon, point);
  return outsideBoundaries(zones, point) || zones.some(keepsOut);
}

/** Calls `visit` with each run of cells that the zones forbid. A keep-out zone thinner than a cell still forbids one. */
export function forbiddenRuns(
  zones: readonly Zone[],
  geometry: GridGeometry,
  visit: (run: { row: number; fromCol: number; toCol: number }) => void,
): void {
  if (zones.every(({ kind }) => kind === 'alpha')) return;
  const { width, height } = geometry;
  const polygonsOf = (kind: 'keep-out' | 'boundary') =>
    zones.flatMap((zone) => {
      if (zone.kind !== kind) return [];
      return [zone.polygon.map(([x, y]) => toGrid(geometry, { x, y })).map(({ x, y }) => [x, y] as const)];
    });
  const [boundaries, keepOuts] = [polygonsOf('boundary'), polygonsOf('keep-out')];
  const masks = zones.flatMap((zone) => (zone.kind === 'mask' ? [zone.mask] : []));
  const line = new Uint8Array(width);
  const paint = (mark: number, fromX: number, toX: number) => line.fill(mark, Math.max(0, fromX), Math.max(0, toX));
  for (let row = 0; row < height; row++) {
    line.fill(boundaries.length > 0 ? 1 : 0);
    for (const polygon of boundaries) {
      const xs = crossings(polygon, row + 0.5);
      for (let i = 0; i < xs.length; i += 2) paint(0, Math.round(xs[i]), Math.round(xs[i + 1]));
    }
    for (const polygon of keepOuts) {
      const xs = crossings(polygon, row + 0.5);
      for (let i = 0; i < xs.length; i += 2) paint(1, Math.floor(xs[i]), Math.ceil(xs[i + 1]));
      polygon.forEach(([x1, y1], i) => {
        const [x2, y2] = polygon[(i + 1) % polygon.length];
        if (Math.floor(y1) === row && Math.abs(y2 - y1) < 1)
          paint(1, Math.floor(Math.min(x1, x2)), Math.ceil(Math.max(x1, x2)));
      });
    }
    const [rowStart, rowNext] = [toWorld(geometry, 0.5, row + 0.5), toWorld(geometry, 1.5, row + 0.5)];
    for (const mask of masks) {
      for (let col = 0; col < width; col++) {
        const centre = {
          x: rowStart.x + col * (rowNext.x - rowStart.x),
          y: rowStart.y + col * (rowNext.y - rowStart.y),
        };
        if (maskForbids(mask, centre)) line[col] = 1;
      }
    }
    for (let fromCol = line.indexOf(1); fromCol >= 0; ) {
      const end = line.indexOf(0, fromCol);
      visit({ row, fromCol, toCol: end < 0 ? width : end });
      fromCol = end < 0 ? -1 : line.indexOf(1, end);
    }
  }
}
