import {
  BehaviorSubject,
  concat,
  defer,
  EMPTY,
  filter,
  ignoreElements,
  interval,
  map,
  merge,
  type Observable,
  pairwise,
  Subject,
  share,
  skip,
  take,
  takeUntil,
  tap,
} from 'rxjs';
import type { Bridge, Link } from '../link/bridge.ts';
import type { Connection } from '../link/connection.ts';
import { CLOCK, type Stamp } from '../link/messages.ts';
import { silence$ } from '../link/silence.ts';
import { onEachConnection, steadyMessages$ } from '../link/topics.ts';

const WALL_TICK_MS = 100;
/** How long poses must flow without a clock message before the robot is taken to be on wall time. */
export const DETECTION_S = 2;
/** Gazebo sends its clock a thousand times a second, which is more than the bridge should spend on us. */
const FINEST_STEP_S = 0.02;
/** Simulated time that leaps further than this allows was set, and did not pass. */
const MAX_SPEED = 1000;
const MAX_LEAP_S = 60;

/**
 * A mission's time: the robot's simulated clock, or this machine's monotonic one. The choice is made once, before
 * the first pose is used. Until then only waiting is measured, and that on the wall.
 */
export class RobotClock {
  readonly kind$: BehaviorSubject<'sim' | 'wall' | undefined>;
  /** False while simulated time may be moving on unseen: on a new connection, or when its topic falls silent. */
  readonly current$ = new BehaviorSubject(true);
  readonly stamp$ = new Subject<Stamp>();
  elapsedS = 0;
  private last: { simS: number; wallMs: number } | undefined;
  private advancedAtMs = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly bridge: Bridge,
    private readonly maxSilenceS: number,
  ) {
    const { clock } = bridge.settings;
    this.kind$ = new BehaviorSubject(clock === 'auto' ? undefined : clock);
  }

  /** False while simulated time is paused, when the robot's nodes are rightly silent. */
  readonly isRunning = (): boolean =>
    this.kind$.value !== 'sim' || this.bridge.scheduler.now() - this.advancedAtMs < 1000;

  /** How far a stamp is behind simulated time. A wall-time stamp is from another machine's clock, and tells nothing. */
  ageS(stamp: Stamp): number {
    return this.last && stamp.seconds > 0 ? this.last.simS - stamp.seconds : 0;
  }

  /** The elapsed time, as it passes. `alive$` fires as the robot's poses arrive. */
  run$(link$: Observable<Link>, alive$: Observable<unknown>): Observable<number> {
    const { scheduler } = this.bridge;
    const becomes$ = (kind: 'sim' | 'wall') => this.kind$.pipe(filter((now) => now === kind));

    const wall$ = defer(() => {
      const startMs = scheduler.now();
      return interval(WALL_TICK_MS, scheduler).pipe(map(() => (scheduler.now() - startMs) / 1000));
    }).pipe(takeUntil(becomes$('sim')));

    const sim$ = onEachConnection(link$, (connection) => {
      this.current$.next(this.kind$.value !== 'sim');
      const stamp$ = this.stamps$(connection).pipe(share());
      const stopped$ = silence$(stamp$, this.maxSilenceS, scheduler, () => this.kind$.value === 'sim').pipe(
        tap(() => this.current$.next(false)),
        ignoreElements(),
      );
      return merge(stamp$, stopped$, this.detect$(alive$));
    }).pipe(
      tap((stamp) => this.stamp$.next(stamp)),
      map((stamp) => this.elapsedS + this.stepS(stamp.seconds)),
    );

    return merge(
      wall$,
      becomes$('wall').pipe((wallChosen$) => sim$.pipe(takeUntil(wallChosen$))),
    ).pipe(
      tap((elapsedS) => {
        this.elapsedS = elapsedS;
      }),
    );
  }

  private stamps$(connection: Connection): Observable<Stamp> {
    const clock$ = (throttleS: number) =>
      steadyMessages$(this.bridge, connection, this.bridge.names.clock, CLOCK, { throttleS }).pipe(
        map(({ clock }) => clock),
      );
    // A throttle counts wall time, and would make the steps of a sped-up simulator coarse. So only a dense clock gets one.
    const every$ = clock$(0).pipe(share());
    const dense$ = every$.pipe(
      pairwise(),
      filter(([a, b]) => b.seconds > a.seconds && b.seconds - a.seconds < FINEST_STEP_S / 2),
      skip(10),
    );
    return concat(every$.pipe(takeUntil(dense$)), clock$(FINEST_STEP_S));
  }

  private detect$(alive$: Observable<unknown>): Observable<never> {
    const quiet$ = silence$(EMPTY, DETECTION_S, this.bridge.scheduler).pipe(take(1));
    // A pose on either side of the wait, so that a simulator that is paused at its start is not mistaken.
    return concat(alive$.pipe(take(1)), quiet$, alive$.pipe(take(1))).pipe(
      tap({ complete: () => this.kind$.value ?? this.kind$.next('wall') }),
      ignoreElements(),
    );
  }

  /** The time that passed up to this reading. None passes when the simulator restarts. */
  private stepS(simS: number): number {
    if (!this.kind$.value) this.kind$.next('sim');
    if (!this.current$.value) this.current$.next(true);
    const wallMs = this.bridge.scheduler.now();
    const last = this.last ?? { simS, wallMs };
    this.last = { simS, wallMs };
    const stepS = simS - last.simS;
    if (stepS <= 0 || stepS > MAX_LEAP_S + ((wallMs - last.wallMs) / 1000) * MAX_SPEED) return 0;
    this.advancedAtMs = wallMs;
    return stepS;
  }
}
