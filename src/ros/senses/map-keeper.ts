import { auditTime, filter, map, merge, type Observable, Subject, share, throttleTime } from 'rxjs';
import { type CellRect, MAX_GRID_CELLS, type OccupancyGrid, unknownGrid } from '../../grid/grid.ts';
import type { MapUpdate } from '../../mission/robot.ts';
import type { Bridge, Link } from '../link/bridge.ts';
import { bareFrame, type Stamp } from '../link/messages.ts';
import type { Dialect } from '../link/names.ts';
import { messages$, onEachConnection } from '../link/topics.ts';
import type { Complaint } from '../symptoms.ts';
import { type GridMessage, OCCUPANCY_GRID_UPDATE, type PatchMessage, toProbabilities } from './grid-messages.ts';
import { COSTS_AS_PROBABILITIES, holdsCosts } from './map-signs.ts';
import { MapSource } from './map-source.ts';

/** Stands in for a mapper's first, empty map, so that the mission knows of a mapper and moves to feed it. */
const NOTHING_MAPPED = { width: 1, height: 1, resolutionM: 0.05, origin: { x: 0, y: 0, yaw: 0 } };

/** Holds the robot's newest map, built from whole grids and patches. */
export class MapKeeper {
  readonly source: MapSource;
  readonly stamp$ = new Subject<Stamp>();
  readonly tooLarge$ = new Subject<string>();
  readonly misread$ = new Subject<Complaint | null>();
  /** A map in another frame than the first is not used: home, the zones and the goal would all be out of place. */
  readonly reframed$ = new Subject<Complaint | null>();
  header: GridMessage['header'] | undefined;
  private grid: OccupancyGrid | undefined;
  private patched = false;
  /** What differs from the last update given out. */
  private changed: CellRect | 'all' | null = null;
  private readonly misfit$ = new Subject<void>();

  constructor(
    private readonly bridge: Bridge,
    dialect: () => Dialect,
  ) {
    this.source = new MapSource(bridge, dialect);
  }

  get frame(): string {
    return bareFrame(this.bridge.settings.mapFrame ?? '') || this.header?.frame_id || 'map';
  }

  /** Messages that arrive together, as they do behind a slow consumer, give one update. */
  updates$(link$: Observable<Link>): Observable<MapUpdate> {
    const { bridge } = this;
    const wanted$ = this.misfit$.pipe(throttleTime(bridge.settings.timeouts.subscribe * 1000, bridge.scheduler));
    return onEachConnection(link$, (connection) => {
      const patched$ = messages$(bridge, connection, bridge.names.mapUpdates, OCCUPANCY_GRID_UPDATE, {
        compression: bridge.settings.compression === 'none' ? 'none' : 'cbor',
      }).pipe(
        filter((patch) => this.takePatch(patch)),
        share(),
      );
      const grid$ = this.source.grids$(connection, patched$, wanted$);
      return merge(patched$, grid$.pipe(filter((message) => this.takeGrid(message))));
    }).pipe(
      auditTime(0, bridge.scheduler),
      map(() => this.takeUpdate()),
      filter((update) => update !== null),
    );
  }

  private takeGrid({ header, grid }: GridMessage): boolean {
    this.stamp$.next(header.stamp);
    if (grid.cells.length > MAX_GRID_CELLS) {
      this.tooLarge$.next(`the map has ${grid.width} × ${grid.height} cells, and the limit is ${MAX_GRID_CELLS}`);
      return false;
    }
    if (this.isReframed(header.frame_id)) return false;
    // A new subscription gets the latched grid again, without the patches made since.
    const outdated = this.patched && header.stamp.seconds === this.header?.stamp.seconds && header.stamp.seconds !== 0;
    if (outdated || (grid.cells.length === 0 && this.grid)) return false;
    toProbabilities(grid.cells, this.bridge.settings.mapType);
    this.misread$.next(holdsCosts(grid) ? COSTS_AS_PROBABILITIES : null);
    this.header = header;
    this.grid = grid.cells.length === 0 ? unknownGrid(NOTHING_MAPPED) : grid;
    this.patched = false;
    this.changed = 'all';
    return true;
  }

  private isReframed(frame: string): boolean {
    const first = this.header?.frame_id;
    const reframed = Boolean(first && frame) && frame !== first;
    const cause = `${this.bridge.names.map} now sends a map in the frame "${frame}", not "${first}".`;
    const advice = 'See that only one mapper publishes it, in the frame that it began with.';
    this.reframed$.next(reframed ? { cause, advice } : null);
    return reframed;
  }

  private takePatch({ x: col, y: row, width, height, data }: PatchMessage): boolean {
    const { grid } = this;
    if (!grid || data.length === 0) return false;
    if (col + width > grid.width || row + height > grid.height) {
      // The map has grown, and we missed the grid that said so.
      this.misfit$.next();
      return false;
    }
    toProbabilities(data, this.bridge.settings.mapType);
    for (let line = 0; line < height; line++) {
      grid.cells.set(data.subarray(line * width, (line + 1) * width), (row + line) * grid.width + col);
    }
    const rect = { col, row, width, height };
    this.patched = true;
    if (this.changed !== 'all') this.changed = enclosing(this.changed ?? rect, rect);
    return true;
  }

  private takeUpdate(): MapUpdate | null {
    const { grid, changed } = this;
    this.changed = null;
    if (!grid || !changed) return null;
    return changed === 'all' ? { grid } : { grid, changed };
  }
}

function enclosing(a: CellRect, b: CellRect): CellRect {
  const col = Math.min(a.col, b.col);
  const row = Math.min(a.row, b.row);
  return {
    col,
    row,
    width: Math.max(a.col + a.width, b.col + b.width) - col,
    height: Math.max(a.row + a.height, b.row + b.height) - row,
  };
}
