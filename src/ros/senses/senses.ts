import {
  BehaviorSubject,
  combineLatest,
  distinctUntilChanged,
  EMPTY,
  filter,
  map,
  merge,
  type Observable,
  of,
  ReplaySubject,
  Subject,
  Subscription,
  startWith,
  switchMap,
  take,
  timer,
} from 'rxjs';
import type { Pose } from '../../grid/geometry.ts';
import type { MapUpdate, Symptom } from '../../mission/robot.ts';
import { type Bridge, CONNECTING, type Link } from '../link/bridge.ts';
import { DEAF, deaf$ } from '../link/hearing.ts';
import type { Stamp } from '../link/messages.ts';
import type { Dialect } from '../link/names.ts';
import { onEachConnection } from '../link/topics.ts';
import { symptom$ } from '../symptoms.ts';
import { RobotClock } from './clock.ts';
import { Locator } from './locator.ts';
import { MapKeeper } from './map-keeper.ts';

const FIRST_POSE_MS = 1000;

/** All that is heard from a robot without moving it: version, time, map and pose. */
export class Senses {
  /** Maps have a connection to themselves, so that a large one delays neither poses nor a navigator's reports. */
  readonly control$ = new BehaviorSubject<Link>(CONNECTING);
  readonly mapLink$ = new BehaviorSubject<Link>(CONNECTING);
  /** Gives the ROS version once, when it is known. */
  readonly dialect$ = new ReplaySubject<Dialect>(1);
  /** The version that the robot's stamps show, whatever the settings say. */
  readonly heardDialect$ = new BehaviorSubject<Dialect | undefined>(undefined);
  readonly time$ = new Subject<number>();
  readonly map$ = new Subject<MapUpdate>();
  readonly pose$ = new Subject<Pose>();
  readonly deaf$ = new BehaviorSubject(false);
  readonly clock: RobotClock;
  readonly maps: MapKeeper;
  readonly locator: Locator;
  private poseAtMs = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly bridge: Bridge,
    private readonly maxPoseAgeS: number,
  ) {
    this.clock = new RobotClock(bridge, maxPoseAgeS);
    this.maps = new MapKeeper(bridge, () => this.heardDialect$.value ?? 'ros1');
    this.locator = new Locator(bridge, this.clock, maxPoseAgeS, () => this.maps.frame);
  }

  /** The robot has sent no pose lately, in wall time. */
  isSilent(): boolean {
    return this.bridge.scheduler.now() - this.poseAtMs > this.maxPoseAgeS * 1000;
  }

  /**
   * False after an outage until the next pose, so that the mission never takes the pose from before it for fresh.
   * If time runs and no pose comes, it turns true all the same, and the mission sees the lack.
   */
  caughtUp$(): Observable<boolean> {
    const soon$ = merge(this.pose$, timer(FIRST_POSE_MS, this.bridge.scheduler)).pipe(
      take(1),
      map(() => true),
    );
    return combineLatest([this.control$, this.clock.current$]).pipe(
      switchMap(([{ connection }, current]) => (connection && current ? soon$ : EMPTY).pipe(startWith(false))),
    );
  }

  /** Why nothing can be heard from the robot, or null. */
  outage$(): Observable<string | null> {
    return combineLatest([this.control$, this.mapLink$, this.deaf$]).pipe(
      map(([control, mapLink, deaf]) => {
        const down = [control, mapLink].find((link) => link.connection === null)?.detail;
        if (!down) return deaf ? 'the bridge answers pings, but passes nothing on: restart it' : null;
        const choked = this.maps.source.onFallback && /ping|handshake/.test(down);
        return choked ? `${down}; it may be busy writing a large map as text: raise its max_message_size` : down;
      }),
    );
  }

  symptom$(): Observable<Symptom> {
    const { maps } = this;
    return merge(
      symptom$('bridge-deaf', 'nothing', this.deaf$.pipe(map((deaf) => (deaf ? DEAF : null)))),
      symptom$('pose-conflict', 'pose', this.locator.rivalry$),
      symptom$('map-fallback', 'nothing', maps.source.complaint$),
      symptom$('map-is-costmap', 'nothing', maps.misread$),
      symptom$('map-frame', 'map', maps.reframed$),
    );
  }

  /** Connects, and listens until the subscription ends. */
  start(): Subscription {
    const { bridge, clock, locator, maps } = this;
    const work = new Subscription();
    const hearStamp = ({ dialect }: Stamp) => {
      if (!this.heardDialect$.value) this.heardDialect$.next(dialect);
    };
    const { version } = bridge.settings;
    const dialect$ = version === 'auto' ? this.heardDialect$.pipe(filter((heard) => heard !== undefined)) : of(version);
    work.add(dialect$.pipe(take(1)).subscribe((dialect) => this.dialect$.next(dialect)));
    const stamp$ = merge(maps.stamp$, locator.stamp$, clock.stamp$);
    work.add(stamp$.subscribe(hearStamp));

    const pose$ = this.dialect$.pipe(
      startWith('ros1' as const),
      distinctUntilChanged((a, b) => bridge.names.tf(a) === bridge.names.tf(b)),
      switchMap((dialect) => onEachConnection(this.control$, (connection) => locator.poses$(connection, dialect))),
      filter(() => clock.kind$.value !== undefined && clock.current$.value),
    );
    work.add(clock.run$(this.control$, locator.stamp$).subscribe((timeS) => this.time$.next(timeS)));
    work.add(
      pose$.subscribe((pose) => {
        this.poseAtMs = bridge.scheduler.now();
        this.pose$.next(pose);
      }),
    );
    work.add(maps.updates$(this.mapLink$).subscribe((update) => this.map$.next(update)));
    work.add(
      deaf$(bridge, this.control$, stamp$)
        .pipe(distinctUntilChanged())
        .subscribe((deaf) => this.deaf$.next(deaf)),
    );
    work.add(bridge.link$().subscribe((link) => this.control$.next(link)));
    work.add(bridge.link$({ bulk: true }).subscribe((link) => this.mapLink$.next(link)));
    return work;
  }
}
