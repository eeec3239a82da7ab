import { EMPTY, interval, type Observable, type SchedulerLike, Subject, Subscription, switchMap, take } from 'rxjs';
import type { RosSettings } from '../../settings/ros-settings.ts';
import { silence$ } from '../link/silence.ts';
import type { GoalEnd, GoalNews, GoalRequest, Navigator } from './navigator.ts';

/** Neither navigator acknowledges a cancel, and both can drop one. */
const CANCEL_REPEAT_MS = 400;
/** A goal is over only when the navigator has denied it for this long, while we kept cancelling it. */
const DENIAL_MS = 1500;
const MAX_DETAIL_LENGTH = 300;

export interface TrackerOptions {
  timeouts: RosSettings['timeouts'];
  scheduler: SchedulerLike;
  isRobotSilent(): boolean;
  onEnd(end: GoalEnd): void;
  onUnconfirmed(): void;
}

/** Follows one goal to exactly one end. A goal in doubt is cancelled, never assumed to be over. */
export class GoalTracker {
  /** The mission asked for a cancel, and it was not confirmed in time. */
  unconfirmed = false;
  private readonly cancel$ = new Subject<void>();
  private readonly work = new Subscription();
  /** Until then the goal may still be on its way, and the navigator's denial means nothing. */
  private inTransitUntilMs = 0;
  private absentSinceMs: number | null = null;
  private cancelling = false;
  private cancelAsked = false;
  private cancelTaken = false;
  private doubt: string | undefined;

  constructor(private readonly options: TrackerOptions) {}

  follow(navigator$: Observable<Navigator>, id: string, target: GoalRequest['target']): void {
    const { scheduler, timeouts } = this.options;
    if (target) this.inTransitUntilMs = scheduler.now() + timeouts.goal * 1000;
    const news$ = navigator$.pipe(switchMap((navigator) => navigator.follow$({ id, target, cancel$: this.cancel$ })));
    this.work.add(news$.subscribe((news) => this.hear(news)));
  }

  cancel(): void {
    if (this.cancelAsked) return;
    this.cancelAsked = true;
    const { scheduler, timeouts, onUnconfirmed } = this.options;
    const overdue$ = silence$(EMPTY, timeouts.cancel, scheduler).pipe(take(1));
    this.work.add(
      overdue$.subscribe(() => {
        this.unconfirmed = true;
        onUnconfirmed();
      }),
    );
    this.keepCancelling();
  }

  abandon(): void {
    this.work.unsubscribe();
  }

  private keepCancelling(): void {
    if (this.cancelling) return;
    this.cancelling = true;
    this.absentSinceMs = null;
    this.work.add(interval(CANCEL_REPEAT_MS, this.options.scheduler).subscribe(() => this.cancel$.next()));
    this.cancel$.next();
  }

  private hear(news: GoalNews): void {
    if (news.kind === 'ended') this.end(news);
    else if (news.kind === 'absent') this.hearAbsence();
    else {
      this.absentSinceMs = null;
      if (news.kind === 'running') this.hearAcceptance();
      if (news.kind === 'stopping') this.cancelTaken = true;
      if (news.kind === 'out-of-touch') this.startDoubting(news.detail);
    }
  }

  private hearAcceptance(): void {
    if (this.inTransitUntilMs === 0) return;
    this.inTransitUntilMs = 0;
    // Nav2 drops a cancel that comes before it accepts the goal.
    if (this.cancelling) this.cancel$.next();
  }

  private hearAbsence(): void {
    const nowMs = this.options.scheduler.now();
    this.absentSinceMs ??= nowMs;
    // A stack that has stalled may still hold a goal that it has not taken, and start it on waking.
    if (this.inTransitUntilMs !== 0 && this.options.isRobotSilent()) {
      this.inTransitUntilMs = Math.max(this.inTransitUntilMs, nowMs + DENIAL_MS);
    }
    const inTransit = nowMs < this.inTransitUntilMs && !this.cancelTaken;
    if (inTransit || nowMs - this.absentSinceMs < DENIAL_MS) return;
    if (this.cancelling) this.end(this.cancelTaken ? { status: 'cancelled' } : { status: 'lost', detail: this.doubt });
    else this.startDoubting(`the navigator ${this.inTransitUntilMs ? 'never took' : 'no longer knows'} the goal`);
  }

  private startDoubting(detail: string): void {
    this.doubt ??= detail;
    this.keepCancelling();
  }

  private end({ status, detail }: GoalEnd): void {
    this.abandon();
    // A cancel of our own making says nothing about the place, and the mission did not ask for it.
    if (status === 'cancelled' && this.doubt && !this.cancelAsked) {
      this.options.onEnd({ status: 'lost', detail: `${this.doubt}, so it was cancelled` });
    } else {
      this.options.onEnd(detail ? { status, detail: detail.slice(0, MAX_DETAIL_LENGTH) } : { status });
    }
  }
}
