import {
  BehaviorSubject,
  catchError,
  defer,
  delayWhen,
  EMPTY,
  exhaustMap,
  filter,
  map,
  merge,
  type Observable,
  of,
  share,
  switchMap,
  tap,
} from 'rxjs';
import { messageOf } from '../../input/errors.ts';
import type { Bridge, Link } from '../link/bridge.ts';
import type { Connection, ServiceReply } from '../link/connection.ts';
import { poseStamped } from '../link/messages.ts';
import { silence$ } from '../link/silence.ts';
import type { RobotClock } from '../senses/clock.ts';
import { newsOfCancelReply, newsOfFrame } from './nav2-messages.ts';
import type { GoalNews, GoalRequest, Navigator } from './navigator.ts';

const UUID_BYTES = 16;

/** Asks the action server itself to cancel the goal whose UUID is all `byte`s. Zeros mean every goal. */
export function callCancelService$(bridge: Bridge, byte: number): Observable<ServiceReply | null> {
  const goal_info = { goal_id: { uuid: new Array(UUID_BYTES).fill(byte) }, stamp: { sec: 0, nanosec: 0 } };
  const service = `${bridge.names.action('ros2')}/_action/cancel_goal`;
  return bridge.call$(service, 'action_msgs/srv/CancelGoal', { goal_info }, bridge.settings.timeouts.cancel);
}

/**
 * ROS 2's navigator. Each goal gets a connection of its own, because on bridges 2.0 and 2.1 a goal blocks its
 * connection until it ends, and for ever if it is rejected or Nav2 restarts.
 */
export class Nav2 implements Navigator {
  readonly obstacle$: Observable<string | null>;
  private control: Connection | null = null;
  private readonly action: string;

  constructor(
    private readonly bridge: Bridge,
    link$: Observable<Link>,
    private readonly clock: RobotClock,
  ) {
    this.action = bridge.names.action('ros2');
    this.obstacle$ = link$.pipe(
      map(({ connection }) => {
        this.control = connection;
        // Nav2 is silent when idle, so only a goal shows whether it is there.
        return null;
      }),
    );
  }

  follow$({ id, target, cancel$ }: GoalRequest): Observable<GoalNews> {
    return defer(() => {
      const calling$ = new BehaviorSubject(false);
      let own: Connection | null = null;
      const sent$ = target
        ? this.send$(id, target, cancel$, (connection) => {
            own = connection;
          })
        : EMPTY;

      const cancelled$ = cancel$.pipe(
        filter((_, attempt) => {
          // Bridges 2.0 and 2.1 find a goal's id from any connection; one that does not block may know only its own.
          for (const connection of [own, this.control]) connection?.cancelActionGoal(id, this.action);
          // The service cancels every goal, so it is kept for when the id has not worked or no result can reach us.
          return this.control !== null && (attempt > 0 || own === null);
        }),
        exhaustMap(() => {
          calling$.next(true);
          return callCancelService$(this.bridge, 0).pipe(tap(() => calling$.next(false)));
        }),
        map(newsOfCancelReply),
      );
      // The next goal must not be sent while a cancel of every goal is on its way.
      const settled$ = calling$.pipe(filter((calling) => !calling));
      return merge(sent$.pipe(delayWhen((news) => (news.kind === 'ended' ? settled$ : of(null)))), cancelled$);
    });
  }

  private send$(
    id: string,
    target: NonNullable<GoalRequest['target']>,
    cancel$: Observable<void>,
    onConnection: (connection: Connection | null) => void,
  ): Observable<GoalNews> {
    const { bridge } = this;
    const goalS = bridge.settings.timeouts.goal;
    let sent = false;
    let answered = false;
    const withdrawn$ = cancel$.pipe(
      filter(() => !sent),
      map((): GoalNews => ({ kind: 'ended', status: 'cancelled', detail: 'it had not been sent yet' })),
    );
    const news$ = bridge.connect$().pipe(
      switchMap((connection) => {
        if (!this.control) throw new Error('the link was lost');
        sent = true;
        onConnection(connection);
        const args = { pose: poseStamped('ros2', target.frame, target.pose) };
        const heard$ = connection.actionGoal$(id, this.action, 'nav2_msgs/action/NavigateToPose', args).pipe(
          map(newsOfFrame),
          filter((news) => news !== null),
          tap(() => {
            answered = true;
          }),
          share(),
        );
        const hint = () => (answered ? '' : ' (is Nav2 active, and rosbridge 2.0 or later?)');
        // Acceptance is not acknowledged, so feedback is the only sign that the goal runs.
        const silent$ = silence$(heard$, goalS, bridge.scheduler, this.clock.isRunning).pipe(
          map(
            (): GoalNews => ({
              kind: 'out-of-touch',
              detail: `${this.action} gave no feedback for ${goalS} s${hint()}`,
            }),
          ),
        );
        return merge(heard$, silent$);
      }),
      catchError((error): Observable<GoalNews> => {
        onConnection(null);
        const detail = messageOf(error);
        return of(sent ? { kind: 'out-of-touch', detail } : { kind: 'ended', status: 'rejected', detail });
      }),
    );
    return merge(withdrawn$, news$);
  }
}
