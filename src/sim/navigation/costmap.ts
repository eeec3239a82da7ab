import type { Point } from '../../grid/geometry.ts';
import type { OccupancyGrid } from '../../grid/grid.ts';
import { bodyHalfWidths, dilateRun } from '../../grid/kernel.ts';
import type { Zone } from '../../planner/types.ts';
import { forbiddenRuns } from '../../planner/zones.ts';
import { Bounds } from '../bounds.ts';

const [KEPT_OUT, OUT_OF_BOUNDS] = [1, 2];
const UNKNOWN_FACTOR = 2;
export const FORBIDDEN_FACTOR = 4;

export interface CostmapRules {
  /** The clearances that the body needs to pass an obstacle, and to turn beside one. */
  passM: number;
  turnM: number;
  freeBelowPercent: number;
  occupiedAbovePercent: number;
}

/** The navigator's view of the discovered map: where the robot's body fits, whichever way it faces. */
export class Costmap {
  /** For each cell, how many occupied cells the body would overlap if it turned there. */
  readonly crowding: Uint16Array;
  /** For each cell, a bit for each kind of zone that forbids it. */
  forbidden: Uint8Array;
  private readonly halfWidths: number[];
  private newObstacles = new Bounds();

  constructor(
    readonly map: OccupancyGrid,
    readonly rules: CostmapRules,
  ) {
    this.crowding = new Uint16Array(map.cells.length);
    this.forbidden = new Uint8Array(map.cells.length);
    this.halfWidths = bodyHalfWidths(rules.turnM, map.resolutionM);
  }

  noteChange(cell: number, before: number, after: number): void {
    const { occupiedAbovePercent } = this.rules;
    const change = Number(after > occupiedAbovePercent) - Number(before > occupiedAbovePercent);
    if (change === 0) return;
    const fromCol = cell % this.map.width;
    const row = (cell - fromCol) / this.map.width;
    if (change > 0) this.newObstacles.add(fromCol, row);
    dilateRun(this.map, this.halfWidths, { row, fromCol, toCol: fromCol + 1 }, (from, to) => {
      for (let at = from; at < to; at++) this.crowding[at] += change;
    });
  }

  /** Returns a test of whether a line, in grid units, passes near the obstacles that have come since the last call. */
  takeNews(): (from: Point, to: Point) => boolean {
    const { left, right, bottom, top } = this.newObstacles;
    const reach = this.halfWidths.length + 1;
    this.newObstacles = new Bounds();
    return (from, to) =>
      Math.max(from.x, to.x) + reach >= left &&
      Math.min(from.x, to.x) - reach <= right &&
      Math.max(from.y, to.y) + reach >= bottom &&
      Math.min(from.y, to.y) - reach <= top;
  }

  setZones(zones: readonly Zone[]): void {
    const forbidden = new Uint8Array(this.forbidden.length);
    const halfWidths = bodyHalfWidths(this.rules.passM, this.map.resolutionM);
    for (const bit of [KEPT_OUT, OUT_OF_BOUNDS]) {
      const ofKind = zones.filter(({ kind }) => (kind === 'boundary') === (bit === OUT_OF_BOUNDS));
      forbiddenRuns(ofKind, this.map, (run) =>
        dilateRun(this.map, halfWidths, run, (from, to) => {
          for (let cell = from; cell < to; cell++) forbidden[cell] |= bit;
        }),
      );
    }
    this.forbidden = forbidden;
  }

  isFree(cell: number): boolean {
    return this.map.cells[cell] >= 0 && this.map.cells[cell] < this.rules.freeBelowPercent;
  }

  isOccupied(cell: number): boolean {
    return this.map.cells[cell] > this.rules.occupiedAbovePercent;
  }

  /**
   * What the ground makes a step cost over a plain one, or 0 if it is not allowed. The robot may drive out of forbidden
   * ground, and never into it.
   */
  groundFactor(from: number, to: number, intoUnknown: boolean): number {
    const factor = this.isFree(to) ? 1 : UNKNOWN_FACTOR * Number(intoUnknown);
    const zones = this.forbidden[to];
    if (zones === 0) return factor;
    return (zones & ~this.forbidden[from]) === 0 ? FORBIDDEN_FACTOR * factor : 0;
  }

  /**
   * Whether the body fits all along a straight line, given in grid units. It fits anywhere among cell centres at which
   * it fits, so each short piece of the line is checked by the centres around it. `excused` holds bits of `forbidden`.
   */
  fitsAlong(from: Point, to: Point, onFreeGround: boolean, excused: number): boolean {
    const pieces = Math.max(1, Math.ceil(2 * Math.max(Math.abs(to.x - from.x), Math.abs(to.y - from.y))));
    const dx = (to.x - from.x) / pieces;
    const dy = (to.y - from.y) / pieces;
    const slack = 1e-6;
    for (let piece = 0; piece < pieces; piece++) {
      const x = from.x - 0.5 + piece * dx;
      const y = from.y - 0.5 + piece * dy;
      const lastCol = Math.ceil(Math.max(x, x + dx) - slack);
      const lastRow = Math.ceil(Math.max(y, y + dy) - slack);
      for (let row = Math.floor(Math.min(y, y + dy) + slack); row <= lastRow; row++) {
        for (let col = Math.floor(Math.min(x, x + dx) + slack); col <= lastCol; col++) {
          const cell = row * this.map.width + col;
          if (this.crowding[cell] !== 0 || (this.forbidden[cell] & ~excused) !== 0) return false;
          if (onFreeGround && !this.isFree(cell)) return false;
        }
      }
    }
    return true;
  }
}
