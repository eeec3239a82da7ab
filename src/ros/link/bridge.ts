import {
  asyncScheduler,
  catchError,
  concat,
  defer,
  ignoreElements,
  interval,
  map,
  merge,
  Observable,
  of,
  repeat,
  type SchedulerLike,
  Subject,
  switchMap,
  take,
  takeUntil,
  tap,
  timer,
} from 'rxjs';
import { messageOf } from '../../input/errors.ts';
import type { RosSettings } from '../../settings/ros-settings.ts';
import { Connection, type ServiceReply } from './connection.ts';
import { type RosNames, rosNames } from './names.ts';
import { silence$ } from './silence.ts';
import { type Dial, webSocketDial } from './socket.ts';
import { BridgeTransport } from './transport.ts';

const PINGS_PER_TIMEOUT = 5;
const FIRST_RETRY_MS = 250;
const LAST_RETRY_MS = 4000;
/** More than pongs alone could bring between two pings. */
const BULK_BYTES = 1024;

/** The network and the passing of wall time, which a simulation replaces. */
export interface Surroundings {
  dial: Dial;
  scheduler: SchedulerLike;
}

/** A link at one moment: its connection, or why there is none. */
export type Link = { connection: Connection } | { connection: null; detail: string };

export const CONNECTING = { connection: null, detail: 'connecting' };

/** Immune to changes of the system's date. */
const monotonicScheduler: SchedulerLike = {
  now: () => performance.now(),
  schedule: asyncScheduler.schedule.bind(asyncScheduler),
};

/** One rosbridge server, and the ways to connect to it. */
export class Bridge {
  readonly names: RosNames;
  readonly scheduler: SchedulerLike;
  /** Why a frame or message was dropped. */
  readonly malformed$ = new Subject<{ source: string; problem: string }>();
  private readonly dial: Dial;

  constructor(
    readonly settings: RosSettings,
    surroundings?: Surroundings,
  ) {
    this.names = rosNames(settings);
    this.dial = surroundings?.dial ?? webSocketDial(settings);
    this.scheduler = surroundings?.scheduler ?? monotonicScheduler;
  }

  /**
   * Emits a connection once it is open, and fails when it is lost. Unsubscribing closes it.
   * On a `bulk` connection a pong may wait behind a map, so any bytes show that the bridge is alive. Elsewhere a
   * late pong means that poses are as late, and dropping the connection drops that backlog.
   */
  connect$({ bulk = false } = {}): Observable<Connection> {
    const { connect: connectS, ping: pingS } = this.settings.timeouts;
    return new Observable((subscriber) => {
      const opened$ = new Subject<void>();
      const pong$ = new Subject<void>();
      const busy$ = new Subject<void>();
      const pingMs = (pingS * 1000) / PINGS_PER_TIMEOUT;
      let answeredAtMs = 0;
      const isPrompt = () => this.scheduler.now() - answeredAtMs < 1.5 * pingMs;
      let failed = false;
      const fail = (reason: string) => {
        failed = true;
        subscriber.error(new Error(reason));
      };
      const socket = this.dial({
        open: () => {
          answeredAtMs = this.scheduler.now();
          opened$.next();
          Connection.over(transport, busy$, isPrompt).then((connection) => subscriber.next(connection), fail);
        },
        frame: (frame) => transport.receive(frame),
        pong: () => {
          answeredAtMs = this.scheduler.now();
          pong$.next();
        },
        closed: fail,
      });
      const transport = new BridgeTransport(socket);
      transport.on('error', (error) => this.malformed$.next({ source: 'the bridge', problem: messageOf(error) }));

      let bytesRead = 0;
      const ping = () => {
        if (socket.bytesRead > bytesRead + BULK_BYTES || transport.decoding) busy$.next();
        bytesRead = socket.bytesRead;
        socket.ping();
      };
      const ping$ = interval(pingMs, this.scheduler).pipe(tap(ping), ignoreElements());
      const life$ = bulk ? merge(ping$, pong$, busy$) : merge(ping$, pong$);
      const deadlines = merge(
        silence$(opened$, connectS, this.scheduler).pipe(
          takeUntil(opened$),
          map(() => `no WebSocket handshake within ${connectS} s`),
        ),
        opened$.pipe(
          switchMap(() => silence$(life$, pingS, this.scheduler)),
          map(() => `the bridge answered no ping for ${pingS} s`),
        ),
      ).subscribe(fail);

      return () => {
        deadlines.unsubscribe();
        transport.close();
        if (failed) socket.abort();
        else socket.close();
      };
    });
  }

  /** Keeps one connection open, reconnecting with backoff. */
  link$(options: { bulk?: boolean } = {}): Observable<Link> {
    return defer(() => {
      let retryMs = 0;
      let openedAtMs = Number.POSITIVE_INFINITY;
      const backOff = () => {
        // A bridge that accepts and then drops each connection earns no quick retry.
        const wasSteady = this.scheduler.now() - openedAtMs > LAST_RETRY_MS;
        retryMs = wasSteady ? FIRST_RETRY_MS : Math.min(LAST_RETRY_MS, Math.max(FIRST_RETRY_MS, 2 * retryMs));
        openedAtMs = Number.POSITIVE_INFINITY;
        return timer(retryMs, this.scheduler);
      };
      return concat(
        of(CONNECTING),
        this.connect$(options).pipe(
          map((connection): Link => {
            openedAtMs = this.scheduler.now();
            return { connection };
          }),
          catchError((error) => of({ connection: null, detail: messageOf(error) })),
          repeat({ delay: backOff }),
        ),
      );
    });
  }

  /**
   * Calls a service on a connection of its own, since a call that is never answered blocks its connection for good.
   * Gives null if no answer comes in time, or if `beforeCall` throws.
   */
  call$(
    name: string,
    type: string,
    args: object,
    timeoutS: number,
    beforeCall?: (connection: Connection) => void,
  ): Observable<ServiceReply | null> {
    return merge(
      this.connect$().pipe(
        tap(beforeCall),
        switchMap((connection) => connection.call$(name, type, args)),
        catchError(() => of(null)),
      ),
      timer(timeoutS * 1000, this.scheduler).pipe(map(() => null)),
    ).pipe(take(1));
  }
}
