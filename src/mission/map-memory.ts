import { cellEntropyTable } from '../entropy/entropy.ts';
import { type Pose, rounded } from '../grid/geometry.ts';
import { type CellRect, geometryOf, type OccupancyGrid, sameGeometry } from '../grid/grid.ts';
import { reproject } from '../grid/reproject.ts';
import { LookCaster } from '../planner/confidence.ts';
import { knownRuns } from '../planner/known-runs.ts';
import { SearchCaster } from '../planner/search-layer.ts';
import type { KnownMap, MapKind, PlannerSettings } from '../planner/types.ts';
import type { MapUpdate } from './reports.ts';
import { type SavedTeam, TeamMemory } from './team-memory.ts';

/** Poses wait for the next map, which shows what was seen from them. A silent SLAM must not grow the queue. */
const MAX_WAITING_POSES = 30;
const SHANNON = cellEntropyTable({ family: 'shannon' });

/** All that a memory holds beside the map itself. `notes` is plain JSON, and `layers` lie end to end. */
export interface SavedMemory {
  notes: { waitingPoses: Pose[]; team?: SavedTeam };
  layers: Uint8Array;
}

function layersOf(known: KnownMap | null): Uint8Array[] {
  return [known?.looks, known?.searched].flatMap((layer) => (layer ? [layer] : []));
}

/** The mission's own copy of the map, its confidence and search layers, and a count of its cells by value. */
export class MapMemory {
  known: KnownMap | null = null;
  readonly team: TeamMemory | null;
  /** Entry 255, for unknown cells, is not kept true. */
  private readonly counts = new Int32Array(256);
  /** The free cells that the camera has looked at. */
  private searchedCells = 0;
  private readonly caster: LookCaster | null;
  private readonly camera: SearchCaster | null;
  private waitingPoses: Pose[] = [];

  constructor(
    private readonly settings: PlannerSettings,
    confidence: boolean,
    nameInTeam?: string,
  ) {
    this.team = nameInTeam === undefined ? null : new TeamMemory(nameInTeam);
    this.caster = confidence ? new LookCaster(settings) : null;
    this.camera = settings.search ? new SearchCaster(settings.search, settings) : null;
  }

  sensedFrom(pose: Pose): void {
    this.waitingPoses = [...this.waitingPoses.slice(1 - MAX_WAITING_POSES), pose];
  }

  update({ grid, changed }: MapUpdate): void {
    let { known } = this;
    if (known && sameGeometry(known.grid, grid)) {
      this.copy(grid.cells, known, changed ?? { col: 0, row: 0, width: grid.width, height: grid.height });
    } else {
      known = this.movedTo(grid);
      this.adopt(known);
    }
    for (const pose of this.waitingPoses) {
      if (known.looks) this.caster?.cast(known.grid, known.looks, pose);
      if (known.searched) this.searchedCells += this.camera?.cast(known.grid, known.searched, pose) ?? 0;
    }
    this.waitingPoses = [];
  }

  /** A single layer is not copied. */
  save(): SavedMemory {
    const layers = layersOf(this.known);
    return {
      notes: { waitingPoses: this.waitingPoses, ...(this.team && { team: this.team.save() }) },
      layers: layers.length === 1 ? layers[0] : Buffer.concat(layers),
    };
  }

  /** For a new memory. `grid` is the map as it was at the save. */
  restore(grid: OccupancyGrid | null, { notes, layers }: SavedMemory): void {
    this.waitingPoses = notes.waitingPoses;
    if (notes.team) this.team?.restore(notes.team);
    if (!grid) return;
    const known = this.movedTo(grid);
    const { length } = grid.cells;
    for (const [i, layer] of layersOf(known).entries()) layer.set(layers.subarray(i * length, (i + 1) * length));
    this.adopt(known);
  }

  /** A copy of a map with a new geometry, and the layers moved onto it. */
  private movedTo(grid: OccupancyGrid): KnownMap {
    const before = this.known;
    const moved = (layer?: Uint8Array | null) => {
      const blank = new Uint8Array(grid.cells.length);
      return before && layer ? reproject(layer, before.grid, blank, grid) : blank;
    };
    return {
      grid: { ...geometryOf(grid), cells: new Int8Array(grid.cells) },
      looks: this.caster && moved(before?.looks),
      searched: this.camera && moved(before?.searched),
      ...(this.team && { team: this.team.ground }),
    };
  }

  /** Takes a map and its layers as its own, and counts them. */
  private adopt(known: KnownMap): void {
    const { counts } = this;
    const { grid, searched } = known;
    const { runs } = knownRuns(grid);
    counts.fill(0);
    this.searchedCells = 0;
    for (let i = 0; i < runs.length; i += 2) {
      for (let cell = runs[i], end = runs[i + 1]; cell < end; cell++) {
        const value = grid.cells[cell] & 0xff;
        counts[value]++;
        if (searched?.[cell] && value < this.settings.freeBelowPercent) this.searchedCells++;
      }
    }
    this.known = known;
  }

  private copy(from: Int8Array, { grid: { cells: to, width }, searched }: KnownMap, rect: CellRect): void {
    const { counts } = this;
    const { freeBelowPercent } = this.settings;
    const [source, target] = [from, to].map((cells) => Buffer.from(cells.buffer, cells.byteOffset, cells.length));
    for (let row = rect.row; row < rect.row + rect.height; row++) {
      const start = row * width + rect.col;
      const end = start + rect.width;
      if (source.compare(target, start, end, start, end) === 0) continue;
      for (let cell = start; cell < end; cell++) {
        if (from[cell] === to[cell]) continue;
        const before = to[cell] & 0xff;
        const after = from[cell] & 0xff;
        counts[before]--;
        counts[after]++;
        if (searched?.[cell])
          this.searchedCells += Number(after < freeBelowPercent) - Number(before < freeBelowPercent);
        to[cell] = from[cell];
      }
    }
  }

  get kind(): MapKind | null {
    return this.known && (this.counts.subarray(1, 100).some((count) => count > 0) ? 'graded' : 'three-valued');
  }

  /** `searchedM2`, in a mission that searches, is the mapped floor that the camera has looked at. */
  measure(): { areaM2: number; informationNats: number; searchedM2?: number } {
    let [freeCells, nats] = [0, 0];
    for (let value = 0; value <= 100; value++) {
      if (value < this.settings.freeBelowPercent) freeCells += this.counts[value];
      nats += this.counts[value] * (Math.LN2 - SHANNON[value]);
    }
    const sideM = this.known?.grid.resolutionM ?? 0;
    return {
      areaM2: rounded(freeCells * sideM * sideM, 2),
      informationNats: rounded(nats, 1),
      ...(this.camera && { searchedM2: rounded(this.searchedCells * sideM * sideM, 2) }),
    };
  }
}
