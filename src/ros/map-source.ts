import { defer, delay, filter, merge, type Observable, share, tap } from 'rxjs';
import type { Bridge } from './bridge.ts';
import type { Connection } from './connection.ts';
import { type GridMessage, OCCUPANCY_GRID } from './grid-messages.ts';
import { silence$ } from './silence.ts';
import { messages$, renewedOn } from './topics.ts';

/** Best first. CBOR is never sent when it is over the bridge's `max_message_size`; PNG is slow to make, but small. */
const COMPRESSIONS = ['cbor', 'png', 'none'] as const;
type Compression = (typeof COMPRESSIONS)[number];

/** A mapper may rightly be quiet for a while, and each new subscription costs a whole map. */
const PATIENCE_AFTER_A_MAP = 3;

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

    const neverCame$ = silence$(connection.busy$, timeouts.subscribe, bridge.scheduler, () => !delivered).pipe(
      tap(() => this.turn++),
    );
    const stopped$ = silence$(
      merge(grid$, patched$, connection.busy$),
      PATIENCE_AFTER_A_MAP * timeouts.subscribe + mapPeriod,
      bridge.scheduler,
    );
    // Delayed, so that the map that prompts it is passed on first.
    const retry$ = grid$.pipe(
      filter(() => this.retryBest()),
      delay(0, bridge.scheduler),
    );
    return renewedOn(grid$, merge(neverCame$, stopped$, wanted$, retry$), bridge);
  }

  /** If the first map came by a fallback, the mapper may just have started late: CBOR gets one more try. */
  private retryBest(): boolean {
    const retry = !this.sawMap && this.turn % COMPRESSIONS.length !== 0;
    this.sawMap = true;
    if (retry) this.turn = 0;
    return retry;
  }
}
