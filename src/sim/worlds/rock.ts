import type { Point } from '../../grid/geometry.ts';
import type { OccupancyGrid } from '../../grid/grid.ts';

const RESOLUTION_M = 0.1;

/** In metres, from its lower-left corner. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Course {
  grid: OccupancyGrid;
  start: Point;
}

/** Solid ground to dig a course out of. */
export class Rock {
  readonly grid: OccupancyGrid;

  constructor(widthM: number, heightM: number) {
    const [width, height] = [Math.round(widthM / RESOLUTION_M), Math.round(heightM / RESOLUTION_M)];
    const cells = new Int8Array(width * height).fill(100);
    this.grid = { width, height, resolutionM: RESOLUTION_M, origin: { x: 0, y: 0, yaw: 0 }, cells };
  }

  private eachCell(box: Box, visit: (cell: number, x: number, y: number) => void): void {
    const { width, height } = this.grid;
    const index = (metres: number, size: number) => Math.min(size - 1, Math.max(1, Math.round(metres / RESOLUTION_M)));
    for (let row = index(box.y, height); row < index(box.y + box.height, height); row++) {
      for (let col = index(box.x, width); col < index(box.x + box.width, width); col++) {
        visit(row * width + col, (col + 0.5) * RESOLUTION_M, (row + 0.5) * RESOLUTION_M);
      }
    }
  }

  box(box: Box, value: 0 | 100 = 0): void {
    this.eachCell(box, (cell) => {
      this.grid.cells[cell] = value;
    });
  }

  disc({ x, y }: Point, radiusM: number, value: 0 | 100 = 0): void {
    this.eachCell({ x: x - radiusM, y: y - radiusM, width: 2 * radiusM, height: 2 * radiusM }, (cell, atX, atY) => {
      if ((atX - x) * (atX - x) + (atY - y) * (atY - y) <= radiusM * radiusM) this.grid.cells[cell] = value;
    });
  }

  isOpen(box: Box): boolean {
    let open = true;
    this.eachCell(box, (cell) => {
      open &&= this.grid.cells[cell] === 0;
    });
    return open;
  }

  /** Drops a boulder, if that leaves a wide way round it and keeps it off the start. */
  boulder(at: Point, radiusM: number, start: Point): void {
    const reachM = radiusM + 1.4;
    const offStart = Math.max(Math.abs(at.x - start.x), Math.abs(at.y - start.y)) > reachM;
    if (offStart && this.isOpen({ x: at.x - reachM, y: at.y - reachM, width: 2 * reachM, height: 2 * reachM })) {
      this.disc(at, radiusM, 100);
    }
  }
}
