import {
  concat,
  defer,
  EMPTY,
  ignoreElements,
  map,
  merge,
  type Observable,
  of,
  Subject,
  share,
  switchMap,
  tap,
} from 'rxjs';
import { z } from 'zod';
import type { Bridge, Link } from '../link/bridge.ts';
import type { Connection } from '../link/connection.ts';
import { messageType, poseStamped } from '../link/messages.ts';
import { silence$ } from '../link/silence.ts';
import { messages$, steadyMessages$ } from '../link/topics.ts';
import type { RobotClock } from '../senses/clock.ts';
import type { GoalNews, Heard, ListedGoal, Navigator, Target } from './navigator.ts';

const ZERO_TIME = { secs: 0, nsecs: 0 };

/** actionlib's codes. Not recalling (7), which is also how it notes a cancel of an unknown goal. */
const STATES: Record<number, ListedGoal['state']> = {
  0: 'running',
  1: 'running',
  2: 'cancelled',
  3: 'succeeded',
  4: 'aborted',
  5: 'rejected',
  6: 'running',
  8: 'cancelled',
  9: 'lost',
};
/** Rejected and recalled. */
const NEVER_BEGAN = new Set([5, 8]);

const statusSchema = z.object({
  goal_id: z.object({ id: z.string() }),
  status: z.int().min(0).max(9),
  text: z.string().default(''),
});
type Status = z.output<typeof statusSchema>;

const STATUS_ARRAY = messageType('actionlib_msgs/GoalStatusArray', z.object({ status_list: z.array(statusSchema) }));
const RESULT = messageType('move_base_msgs/MoveBaseActionResult', z.object({ status: statusSchema }));

/** ROS 1's navigator, through actionlib's topics. The status topic is the authority, since results can be lost. */
export class MoveBase implements Navigator {
  readonly obstacle$: Observable<string | null>;
  readonly heard$ = new Subject<Heard>();
  readonly replacedAs = 'cancelled';
  private publish: { goal(message: object): void; cancel(message: object): void } | null = null;
  private readonly idPrefix: string;

  constructor(
    private readonly bridge: Bridge,
    link$: Observable<Link>,
    private readonly clock: RobotClock,
    missionId: string,
  ) {
    this.idPrefix = `sortie-${missionId}-`;
    this.obstacle$ = link$.pipe(
      switchMap(({ connection }) => {
        this.publish = null;
        this.heard$.next({ news: { kind: 'interrupted' } });
        return connection ? this.attend$(connection) : of(this.silent);
      }),
    );
  }

  send$(goalId: number, { frame, pose }: Target): Observable<GoalNews> {
    return defer(() => {
      this.publish?.goal({ goal_id: this.idOf(goalId), goal: { target_pose: poseStamped('ros1', frame, pose) } });
      return of<GoalNews>({ kind: 'sent' });
    });
  }

  cancel$(goalId: number): Observable<never> {
    return defer(() => {
      this.publish?.cancel(this.idOf(goalId));
      return EMPTY;
    });
  }

  private idOf(goalId: number) {
    return { stamp: ZERO_TIME, id: `${this.idPrefix}${goalId}` };
  }

  private get silent(): string {
    return `no navigator publishes ${this.bridge.names.action('ros1')}/status`;
  }

  private attend$(connection: Connection): Observable<string | null> {
    const { bridge } = this;
    const action = bridge.names.action('ros1');
    this.publish = {
      cancel: connection.publisher(`${action}/cancel`, 'actionlib_msgs/GoalID'),
      goal: connection.publisher(`${action}/goal`, 'move_base_msgs/MoveBaseActionGoal'),
    };
    const status$ = steadyMessages$(bridge, connection, `${action}/status`, STATUS_ARRAY).pipe(
      tap(({ status_list: list }) => this.heard$.next({ list: list.flatMap((status) => this.listed(status) ?? []) })),
      share(),
    );
    const result$ = messages$(bridge, connection, `${action}/result`, RESULT).pipe(
      tap(({ status }) => this.hearResult(status)),
      ignoreElements(),
    );
    const { silent } = this;
    const silent$ = silence$(status$, bridge.settings.timeouts.goal, bridge.scheduler, this.clock.isRunning);
    return concat(of(silent), merge(result$, status$.pipe(map(() => null)), silent$.pipe(map(() => silent))));
  }

  private hearResult(status: Status): void {
    const goal = this.listed(status);
    // Only the list shows whether a goal was cancelled or replaced, and by whose.
    if (!goal || goal.goalId === null || goal.state === 'running' || goal.state === 'cancelled') return;
    this.heard$.next({ goalId: goal.goalId, news: { kind: 'ended', status: goal.state, detail: goal.detail } });
  }

  private listed({ goal_id: { id: key }, status, text: detail }: Status): ListedGoal | undefined {
    const goalId = key.startsWith(this.idPrefix) ? Number(key.slice(this.idPrefix.length)) : null;
    return status in STATES
      ? { key, goalId, state: STATES[status], began: !NEVER_BEGAN.has(status), detail }
      : undefined;
  }
}
