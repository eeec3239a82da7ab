import { cellEntropyTable } from '../entropy/entropy.ts';
import { type Pose, rounded } from '../grid/geometry.ts';
import { type CellRect, type OccupancyGrid, sameGeometry, unknownGrid } from '../grid/grid.ts';
import { reproject } from '../grid/reproject.ts';
import { LookCaster } from '../planner/confidence.ts';
import type { KnownMap, MapKind, PlannerSettings } from '../planner/types.ts';
import type { MapUpdate } from './reports.ts';

/** Poses wait for the next map, which shows what was seen from them. A silent SLAM must not grow the queue. */
const MAX_WAITING_POSES = 30;
const SHANNON = cellEntropyTable({ family: 'shannon' });

/** All that a memory holds beside the map itself. `notes` is plain JSON. */
export interface SavedMemory {
  notes: { waitingPoses: Pose[] };
  layers: Uint8Array;
}

/** The mission's own copy of the map, its confidence layer, and a count of its cells by value. */
export class MapMemory {
  known: KnownMap | null = null;
  /** Entry 255, for unknown cells, is not kept true. */
  private readonly counts = new Int32Array(256);
  private readonly caster: LookCaster | null;
  private waitingPoses: Pose[] = [];

  constructor(
    private readonly settings: PlannerSettings,
    confidence: boolean,
  ) {
    this.caster = confidence ? new LookCaster(settings) : null;
  }

  sensedFrom(pose: Pose): void {
    this.waitingPoses = [...this.waitingPoses.slice(1 - MAX_WAITING_POSES), pose];
  }

  update({ grid, changed }: MapUpdate): void {
    const before = this.known;
    const keepsGeometry = before !== null && sameGeometry(before.grid, grid);
    let known = before;
    if (!known || !keepsGeometry) {
      const looks = this.caster && new Uint8Array(grid.cells.length);
      if (looks && before?.looks) reproject(before.looks, before.grid, looks, grid);
      known = { grid: unknownGrid(grid), looks };
      this.counts.fill(0);
    }
    const whole = { col: 0, row: 0, width: grid.width, height: grid.height };
    this.copy(grid.cells, known.grid.cells, grid.width, (keepsGeometry && changed) || whole);
    if (known.looks) for (const pose of this.waitingPoses) this.caster?.cast(known.grid, known.looks, pose);
    this.waitingPoses = [];
    this.known = known;
  }

  /** The layers are not copied. */
  save(): SavedMemory {
    return { notes: { waitingPoses: this.waitingPoses }, layers: this.known?.looks ?? new Uint8Array(0) };
  }

  /** For a new memory. `grid` is the map as it was at the save. */
  restore(grid: OccupancyGrid | null, { notes, layers }: SavedMemory): void {
    if (grid) this.update({ grid });
    this.known?.looks?.set(layers);
    this.waitingPoses = notes.waitingPoses;
  }

  private copy(from: Int8Array, to: Int8Array, width: number, rect: CellRect): void {
    const { counts } = this;
    const [source, target] = [from, to].map((cells) => Buffer.from(cells.buffer, cells.byteOffset, cells.length));
    for (let row = rect.row; row < rect.row + rect.height; row++) {
      const start = row * width + rect.col;
      const end = start + rect.width;
      if (source.compare(target, start, end, start, end) === 0) continue;
      for (let cell = start; cell < end; cell++) {
        if (from[cell] === to[cell]) continue;
        counts[to[cell] & 0xff]--;
        counts[from[cell] & 0xff]++;
        to[cell] = from[cell];
      }
    }
  }

  get kind(): MapKind | null {
    return this.known && (this.counts.subarray(1, 100).some((count) => count > 0) ? 'graded' : 'three-valued');
  }

  measure(): { areaM2: number; informationNats: number; searchedM2?: number } {
    let [freeCells, nats] = [0, 0];
    for (let value = 0; value <= 100; value++) {
      if (value < this.settings.freeBelowPercent) freeCells += this.counts[value];
      nats += this.counts[value] * (Math.LN2 - SHANNON[value]);
    }
    const sideM = this.known?.grid.resolutionM ?? 0;
    return { areaM2: rounded(freeCells * sideM * sideM, 2), informationNats: rounded(nats, 1) };
  }
}
