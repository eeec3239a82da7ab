import { bearingRad, distanceM, type Point, type Pose, wrapRad } from '../grid/geometry.ts';
import { type Hull, PLANNED_GAP } from './hull.ts';

/** The steps that a polygon can drive, counter-clockwise. Each is one of its headings. */
const ACROSS = [1, 2, 1, 1, 0, -1, -1, -2, -1, -2, -1, -1, 0, 1, 1, 2];
const UP = [0, 1, 1, 2, 1, 2, 1, 1, 0, -1, -1, -2, -1, -2, -1, -1];
export const HEADINGS = ACROSS.length;
const YAWS = ACROSS.map((across, heading) => Math.atan2(UP[heading], across));
const LENGTHS = ACROSS.map((across, heading) => Math.sqrt(across * across + UP[heading] * UP[heading]));
const EDGE_CELLS = 2;
/** A robot that is off the lattice joins it within this many cells. */
const ENTRY_REACH = 6;

/** A cell times `HEADINGS`, plus the heading. In a roomy cell the robot can face any way, and the heading is 0. */
export type State = number;

export const cellOf = (state: State) => Math.floor(state / HEADINGS);

export function centreOf(cell: number, width: number): Point {
  return { x: (cell % width) + 0.5, y: Math.floor(cell / width) + 0.5 };
}

/** The moves of a polygon that drives only forwards, and turns on the spot only where it has the room. */
export class Lattice {
  /** What an obstacle at each offset bars: bit h for the step along heading h, and bit 16 + h for the turn to h + 1. */
  private readonly stencil: { cols: number; rows: number; bars: number }[] = [];
  private readonly known = new Map<number, number>();

  /** `isRoomy`: whether the circle round the outline fits at a cell's centre. */
  constructor(
    readonly hull: Hull,
    private readonly isRoomy: (cell: number) => boolean,
  ) {
    const reach = Math.ceil(hull.radius) + 3;
    for (let rows = -reach; rows <= reach; rows++) {
      for (let cols = -reach; cols <= reach; cols++) {
        let bars = 0;
        YAWS.forEach((yaw, heading) => {
          const from = { x: 0, y: 0, yaw };
          const hit = (to: Point, turnRad: number) =>
            Number(hull.sweeps(from, { to, turnRad }, { x: cols, y: rows }, PLANNED_GAP));
          bars |= hit({ x: ACROSS[heading], y: UP[heading] }, 0) << heading;
          bars |= hit(from, wrapRad(YAWS[(heading + 1) % HEADINGS] - yaw)) << (HEADINGS + heading);
        });
        if (bars !== 0) this.stencil.push({ cols, rows, bars });
      }
    }
  }

  /** To be called when the grid's obstacles have changed. */
  refresh(): void {
    this.known.clear();
  }

  /** Visits each state one move away. `length` is in cells, and 0 for a turn. A `tight` move is made with care. */
  moves(state: State, visit: (next: State, length: number, tight: boolean) => void): void {
    const { isRoomy } = this;
    const { width } = this.hull.grid;
    const cell = cellOf(state);
    if (!this.isInside(cell % width, Math.floor(cell / width))) return;
    const roomy = isRoomy(cell);
    const facing = state - cell * HEADINGS;
    for (let heading = roomy ? 0 : facing; heading < (roomy ? HEADINGS : facing + 1); heading++) {
      const next = cell + ACROSS[heading] + UP[heading] * width;
      const open = roomy && isRoomy(next);
      if (open && heading % 2 === 1) continue;
      const tight = !(open && isRoomy(cell + ACROSS[heading]) && isRoomy(cell + UP[heading] * width));
      if (tight && (this.barsAt(cell) >>> heading) & 1) continue;
      visit(next * HEADINGS + (isRoomy(next) ? 0 : heading), LENGTHS[heading], tight);
    }
    if (roomy) return;
    const turnBars = this.barsAt(cell) >>> HEADINGS;
    const [left, right] = [(facing + 1) % HEADINGS, (facing + HEADINGS - 1) % HEADINGS];
    if (((turnBars >>> facing) & 1) === 0) visit(cell * HEADINGS + left, 0, true);
    if (((turnBars >>> right) & 1) === 0) visit(cell * HEADINGS + right, 0, true);
  }

  /** The states that a robot can get to from any pose by a turn, a short drive, and a turn to the nearest heading. */
  entries(pose: Pose): { state: State; length: number; turnRad: number }[] {
    const { hull } = this;
    const found = [];
    for (let row = Math.floor(pose.y) - ENTRY_REACH; row <= pose.y + ENTRY_REACH; row++) {
      for (let col = Math.floor(pose.x) - ENTRY_REACH; col <= pose.x + ENTRY_REACH; col++) {
        if (!this.isInside(col, row)) continue;
        const [cell, to] = [row * hull.grid.width + col, { x: col + 0.5, y: row + 0.5 }];
        const length = distanceM(pose, to);
        const yaw = length < 1e-6 ? pose.yaw : bearingRad(pose, to);
        const offsRad = YAWS.map((other) => Math.abs(wrapRad(other - yaw)));
        const offRad = Math.min(...offsRad);
        const heading = offsRad.indexOf(offRad);
        const roomy = this.isRoomy(cell);
        if (!roomy && hull.overlapsAt({ ...to, yaw })) continue;
        const turnRad = hull.turnWay(pose, yaw, PLANNED_GAP);
        if (turnRad === null || hull.obstacleTo({ ...pose, yaw }, { to, turnRad: 0 }, PLANNED_GAP) >= 0) continue;
        if (roomy) found.push({ state: cell * HEADINGS, length, turnRad: Math.abs(turnRad) });
        else if (hull.turnWay({ ...to, yaw }, YAWS[heading], PLANNED_GAP) !== null)
          found.push({ state: cell * HEADINGS + heading, length, turnRad: Math.abs(turnRad) + offRad });
      }
    }
    return found;
  }

  private isInside(col: number, row: number): boolean {
    const { width, height } = this.hull.grid;
    return Math.min(col, row, width - 1 - col, height - 1 - row) >= EDGE_CELLS;
  }

  private barsAt(cell: number): number {
    let all = this.known.get(cell);
    if (all !== undefined) return all;
    const { grid, obstacleAbove } = this.hull;
    const { cells, width } = grid;
    const col = cell % width;
    all = 0;
    for (const { cols, rows, bars } of this.stencil) {
      const at = cell + cols + rows * width;
      if (col + cols >= 0 && col + cols < width && at >= 0 && at < cells.length && cells[at] > obstacleAbove)
        all |= bars;
    }
    this.known.set(cell, all);
    return all;
  }
}
