import { BehaviorSubject, defer, delay, filter, merge, type Observable, share, tap } from 'rxjs';
import type { Bridge } from '../link/bridge.ts';
import type { Connection } from '../link/connection.ts';
import type { Dialect } from '../link/names.ts';
import { silence$ } from '../link/silence.ts';
import { messages$, renewedOn } from '../link/topics.ts';
import type { Complaint } from '../symptoms.ts';
import { type GridMessage, OCCUPANCY_GRID } from './grid-messages.ts';

type Compression = 'cbor' | 'png' | 'none';

/**
 * For when CBOR does not come, as it never does when it is over the bridge's `max_message_size`. PNG is small, but
 * ROS 2 bridges before 2.4 cannot make it, and later ones take longer over it than over plain JSON.
 */
const FALLBACKS: Record<Dialect, Compression[]> = { ros1: ['png', 'none'], ros2: ['none'] };
/** Times the usual wait: for a bridge to write a large map as JSON, and for a mapper that has rightly fallen quiet. */
const PATIENCE = 3;
/** The wait before CBOR is tried again, once it has failed where a fallback worked. It doubles each time. */
const FIRST_REST_MS = 60_000;

export const raiseTheLimit = (cells?: number) =>
  `Restart the bridge with max_message_size:=${cells ? Math.ceil((2 * cells) / 1e7) * 1e7 : 100_000_000}, so that ` +
  "the map can come as CBOR, or coarsen the mapper's resolution.";

/** Gets whole maps from the bridge, in the best compression that arrives. */
export class MapSource {
  /** The compression that brought the last map. */
  deliveredBy: Compression | undefined;
  /** Set while maps are known to come only by a fallback. */
  readonly complaint$ = new BehaviorSubject<Complaint | null>(null);
  private turn = 0;
  /** Tries of CBOR since it last brought a map. */
  private retries = 0;
  private retryAtMs = 0;

  constructor(
    private readonly bridge: Bridge,
    private readonly dialect: () => Dialect,
  ) {}

  get onFallback(): boolean {
    return this.bridge.settings.compression === 'auto' && this.compression !== 'cbor';
  }

  private get compression(): Compression {
    const { compression } = this.bridge.settings;
    const choices: Compression[] = ['cbor', ...FALLBACKS[this.dialect()]];
    return compression === 'auto' ? choices[this.turn % choices.length] : compression;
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
      return silence$(connection.busy$, waitS, bridge.scheduler, () => !delivered && connection.isPrompt());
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

  /** A map that comes by a fallback may only show that the mapper is back, so CBOR is always tried again. */
  private retryBest(cells: number): boolean {
    const nowMs = this.bridge.scheduler.now();
    if (!this.onFallback) {
      [this.retries, this.retryAtMs] = [0, 0];
      this.complaint$.next(null);
      return false;
    }
    if (this.retries > 0) {
      const cause = `The map has ${cells} cells, too many for the bridge to send as CBOR, so it comes slowly as text.`;
      this.complaint$.next({ cause, advice: raiseTheLimit(cells) });
    }
    if (nowMs < this.retryAtMs) return false;
    this.retryAtMs = nowMs + (FIRST_REST_MS << Math.min(this.retries++, 4));
    this.turn = 0;
    return true;
  }
}
