import { firstValueFrom, type Observable, ReplaySubject, Subject, startWith, switchMap } from 'rxjs';
import type { Goal, GoalReport } from '../../mission/robot.ts';
import type { Bridge } from '../link/bridge.ts';
import type { Senses } from '../senses/senses.ts';
import { GoalTracker } from './goal-tracker.ts';
import { MoveBase } from './move-base.ts';
import { Nav2 } from './nav2.ts';
import type { GoalRequest, Navigator } from './navigator.ts';

/** Gives the navigator one goal at a time, and reports what became of each. */
export class Driver {
  readonly report$ = new Subject<GoalReport>();
  /** Why no goal can be sent, or null. The driver works only while this is subscribed to. */
  readonly obstacle$: Observable<string | null>;
  private readonly navigator$ = new ReplaySubject<Navigator>(1);
  private readonly idPrefix: string;
  private live: { goalId: number; tracker: GoalTracker } | null = null;
  private newestGoalId = 0;

  constructor(
    private readonly bridge: Bridge,
    private readonly senses: Senses,
    missionId: string,
  ) {
    this.idPrefix = `sortie-${missionId}-`;
    this.obstacle$ = senses.dialect$.pipe(
      switchMap((dialect) => {
        const navigator =
          dialect === 'ros1'
            ? new MoveBase(bridge, senses.control$, senses.clock, this.idPrefix)
            : new Nav2(bridge, senses.control$, senses.clock);
        this.navigator$.next(navigator);
        return navigator.obstacle$;
      }),
      startWith('connected, but the robot has sent no map, transform or clock'),
    );
  }

  navigate({ goalId, x, y, yaw }: Goal): void {
    if (this.live) this.reject(goalId, `goal ${this.live.goalId} may still be running`);
    else if (![x, y, yaw].every(Number.isFinite)) this.reject(goalId, 'the goal is not a finite pose');
    else this.track(goalId, { pose: { x, y, yaw }, frame: this.senses.maps.frame });
  }

  reject(goalId: number, detail: string): void {
    this.newestGoalId = goalId;
    this.report$.next({ type: 'outcome', goalId, status: 'rejected', detail });
  }

  cancel(goalId: number): void {
    if (!this.live && goalId > this.newestGoalId) this.track(goalId, null);
    if (this.live?.goalId === goalId) this.live.tracker.cancel();
  }

  /** Cancels the live goal, and waits for its end no longer than any cancel is waited for. */
  async stop(): Promise<void> {
    const tracker = this.live?.tracker;
    if (tracker && !tracker.unconfirmed) {
      const reported = firstValueFrom(this.report$);
      tracker.cancel();
      await reported;
    }
    tracker?.abandon();
  }

  private track(goalId: number, target: GoalRequest['target']): void {
    const tracker = new GoalTracker({
      timeouts: this.bridge.settings.timeouts,
      scheduler: this.bridge.scheduler,
      isRobotSilent: () => this.senses.isSilent(),
      onUnconfirmed: () => this.report$.next({ type: 'cancel.unconfirmed', goalId }),
      onEnd: (end) => {
        this.live = null;
        this.report$.next({ type: 'outcome', goalId, ...end });
      },
    });
    this.live = { goalId, tracker };
    this.newestGoalId = goalId;
    // A resumed mission cancels its old goal before the ROS version is known.
    tracker.follow(this.navigator$, `${this.idPrefix}${goalId}`, target);
  }
}
