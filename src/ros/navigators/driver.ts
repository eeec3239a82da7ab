import {
  defer,
  distinctUntilChanged,
  EMPTY,
  exhaustMap,
  filter,
  firstValueFrom,
  ignoreElements,
  merge,
  type Observable,
  of,
  Subject,
  startWith,
  switchMap,
  tap,
} from 'rxjs';
import type { Goal, GoalReport } from '../../mission/robot.ts';
import type { Bridge } from '../link/bridge.ts';
import type { Senses } from '../senses/senses.ts';
import { ForeignGoals, newsInList } from './goal-list.ts';
import { GoalTracker } from './goal-tracker.ts';
import { MoveBase } from './move-base.ts';
import { Nav2 } from './nav2.ts';
import type { GoalEnd, Heard, Navigator } from './navigator.ts';

/** A goal, and the one that it replaces. */
const MAX_LIVE_GOALS = 2;
const MAX_DETAIL_LENGTH = 300;

/** Gives the navigator our goals, reports what became of each, and notices when someone else gives it one. */
export class Driver {
  readonly report$ = new Subject<GoalReport>();
  readonly takeover$ = new Subject<string>();
  /** Why no goal can be sent, or null. The driver works only while this is subscribed to. */
  readonly obstacle$: Observable<string | null>;
  /** Null until the ROS version is known. A resumed mission cancels its old goals before that. */
  private navigator: Navigator | null = null;
  private readonly live = new Map<number, GoalTracker>();
  private readonly known = new Set<number>();
  private readonly foreign = new ForeignGoals();
  private readonly stray$ = new Subject<number>();

  constructor(
    private readonly bridge: Bridge,
    private readonly senses: Senses,
    missionId: string,
  ) {
    this.obstacle$ = senses.dialect$.pipe(
      switchMap((dialect) => {
        const navigator = new (dialect === 'ros1' ? MoveBase : Nav2)(bridge, senses.control$, senses.clock, missionId);
        this.navigator = navigator;
        const work$ = merge(
          this.stray$.pipe(exhaustMap((goalId) => navigator.cancel$(goalId))),
          navigator.heard$.pipe(tap((heard) => this.hear(navigator, heard))),
        );
        const obstacle$ = navigator.obstacle$.pipe(
          distinctUntilChanged(),
          tap((obstacle) => {
            if (obstacle === null) for (const tracker of [...this.live.values()]) tracker.hurry();
          }),
        );
        return merge(work$.pipe(ignoreElements()), obstacle$);
      }),
      startWith('connected, but the robot has sent no map, transform or clock'),
    );
  }

  navigate({ goalId, x, y, yaw }: Goal): void {
    const { navigator, live } = this;
    if (!navigator) this.reject(goalId, 'the navigator has not been found');
    else if (live.size >= MAX_LIVE_GOALS) this.reject(goalId, `goals ${[...live.keys()].join(' and ')} may still run`);
    else if (![x, y, yaw].every(Number.isFinite)) this.reject(goalId, 'the goal is not a finite pose');
    else this.track(goalId).send(navigator.send$(goalId, { pose: { x, y, yaw }, frame: this.senses.maps.frame }));
  }

  reject(goalId: number, detail: string): void {
    this.known.add(goalId);
    this.report$.next({ type: 'outcome', goalId, status: 'rejected', detail });
  }

  cancel(goalId: number): void {
    (this.known.has(goalId) ? this.live.get(goalId) : this.track(goalId))?.cancel();
  }

  /** Cancels the live goals, and waits for their ends no longer than any cancel is waited for. True if all have ended. */
  async stop(): Promise<boolean> {
    const settled = () => [...this.live.values()].every(({ unconfirmed }) => unconfirmed);
    for (const tracker of [...this.live.values()]) tracker.cancel();
    if (!settled()) await firstValueFrom(this.report$.pipe(filter(settled)));
    for (const tracker of this.live.values()) tracker.abandon();
    return this.live.size === 0;
  }

  private hear(navigator: Navigator, heard: Heard): void {
    const live = [...this.live];
    if ('news' in heard) {
      for (const [goalId, tracker] of live) if ((heard.goalId ?? goalId) === goalId) tracker.hear(heard.news);
      return;
    }
    const { list } = heard;
    // Until the mission has had a goal, starting it is the later order.
    if (this.foreign.arrivedIn(list) && this.known.size > 0) {
      this.takeover$.next('someone else gave the navigator a goal, as RViz does');
    }
    // A goal that we gave up for lost can still turn up, out of the buffers of a bridge that was frozen.
    for (const { goalId, state } of list) {
      if (goalId !== null && state === 'running' && !this.live.has(goalId)) this.stray$.next(goalId);
    }
    for (const [goalId, tracker] of live) tracker.hear(newsInList(list, goalId, navigator.replacedAs));
  }

  private track(goalId: number): GoalTracker {
    const tracker = new GoalTracker({
      timeouts: this.bridge.settings.timeouts,
      scheduler: this.bridge.scheduler,
      cancel$: defer(() => this.navigator?.cancel$(goalId) ?? EMPTY),
      isRobotSilent: () => this.senses.isSilent(),
      onAccepted: () => this.report$.next({ type: 'goal.accepted', goalId }),
      onUnconfirmed: () => this.report$.next({ type: 'cancel.unconfirmed', goalId }),
      onCancelledByOthers: () => this.takeover$.next("someone else cancelled the navigator's goal"),
      onEnd: (end) => this.finish(goalId, end),
    });
    this.live.set(goalId, tracker);
    this.known.add(goalId);
    return tracker;
  }

  private finish(goalId: number, { status, detail }: GoalEnd): void {
    const explained$ = status === 'aborted' && !detail ? this.navigator?.explain$?.(goalId) : undefined;
    (explained$ ?? of(detail)).subscribe((text) => {
      this.live.delete(goalId);
      this.report$.next({ type: 'outcome', goalId, status, ...(text && { detail: text.slice(0, MAX_DETAIL_LENGTH) }) });
    });
  }
}
