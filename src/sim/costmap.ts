import type { Point } from '../grid/geometry.ts';
import type { OccupancyGrid } from '../grid/grid.ts';
import { bodyHalfWidths, dilateRun } from '../grid/kernel.ts';
import type { PlannerSettings, Zone } from '../planner/types.ts';
import { forbiddenRuns } from '../planner/zones.ts';

/** The bit of `crowding` that says a zone forbids the cell. The bits below it count obstacles. */
export const ZONE_BIT = 1 << 30;

/** The navigator's view of the discovered map: where the robot's body fits. */
export class Costmap {
  /** For each cell, how many occupied cells the body would overlap there. */
  readonly crowding: Int32Array;
  private readonly halfWidths: number[];

  constructor(
    readonly map: OccupancyGrid,
    private readonly settings: PlannerSettings,
  ) {
    this.crowding = new Int32Array(map.cells.length);
    this.halfWidths = bodyHalfWidths(settings.robotRadiusM, map.resolutionM);
  }

  noteChange(cell: number, before: number, after: number): void {
    const { occupiedAbovePercent } = this.settings;
    const change = Number(after > occupiedAbovePercent) - Number(before > occupiedAbovePercent);
    if (change === 0) return;
    const fromCol = cell % this.map.width;
    dilateRun(
      this.map,
      this.halfWidths,
      { row: (cell - fromCol) / this.map.width, fromCol, toCol: fromCol + 1 },
      (from, to) => {
        for (let at = from; at < to; at++) this.crowding[at] += change;
      },
    );
  }

  setZones(zones: readonly Zone[]): void {
    const { crowding } = this;
    for (let cell = 0; cell < crowding.length; cell++) crowding[cell] &= ~ZONE_BIT;
    forbiddenRuns(zones, this.map, (run) =>
      dilateRun(this.map, this.halfWidths, run, (from, to) => {
        for (let cell = from; cell < to; cell++) crowding[cell] |= ZONE_BIT;
      }),
    );
  }

  isFree(cell: number): boolean {
    return this.map.cells[cell] >= 0 && this.map.cells[cell] < this.settings.freeBelowPercent;
  }

  isOccupied(cell: number): boolean {
    return this.map.cells[cell] > this.settings.occupiedAbovePercent;
  }

  /**
   * Whether the body fits all along a straight line, given in grid units. It fits anywhere among cell centres at which
   * it fits, so each short piece of the line is checked by the centres around it.
   */
  fitsAlong(from: Point, to: Point, onFreeGround: boolean): boolean {
    const pieces = Math.max(1, Math.ceil(2 * Math.max(Math.abs(to.x - from.x), Math.abs(to.y - from.y))));
    const [dx, dy] = [(to.x - from.x) / pieces, (to.y - from.y) / pieces];
    const slack = 1e-6;
    for (let piece = 0; piece < pieces; piece++) {
      const [x, y] = [from.x - 0.5 + piece * dx, from.y - 0.5 + piece * dy];
      const lastCol = Math.ceil(Math.max(x, x + dx) - slack);
      const lastRow = Math.ceil(Math.max(y, y + dy) - slack);
      for (let row = Math.floor(Math.min(y, y + dy) + slack); row <= lastRow; row++) {
        for (let col = Math.floor(Math.min(x, x + dx) + slack); col <= lastCol; col++) {
          const cell = row * this.map.width + col;
          if (this.crowding[cell] !== 0 || (onFreeGround && !this.isFree(cell))) return false;
        }
      }
    }
    return true;
  }
}
