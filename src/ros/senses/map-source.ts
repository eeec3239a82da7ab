import { defer, delay, filter, merge, type Observable, share, tap } from 'rxjs';
import type { Bridge } from '../link/bridge.ts';
import type { Connection } from '../link/connection.ts';
import { silence$ } from '../link/silence.ts';
import { messages$, renewedOn } from '../link/topics.ts';
import { type GridMessage, OCCUPANCY_GRID } from './grid-messages.ts';

/** Best first. CBOR is never sent when it is over the bridge's `max_message_size`; PNG is slow to make, but small. */
const COMPRESSIONS = ['cbor', 'png', 'none'] as const;
type Compression = (typeof COMPRESSIONS)[number];

/** Times the usual wait: for a bridge to write a large map as JSON, and for a mapper that has rightly fallen quiet. */
const PATIENCE = 3;
/** ROS 2's default `max_message_size`, less some room for the header. */
const USUAL_CBOR_LIMIT_CELLS = 9_999_000;

/** Gets whole maps from the bridge, in the best compression that arrives. */
export class MapSource {
  /** The compression that brought the last map. */
  deliveredBy: Compression | undefined;
  private turn = 0;
  private sawMap = false;

  constructor(private readonly bridge: Bridge) {}

  private get compression(): Compression {
    const { compression } = this.bridge.settings;
    return compression === 'auto' ? COMPRESSIONS[this.turn % COMPRESSIONS.length] : compression;
  }

  /** Subscribes again on silence, and at each `wanted$`. While `patched$` fires, the map is alive without new grids. */
  grids$(connection: Connection, patched$: Observable<unknown>, wanted$: Observable<unknown>): Observable<GridMessage> {
    const { bridge } = this;
    const { mapPeriod, timeouts } = bridge.settings;
    let delivered = false;
    const grid$ = defer(() => {
      delivered = false;
      const options = { compression: this.compression, throttleS: mapPeriod, newestOnly: true };
      return messages$(bridge, connection, bridge.names.map, OCCUPANCY_GRID, options);
    }).pipe(
      tap(() => {
        delivered = true;
        this.deliveredBy = this.compression;
      }),
      share(),
    );

    const neverCame$ = defer(() => {
      const waitS = timeouts.subscribe * (this.compression === 'cbor' ? 1 : PATIENCE);
      return silence$(connection.busy$, waitS, bridge.scheduler, () => !delivered);
    }).pipe(tap(() => this.turn++));
    const stopped$ = silence$(
      merge(grid$, patched$, connection.busy$),
      PATIENCE * timeouts.subscribe + mapPeriod,
      bridge.scheduler,
      () => delivered,
    );
    // Delayed, so that the map that prompts it is passed on first.
    const retry$ = grid$.pipe(
      filter(({ grid }) => this.retryBest(grid.cells.length)),
      delay(0, bridge.scheduler),
    );
    return renewedOn(grid$, merge(neverCame$, stopped$, wanted$, retry$), bridge);
  }

  /** If a small first map came by a fallback, the mapper may just have started late: CBOR gets one more try. */
  private retryBest(cells: number): boolean {
    const retry = !this.sawMap && this.turn % COMPRESSIONS.length !== 0 && cells < USUAL_CBOR_LIMIT_CELLS;
    this.sawMap = true;
    if (retry) this.turn = 0;
    return retry;
  }
}
