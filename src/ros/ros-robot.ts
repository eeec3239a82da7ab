import {
  BehaviorSubject,
  combineLatest,
  distinctUntilChanged,
  EMPTY,
  map,
  merge,
  type Observable,
  ReplaySubject,
  Subject,
  Subscription,
  switchMap,
  timer,
} from 'rxjs';
import type { Pose } from '../grid/geometry.ts';
import { InputError } from '../input/errors.ts';
import type { Command } from '../mission/commands.ts';
import type { DecisionMade } from '../mission/events.ts';
import type {
  Battery,
  Detection,
  Goal,
  GoalReport,
  LinkState,
  MapUpdate,
  Robot,
  Symptom,
  Truth,
} from '../mission/robot.ts';
import type { MissionStatus } from '../mission/status.ts';
import type { Zone } from '../planner/types.ts';
import { withoutCredentials } from '../settings/ros-settings.ts';
import type { MissionSettings } from '../settings/settings.ts';
import { display$, type View } from './display.ts';
import { keepOutMask$ } from './keep-out-mask.ts';
import { Bridge, type Surroundings } from './link/bridge.ts';
import type { Dialect } from './link/names.ts';
import { onEachConnection } from './link/topics.ts';
import { Driver } from './navigators/driver.ts';
import { battery$ } from './senses/battery.ts';
import { Detector, wantsDetections } from './senses/detector.ts';
import { Senses } from './senses/senses.ts';
import { truth$ } from './senses/truth.ts';
import { symptom$ } from './symptoms.ts';
import { topicCommands$ } from './topic-commands.ts';

const CATCHING_UP = "connected, but the robot's time or pose has not come; a simulator may be paused";

/** A robot behind rosbridge, on ROS 1 with move_base or on ROS 2 with Nav2. */
export class RosRobot implements Robot {
  readonly time$: Observable<number>;
  readonly map$: Observable<MapUpdate>;
  readonly pose$: Observable<Pose>;
  readonly report$: Observable<GoalReport>;
  readonly takeover$: Observable<string>;
  readonly symptom$: Observable<Symptom>;
  readonly battery$ = new Subject<Battery>();
  readonly detection$ = new Subject<Detection>();
  readonly link$ = new Subject<LinkState>();
  readonly command$ = new Subject<Command>();
  readonly fault$ = new Subject<string>();
  private readonly bridge: Bridge;
  private readonly senses: Senses;
  private readonly driver: Driver;
  private readonly seen$: Observable<Detection>;
  private readonly view$ = new ReplaySubject<View>(1);
  private readonly zones$ = new BehaviorSubject<readonly Zone[]>([]);
  private readonly work = new Subscription();
  private link: LinkState = { up: false, detail: 'not started' };
  private lastTruth: Truth | undefined;

  constructor(settings: MissionSettings, missionId: string, surroundings?: Surroundings) {
    if (!settings.ros) throw new InputError('the mission has no "ros" section');
    this.bridge = new Bridge(settings.ros, surroundings);
    this.senses = new Senses(this.bridge, settings.goals.poseTimeout);
    this.driver = new Driver(this.bridge, this.senses, missionId);
    this.time$ = this.senses.time$;
    this.map$ = this.senses.map$;
    this.pose$ = this.senses.pose$;
    this.report$ = this.driver.report$;
    this.takeover$ = this.driver.takeover$;
    const detector = new Detector(this.bridge, this.senses);
    this.seen$ = wantsDetections(settings) ? detector.detections$() : EMPTY;
    this.symptom$ = merge(this.senses.symptom$(), symptom$('detections-lost', 'nothing', detector.complaint$));
  }

  start(): void {
    const { bridge, senses, work } = this;
    const obstacle$ = combineLatest([senses.outage$(), this.driver.obstacle$, senses.caughtUp$()]).pipe(
      map(([outage, obstacle, caughtUp]) => outage ?? obstacle ?? (caughtUp ? null : CATCHING_UP)),
      distinctUntilChanged(),
    );
    work.add(merge(this.gaveUp$(), senses.maps.tooLarge$).subscribe((detail) => this.fault$.next(detail)));
    work.add(
      obstacle$.subscribe((detail) => {
        this.link = detail === null ? { up: true } : { up: false, detail };
        this.link$.next(this.link);
      }),
    );
    if (bridge.settings.commands) {
      work.add(topicCommands$(bridge, senses.control$).subscribe((command) => this.command$.next(command)));
    }
    if (bridge.settings.display) {
      const shown$ = (dialect: Dialect) =>
        onEachConnection(senses.control$, (connection) => display$(bridge, connection, dialect, this.view$));
      work.add(senses.dialect$.pipe(switchMap(shown$)).subscribe());
    }
    if (bridge.settings.publishZones) work.add(keepOutMask$(bridge, senses, this.zones$).subscribe());
    work.add(this.seen$.subscribe((detection) => this.detection$.next(detection)));
    work.add(battery$(bridge, senses.control$).subscribe((battery) => this.battery$.next(battery)));
    work.add(
      truth$(bridge, senses.control$).subscribe((truth) => {
        this.lastTruth = truth;
      }),
    );
    work.add(senses.start());
  }

  navigate(goal: Goal): void {
    if (this.link.up) this.driver.navigate(goal);
    else this.driver.reject(goal.goalId, `the link is down: ${this.link.detail}`);
  }

  cancel(goalId: number): void {
    this.driver.cancel(goalId);
  }

  setZones(zones: readonly Zone[]): void {
    this.zones$.next(zones);
  }

  truth(): Truth | undefined {
    return this.lastTruth;
  }

  /** Shows the mission on the robot's own topics. Cheap enough to call on every event. */
  display(status: MissionStatus, decision: DecisionMade | null): void {
    this.view$.next({ status, decision, frame: this.senses.maps.frame });
  }

  /** Never leaves a goal running without first trying to cancel it. */
  async close(): Promise<void> {
    // Nav2 would keep the last mask, and hold a person's goals to it.
    if (await this.driver.stop()) this.setZones([]);
    this.work.unsubscribe();
  }

  /** Simulated time stops with the link, so without this limit such a mission would never end. */
  private gaveUp$(): Observable<string> {
    const { url, timeouts } = this.bridge.settings;
    return this.link$.pipe(
      map(({ up }) => up),
      distinctUntilChanged(),
      switchMap((up) => (up ? EMPTY : timer(timeouts.giveUp * 1000, this.bridge.scheduler))),
      map(() => `no link to ${withoutCredentials(url)} for ${timeouts.giveUp} s: ${this.link.detail}`),
    );
  }
}
