import { BehaviorSubject, filter, map, Observable, of, Subject, switchMap, take } from 'rxjs';
import type { Bridge } from '../link/bridge.ts';
import { failureOf, isAbsent, type ServiceReply, valuesOf } from '../link/connection.ts';
import { poseStamped } from '../link/messages.ts';
import { acceptanceSchema, cancelReplySchema, errorOf, type GoalUuids, resultSchema, STATES } from './nav2-messages.ts';
import { callAction$, callCancel$, isUnloadable, navigation } from './nav2-services.ts';
import type { GoalNews, Target } from './navigator.ts';

const CANCEL_CODES = { taken: 0, unknownGoal: 2 };
/** An error code is worth no longer a wait than this. */
const EXPLAIN_S = 1;
const NO_NEWS: GoalNews = { kind: 'interrupted' };

const rejected = (detail: string): GoalNews => ({ kind: 'ended', status: 'rejected', detail });

/** What Nav2 can be asked about one goal. */
export class Nav2Goals {
  /** A request was turned away, or not answered. */
  readonly trouble$ = new Subject<void>();
  private readonly sending$ = new BehaviorSubject(false);

  constructor(
    private readonly bridge: Bridge,
    private readonly uuids: GoalUuids,
  ) {}

  /** Waits for the answer to the goal before, which travels on another connection and must not be overtaken. */
  send$(goalId: number, target: Target, isConnected: () => boolean): Observable<GoalNews> {
    const send$ = new Observable<GoalNews>((subscriber) => {
      this.sending$.next(true);
      let sent = false;
      const beforeCall = () => {
        if (!isConnected()) throw new Error('the link was lost');
        sent = true;
        subscriber.next({ kind: 'sent' });
      };
      const args = { goal_id: this.idOf(goalId), goal: { pose: poseStamped('ros2', target.frame, target.pose) } };
      const call = callAction$(this.bridge, navigation(this.bridge), 'send_goal', args, { beforeCall })
        .pipe(map((reply) => (sent ? this.newsOfSending(reply) : rejected('no connection could be made for it'))))
        .subscribe(subscriber);
      return () => {
        call.unsubscribe();
        this.sending$.next(false);
      };
    });
    return this.sending$.pipe(
      filter((sending) => !sending),
      take(1),
      switchMap(() => send$),
    );
  }

  cancel$(goalId: number): Observable<GoalNews> {
    return callCancel$(this.bridge, this.uuids.of(goalId)).pipe(
      switchMap((reply): Observable<GoalNews> => {
        const values = valuesOf(reply, cancelReplySchema);
        if (!values) {
          // "Does not exist" is only the bridge's word: it may have yet to discover a navigator that is driving.
          this.trouble$.next();
          return of(NO_NEWS);
        }
        if (values.goals_canceling.length > 0) return of({ kind: 'running' });
        if (Object.values(CANCEL_CODES).includes(values.return_code)) return of({ kind: 'absent' });
        // It has ended, or is being cancelled already, so its result will not be long.
        return this.result$(goalId, this.bridge.settings.timeouts.cancel).pipe(
          map((result): GoalNews => {
            const state = result && STATES[result.status];
            // Only the list tells an aborted goal from a replaced one, and after a cancel neither is the place's fault.
            if (state === 'aborted') return { kind: 'ended', status: 'cancelled' };
            return state && state !== 'running' ? { kind: 'ended', status: state } : NO_NEWS;
          }),
        );
      }),
    );
  }

  explain$(goalId: number): Observable<string | undefined> {
    return this.result$(goalId, EXPLAIN_S).pipe(map((values) => errorOf(values?.result)));
  }

  private newsOfSending(reply: ServiceReply | null): GoalNews {
    const accepted = valuesOf(reply, acceptanceSchema)?.accepted;
    if (accepted) return { kind: 'running' };
    this.trouble$.next();
    if (accepted === false) return rejected('Nav2 rejected it');
    if (isAbsent(reply) || isUnloadable(reply)) return rejected(failureOf(reply));
    return NO_NEWS;
  }

  /** Never for a goal that may go on running: the call would hold a thread of the bridge until it ends. */
  private result$(goalId: number, timeoutS: number) {
    return callAction$(
      this.bridge,
      navigation(this.bridge),
      'get_result',
      { goal_id: this.idOf(goalId) },
      { timeoutS },
    ).pipe(map((reply) => valuesOf(reply, resultSchema)));
  }

  private idOf(goalId: number) {
    return { uuid: this.uuids.of(goalId) };
  }
}
