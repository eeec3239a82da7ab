import { type GridGeometry, type OccupancyGrid, toWorld, UNKNOWN, unknownGrid } from '../../grid/grid.ts';
import { reproject } from '../../grid/reproject.ts';
import type { MapUpdate } from '../../mission/robot.ts';
import type { SimSettings } from '../../settings/sim-settings.ts';
import { Bounds } from '../bounds.ts';

// Evidence is log-odds in tenths. One beam through a cell gives 35%, and one that ends there 77%.
const MISS = -6;
const HIT = 12;
const CERTAIN = 54;
/** The published map grows by whole steps of this size. */
const GROWTH_STEP_M = 3.2;

/** Occupancy mapping with a known pose. It works on the world's lattice, and publishes the part that it has seen. */
export class Mapper {
  /** The whole lattice, as of the latest beam. */
  readonly live: OccupancyGrid;
  private readonly evidence: Int8Array;
  private readonly valueFor = new Int8Array(2 * CERTAIN + 1);
  private readonly extent = new Bounds();
  private changed = new Bounds();
  private published: OccupancyGrid | null = null;
  private recycled: Int8Array | undefined;

  constructor(
    world: GridGeometry,
    private readonly settings: SimSettings,
    private readonly onChange: (cell: number, before: number, after: number) => void,
  ) {
    this.live = unknownGrid(world);
    this.evidence = new Int8Array(this.live.cells.length);
    for (let evidence = -CERTAIN; evidence <= CERTAIN; evidence++) {
      const graded = Math.max(settings.freeFloor, Math.round(100 / (1 + Math.exp(-evidence / 10))));
      this.valueFor[evidence + CERTAIN] = settings.mapper === 'graded' ? graded : 100 * Number(evidence >= 0);
    }
  }

  readonly readBeam = (cells: Int32Array, count: number, returned: boolean): void => {
    if (!returned && !this.settings.clearOnMiss) return;
    const { evidence } = this;
    for (let i = 0, end = returned ? count - 1 : count; i < end; i++) {
      if (evidence[cells[i]] !== -CERTAIN) this.setEvidence(cells[i], evidence[cells[i]] + MISS);
    }
    if (returned) this.setEvidence(cells[count - 1], evidence[cells[count - 1]] + HIT);
  };

  /** From now on, a map that has grown overwrites the one before. */
  recycle(): void {
    this.recycled ??= new Int8Array(this.live.cells.length);
  }

  markObstacle(cell: number): void {
    this.setEvidence(cell, CERTAIN);
  }

  /** Takes up a map that an earlier run published. */
  restore(map: OccupancyGrid): void {
    const values = reproject(map.cells, map, this.live.cells.slice(), this.live);
    for (let cell = 0; cell < values.length; cell++) {
      const value = values[cell];
      if (value === UNKNOWN) continue;
      const at =
        value < 50 ? this.valueFor.findIndex((v) => v >= value) : this.valueFor.findLastIndex((v) => v <= value);
      this.setEvidence(cell, at - CERTAIN);
    }
  }

  private setEvidence(cell: number, unclamped: number): void {
    const evidence = Math.max(-CERTAIN, Math.min(CERTAIN, unclamped));
    this.evidence[cell] = evidence;
    const { cells, width } = this.live;
    const before = cells[cell];
    const after = this.valueFor[evidence + CERTAIN];
    if (before === after) return;
    cells[cell] = after;
    const row = (cell / width) | 0;
    this.changed.add(cell - row * width, row);
    this.onChange(cell, before, after);
  }

  /** The map as SLAM would send it. `robotCell` is always inside it. */
  publish(robotCell: number): MapUpdate {
    const { live, extent } = this;
    const changed = this.changed.rect;
    this.changed = new Bounds();
    const step = Math.ceil(GROWTH_STEP_M / live.resolutionM);
    const include = (col: number, row: number) => {
      extent.add(col - (col % step), row - (row % step));
      extent.add(
        Math.min(live.width, col - (col % step) + step) - 1,
        Math.min(live.height, row - (row % step) + step) - 1,
      );
    };
    include(robotCell % live.width, Math.floor(robotCell / live.width));
    if (changed.width > 0) {
      include(changed.col, changed.row);
      include(changed.col + changed.width - 1, changed.row + changed.height - 1);
    }
    const { col, row, width, height } = extent.rect;
    if (this.published?.width !== width || this.published.height !== height) {
      const origin = { ...toWorld(live, col, row), yaw: live.origin.yaw };
      const geometry = { width, height, resolutionM: live.resolutionM, origin };
      const cells = this.recycled?.subarray(0, width * height) ?? new Int8Array(width * height);
      this.published = { ...geometry, cells: reproject(live.cells, live, cells, geometry) };
      return { grid: this.published };
    }
    for (let at = changed.row; at < changed.row + changed.height; at++) {
      const from = at * live.width + changed.col;
      this.published.cells.set(live.cells.subarray(from, from + changed.width), (at - row) * width + changed.col - col);
    }
    return {
      grid: this.published,
      changed: changed.width > 0 ? { ...changed, col: changed.col - col, row: changed.row - row } : changed,
    };
  }
}
