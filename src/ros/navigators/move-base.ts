import {
  concat,
  defer,
  finalize,
  ignoreElements,
  map,
  merge,
  mergeMap,
  type Observable,
  of,
  Subject,
  share,
  switchMap,
  tap,
} from 'rxjs';
import { z } from 'zod';
import type { GoalStatus } from '../../mission/robot.ts';
import type { Bridge, Link } from '../link/bridge.ts';
import type { Connection } from '../link/connection.ts';
import { messageType, poseStamped } from '../link/messages.ts';
import { silence$ } from '../link/silence.ts';
import { messages$, steadyMessages$ } from '../link/topics.ts';
import type { RobotClock } from '../senses/clock.ts';
import type { GoalNews, GoalRequest, Navigator } from './navigator.ts';

const ZERO_TIME = { secs: 0, nsecs: 0 };

/** actionlib's terminal codes. */
const ENDS: Record<number, GoalStatus> = {
  2: 'cancelled',
  3: 'succeeded',
  4: 'aborted',
  5: 'rejected',
  8: 'cancelled',
  9: 'lost',
};
/** Pending, active and preempting. Not recalling (7), which is also how actionlib notes a cancel of an unknown goal. */
const RUNNING = new Set([0, 1, 6]);

const statusSchema = z.object({
  goal_id: z.object({ id: z.string() }),
  status: z.int().min(0).max(9),
  text: z.string().default(''),
});
type Status = z.output<typeof statusSchema>;

export const STATUS_ARRAY = messageType(
  'actionlib_msgs/GoalStatusArray',
  z.object({ status_list: z.array(statusSchema) }),
);
const RESULT = messageType('move_base_msgs/MoveBaseActionResult', z.object({ status: statusSchema }));

/** ROS 1's navigator, through actionlib's topics. The status topic is the authority, since results can be lost. */
export class MoveBase implements Navigator {
  readonly obstacle$: Observable<string | null>;
  private readonly heard$ = new Subject<Status[] | { result: Status } | 'interrupted'>();
  private publish: { goal(message: object): void; cancel(id: string): void } | null = null;
  private followedId: string | null = null;

  /** The id of every goal of this mission starts with `idPrefix`. */
  constructor(
    private readonly bridge: Bridge,
    link$: Observable<Link>,
    private readonly clock: RobotClock,
    private readonly idPrefix: string,
  ) {
    this.obstacle$ = link$.pipe(
      switchMap(({ connection }) => {
        this.publish = null;
        this.heard$.next('interrupted');
        return connection ? this.attend$(connection) : of(this.silent);
      }),
    );
  }

  follow$({ id, target, cancel$ }: GoalRequest): Observable<GoalNews> {
    return defer(() => {
      this.followedId = id;
      if (target) {
        const goal = { target_pose: poseStamped('ros1', target.frame, target.pose) };
        this.publish?.goal({ goal_id: { stamp: ZERO_TIME, id }, goal });
      }
      return merge(
        cancel$.pipe(
          tap(() => this.publish?.cancel(id)),
          ignoreElements(),
        ),
        this.heard$.pipe(
          mergeMap((heard): GoalNews[] => {
            if (heard === 'interrupted') return [{ kind: 'interrupted' }];
            if (Array.isArray(heard)) return [newsOf(heard.find((status) => status.goal_id.id === id))];
            return heard.result.goal_id.id === id ? [newsOf(heard.result)] : [];
          }),
        ),
      );
    }).pipe(
      finalize(() => {
        this.followedId = null;
      }),
    );
  }

  private get silent(): string {
    return `no navigator publishes ${this.bridge.names.action('ros1')}/status`;
  }

  private attend$(connection: Connection): Observable<string | null> {
    const { bridge } = this;
    const action = bridge.names.action('ros1');
    const cancel = connection.publisher(`${action}/cancel`, 'actionlib_msgs/GoalID');
    this.publish = {
      goal: connection.publisher(`${action}/goal`, 'move_base_msgs/MoveBaseActionGoal'),
      cancel: (id) => cancel({ stamp: ZERO_TIME, id }),
    };
    const status$ = steadyMessages$(bridge, connection, `${action}/status`, STATUS_ARRAY).pipe(
      tap(({ status_list: list }) => {
        this.cancelStrays(list);
        this.heard$.next(list);
      }),
      share(),
    );
    const result$ = messages$(bridge, connection, `${action}/result`, RESULT).pipe(
      tap(({ status }) => this.heard$.next({ result: status })),
      ignoreElements(),
    );
    const { silent } = this;
    const silent$ = silence$(status$, bridge.settings.timeouts.goal, bridge.scheduler, this.clock.isRunning);
    return concat(of(silent), merge(result$, status$.pipe(map(() => null)), silent$.pipe(map(() => silent))));
  }

  /** A goal that we gave up for lost can still turn up, out of the buffers of a bridge that was frozen. */
  private cancelStrays(list: Status[]): void {
    for (const { goal_id, status } of list) {
      const stray = goal_id.id.startsWith(this.idPrefix) && goal_id.id !== this.followedId;
      if (stray && RUNNING.has(status)) this.publish?.cancel(goal_id.id);
    }
  }
}

function newsOf(status: Status | undefined): GoalNews {
  if (status && status.status in ENDS) {
    return { kind: 'ended', status: ENDS[status.status], detail: status.text };
  }
  return { kind: status && RUNNING.has(status.status) ? 'running' : 'absent' };
}
