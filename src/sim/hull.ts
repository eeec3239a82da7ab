import { distanceM, type Point, type Pose, wrapRad } from '../grid/geometry.ts';
import { type GridGeometry, type OccupancyGrid, toGrid } from '../grid/grid.ts';
import { circumscribedRadiusM, type Outline } from '../grid/outline.ts';

/** The gap, in cells, that a plan leaves round the outline. Later checks ask for less, so that they agree with it. */
export const PLANNED_GAP = 0.06;
export const CHECKED_GAP = 0.024;
export const BUMPER_GAP = 0.01;
const TOUCHING_GAP = 1e-3;

/** A straight drive to a point and a turn, made evenly together. */
export interface Move {
  to: Point;
  turnRad: number;
}

export function gridPose(geometry: GridGeometry, pose: Pose): Pose {
  return { ...toGrid(geometry, pose), yaw: pose.yaw - geometry.origin.yaw };
}

const CELL_CORNERS = [-0.5, 0.5].flatMap((x) => [-0.5, 0.5].map((y) => ({ x, y })));

/** The gap between a segment and the cell whose centre is (0, 0). */
function edgeGap(ax: number, ay: number, bx: number, by: number): number {
  const [dx, dy] = [bx - ax, by - ay];
  const apart =
    Math.abs(ax + bx) > 1 + Math.abs(dx) ||
    Math.abs(ay + by) > 1 + Math.abs(dy) ||
    2 * Math.abs(ax * dy - ay * dx) > Math.abs(dx) + Math.abs(dy);
  if (!apart) return 0;
  // The far end is the next edge's near end.
  const [outX, outY] = [Math.max(0, Math.abs(ax) - 0.5), Math.max(0, Math.abs(ay) - 0.5)];
  let least = outX * outX + outY * outY;
  for (const { x, y } of CELL_CORNERS) {
    const along = Math.min(1, Math.max(0, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1)));
    const [offX, offY] = [ax + along * dx - x, ay + along * dy - y];
    least = Math.min(least, offX * offX + offY * offY);
  }
  return Math.sqrt(least);
}

/** A robot's outline among the obstacles of a grid. Lengths are in cells, and poses in the grid's frame. */
export class Hull {
  readonly radius: number;
  private readonly corners: Point[];

  constructor(
    outline: Outline,
    readonly grid: OccupancyGrid,
    readonly obstacleAbove: number,
  ) {
    this.corners = outline.map(([x, y]) => ({ x: x / grid.resolutionM, y: y / grid.resolutionM }));
    this.radius = circumscribedRadiusM(outline) / grid.resolutionM;
  }

  /** The gap between the outline and the cell with this centre; 0 if they overlap. */
  gap(pose: Pose, centre: Point): number {
    const [cos, sin] = [Math.cos(pose.yaw), Math.sin(pose.yaw)];
    const [x, y] = [pose.x - centre.x, pose.y - centre.y];
    const last = this.corners[this.corners.length - 1];
    let [ax, ay] = [x + last.x * cos - last.y * sin, y + last.x * sin + last.y * cos];
    let [least, inside] = [Number.POSITIVE_INFINITY, false];
    for (const corner of this.corners) {
      const [bx, by] = [x + corner.x * cos - corner.y * sin, y + corner.x * sin + corner.y * cos];
      least = Math.min(least, edgeGap(ax, ay, bx, by));
      if (ay <= 0 !== by <= 0 && ax - (ay * (bx - ax)) / (by - ay) > 0) inside = !inside;
      [ax, ay] = [bx, by];
    }
    return inside ? 0 : least;
  }

  /** Whether a move brings the outline within `leastGap` of a cell. Each stride is shorter than the gap, so none skips it. */
  sweeps(from: Pose, { to, turnRad }: Move, centre: Point, leastGap: number): boolean {
    const travel = distanceM(from, to) + Math.abs(turnRad) * this.radius;
    for (let share = 0; ; ) {
      const [x, y] = [from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share];
      const gap = this.gap({ x, y, yaw: from.yaw + turnRad * share }, centre);
      if (gap < leastGap) return true;
      if (share === 1) return false;
      share = Math.min(1, share + (gap - leastGap / 2) / travel);
    }
  }

  overlapsAt(pose: Pose): boolean {
    return this.findNear(pose, pose, (centre) => this.gap(pose, centre) < TOUCHING_GAP) >= 0;
  }

  /** An obstacle in the way of a move, or -1. The body may get away from what it is already near or on. */
  obstacleTo(from: Pose, move: Move, leastGap: number): number {
    return this.findNear(from, move.to, (centre) => {
      const gapNow = this.gap(from, centre);
      return gapNow >= TOUCHING_GAP / 2 && this.sweeps(from, move, centre, gapAsked(gapNow, leastGap));
    });
  }

  /** The signed angle by which it can turn on the spot to `yaw`, the long way round if need be; null if it cannot. */
  turnWay(from: Pose, yaw: number, leastGap: number): number | null {
    const shortRad = wrapRad(yaw - from.yaw);
    const ways = [shortRad, shortRad - Math.sign(shortRad) * 2 * Math.PI];
    return ways.find((turnRad) => this.obstacleTo(from, { to: from, turnRad }, leastGap) < 0) ?? null;
  }

  private findNear(from: Point, to: Point, test: (centre: Point) => boolean): number {
    const { cells, width, height } = this.grid;
    const reach = this.radius + PLANNED_GAP;
    const firstCol = Math.max(0, Math.floor(Math.min(from.x, to.x) - reach));
    const lastCol = Math.min(width - 1, Math.max(from.x, to.x) + reach);
    const lastRow = Math.min(height - 1, Math.max(from.y, to.y) + reach);
    for (let row = Math.max(0, Math.floor(Math.min(from.y, to.y) - reach)); row <= lastRow; row++) {
      for (let col = firstCol; col <= lastCol; col++) {
        const cell = row * width + col;
        if (cells[cell] > this.obstacleAbove && test({ x: col + 0.5, y: row + 0.5 })) return cell;
      }
    }
    return -1;
  }
}

/** A body that starts nearer than it should may keep that gap. */
function gapAsked(gapNow: number, leastGap: number): number {
  return Math.min(leastGap, Math.max(2 * TOUCHING_GAP, 0.9 * gapNow), gapNow);
}
