import {
  type GridGeometry,
  MAX_GRID_CELLS,
  type OccupancyGrid,
  sameGeometry,
  UNKNOWN,
  unknownGrid,
} from '../grid/grid.ts';
import { reproject } from '../grid/reproject.ts';
import type { MapUpdate } from '../mission/robot.ts';
import { packTiles, unpackTiles } from './tiles.ts';

// A seek decodes one keyframe and the changes since. These two limits bound that work.
const MAX_MAPS_PER_KEYFRAME = 120;
const MAX_CELLS_PER_KEYFRAME = 12_000_000;

/** Moving a cell onto a new geometry is a plain copy, far cheaper than decoding one. */
const COPY_COST = 0.1;

/** What a map is stored against: unknown space for a keyframe, else the last map on the new geometry. */
function baseGrid(previous: OccupancyGrid | null, geometry: GridGeometry): OccupancyGrid {
  if (previous && sameGeometry(previous, geometry)) return previous;
  const base = unknownGrid(geometry);
  if (previous) reproject(previous.cells, previous, base.cells, base);
  return base;
}

/** Turns a mission's maps, in order, into keyframes and changes. */
export class MapEncoder {
  private previous: OccupancyGrid | null = null;
  private mapsSinceKeyframe = 0;
  private cellsSinceKeyframe = 0;

  encode({ grid, changed }: MapUpdate): { keyframe: boolean; tiles: Buffer } {
    const keyframe = this.needsKeyframe(grid);
    const base = baseGrid(keyframe ? null : this.previous, grid);
    const carriedOver = base !== this.previous;
    const whole = { col: 0, row: 0, width: grid.width, height: grid.height };
    const { packed, cells } = packTiles(base, grid.cells, carriedOver ? whole : (changed ?? whole));
    const work = cells + (carriedOver ? grid.cells.length * COPY_COST : 0);
    this.previous = base;
    this.mapsSinceKeyframe = keyframe ? 1 : this.mapsSinceKeyframe + 1;
    this.cellsSinceKeyframe = keyframe ? 0 : this.cellsSinceKeyframe + work;
    return { keyframe, tiles: packed };
  }

  private needsKeyframe(next: GridGeometry): boolean {
    return (
      this.previous?.resolutionM !== next.resolutionM ||
      this.previous.origin.yaw !== next.origin.yaw ||
      this.mapsSinceKeyframe >= MAX_MAPS_PER_KEYFRAME ||
      this.cellsSinceKeyframe >= MAX_CELLS_PER_KEYFRAME
    );
  }
}

/** Gives the maps back, in order from a keyframe. The grid is reused from one map to the next. */
export class MapDecoder {
  private previous: OccupancyGrid | null = null;

  decode(header: GridGeometry & { keyframe?: boolean }, tiles: Uint8Array): MapUpdate {
    const { width, height, keyframe } = header;
    if (![width, height].every((side) => Number.isInteger(side) && side >= 0) || width * height > MAX_GRID_CELLS) {
      throw new Error(`a map of ${width} × ${height} cells is not within the limit of ${MAX_GRID_CELLS}`);
    }
    if (!keyframe && !this.previous) throw new Error('no keyframe comes before it');
    const grid = keyframe ? this.cleared(header) : baseGrid(this.previous, header);
    const changed = unpackTiles(grid, tiles);
    const update = grid === this.previous && !keyframe ? { grid, changed } : { grid };
    this.previous = grid;
    return update;
  }

  /** Fresh megabytes for each seek would keep the garbage collector busier than the decoding. */
  private cleared(geometry: GridGeometry): OccupancyGrid {
    if (!this.previous || !sameGeometry(this.previous, geometry)) return unknownGrid(geometry);
    this.previous.cells.fill(UNKNOWN);
    return this.previous;
  }
}
