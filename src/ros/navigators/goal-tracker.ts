import {
  EMPTY,
  exhaustMap,
  interval,
  merge,
  type Observable,
  type SchedulerLike,
  Subject,
  Subscription,
  take,
} from 'rxjs';
import type { RosSettings } from '../../settings/ros-settings.ts';
import { silence$ } from '../link/silence.ts';
import type { GoalEnd, GoalNews } from './navigator.ts';

/** Both navigators can drop a cancel. */
const CANCEL_REPEAT_MS = 400;
/** A goal is over only when the navigator has denied it for this long, while we kept cancelling it. */
const DENIAL_MS = 1500;

export interface TrackerOptions {
  timeouts: RosSettings['timeouts'];
  scheduler: SchedulerLike;
  /** One attempt to cancel. */
  cancel$: Observable<GoalNews>;
  isRobotSilent(): boolean;
  onAccepted(): void;
  onUnconfirmed(): void;
  /** Comes before `onEnd`. */
  onCancelledByOthers(): void;
  onEnd(end: GoalEnd): void;
}

/** Follows one goal to exactly one end. A goal in doubt is cancelled, never assumed to be over. */
export class GoalTracker {
  /** The mission asked for a cancel, and it was not confirmed in time. */
  unconfirmed = false;
  private readonly cancelNow$ = new Subject<void>();
  private readonly work = new Subscription();
  /** A goal that is never given to `send` is an earlier process's. */
  private stage: 'unsent' | 'in-transit' | 'delivered' = 'delivered';
  /** Until then a goal in transit may still arrive, and the navigator's denial means nothing. */
  private dueAtMs = 0;
  private absentSinceMs: number | null = null;
  private cancelling = false;
  private cancelAsked = false;
  private doubt: string | undefined;

  constructor(private readonly options: TrackerOptions) {}

  send(news$: Observable<GoalNews>): void {
    this.stage = 'unsent';
    this.work.add(news$.subscribe((news) => this.hear(news)));
  }

  cancel(): void {
    if (this.cancelAsked) return;
    this.cancelAsked = true;
    if (this.stage === 'unsent') {
      this.end({ status: 'cancelled', detail: 'it had not been sent yet' });
      return;
    }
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

  /** The navigator can be reached again, so a cancel that found no way there need not wait for its next turn. */
  hurry(): void {
    this.cancelNow$.next();
  }

  abandon(): void {
    this.work.unsubscribe();
  }

  hear(news: GoalNews): void {
    if (this.work.closed) return;
    if (news.kind === 'ended') this.end(news);
    else if (news.kind === 'sent') {
      this.stage = 'in-transit';
      this.dueAtMs = this.options.scheduler.now() + this.options.timeouts.goal * 1000;
    } else if (this.stage === 'unsent') return;
    else if (news.kind === 'absent') this.hearAbsence();
    else {
      this.absentSinceMs = null;
      if (news.kind === 'running') this.hearAcceptance();
      if (news.kind === 'out-of-touch') this.startDoubting(news.detail);
    }
  }

  private keepCancelling(): void {
    if (this.cancelling) return;
    this.cancelling = true;
    this.absentSinceMs = null;
    const { scheduler, cancel$ } = this.options;
    // One attempt at a time: each that goes unanswered holds a thread in a ROS 2 bridge.
    const news$ = merge(this.cancelNow$, interval(CANCEL_REPEAT_MS, scheduler)).pipe(exhaustMap(() => cancel$));
    this.work.add(news$.subscribe((news) => this.hear(news)));
    this.cancelNow$.next();
  }

  private hearAcceptance(): void {
    if (this.stage !== 'in-transit') return;
    this.stage = 'delivered';
    // Nav2 drops a cancel that comes before it accepts the goal.
    this.cancelNow$.next();
    this.options.onAccepted();
  }

  private hearAbsence(): void {
    const nowMs = this.options.scheduler.now();
    const inTransit = this.stage === 'in-transit';
    this.absentSinceMs ??= nowMs;
    // A stack that has stalled may still hold a goal that it has not taken, and start it on waking.
    if (inTransit && this.options.isRobotSilent()) this.dueAtMs = Math.max(this.dueAtMs, nowMs + DENIAL_MS);
    if ((inTransit && nowMs < this.dueAtMs) || nowMs - this.absentSinceMs < DENIAL_MS) return;
    if (this.cancelling) this.end({ status: 'lost', detail: this.doubt ?? 'the navigator no longer knows the goal' });
    else this.startDoubting(`the navigator ${inTransit ? 'never took' : 'no longer knows'} the goal`);
  }

  private startDoubting(detail: string): void {
    this.doubt ??= detail;
    this.keepCancelling();
  }

  private end({ status, detail }: GoalEnd): void {
    this.abandon();
    if (status !== 'cancelled' || this.cancelAsked) this.options.onEnd({ status, detail });
    // A cancel of our own making says nothing about the place, and the mission did not ask for it.
    else if (this.doubt) this.options.onEnd({ status: 'lost', detail: `${this.doubt}, so it was cancelled` });
    else {
      this.options.onCancelledByOthers();
      this.options.onEnd({ status, detail: 'someone else cancelled it' });
    }
  }
}
