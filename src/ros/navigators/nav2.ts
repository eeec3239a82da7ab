import {
  concat,
  defer,
  EMPTY,
  ignoreElements,
  map,
  merge,
  type Observable,
  of,
  repeat,
  Subject,
  share,
  switchMap,
  tap,
  timer,
} from 'rxjs';
import type { Bridge, Link } from '../link/bridge.ts';
import type { Connection } from '../link/connection.ts';
import { silence$ } from '../link/silence.ts';
import { messages$, renewedOn } from '../link/topics.ts';
import type { RobotClock } from '../senses/clock.ts';
import { Nav2Goals } from './nav2-goals.ts';
import { GOAL_STATUSES, GoalUuids, STATES } from './nav2-messages.ts';
import { lifecycleState$, loadTypes$, navigation, presence$ } from './nav2-services.ts';
import type { GoalNews, Heard, ListedGoal, Navigator, Target } from './navigator.ts';

const ASK_AGAIN_MS = 1000;

/** ROS 2's navigator, through the services and the status topic that its action is made of. */
export class Nav2 implements Navigator {
  readonly obstacle$: Observable<string | null>;
  readonly heard$ = new Subject<Heard>();
  readonly replacedAs = 'aborted';
  private readonly action: string;
  private readonly uuids: GoalUuids;
  private readonly goals: Nav2Goals;
  private readonly sent$ = new Subject<void>();
  private readonly found$ = new Subject<void>();
  private connected = false;

  constructor(
    private readonly bridge: Bridge,
    link$: Observable<Link>,
    private readonly clock: RobotClock,
    missionId: string,
  ) {
    this.action = bridge.names.action('ros2');
    this.uuids = new GoalUuids(missionId);
    this.goals = new Nav2Goals(bridge, this.uuids);
    const unasked = `no navigator has answered at ${this.action}`;
    this.obstacle$ = link$.pipe(
      switchMap(({ connection }) => {
        this.connected = connection !== null;
        this.heard$.next({ news: { kind: 'interrupted' } });
        return concat(of(unasked), connection ? merge(this.listen$(connection), this.readiness$()) : EMPTY);
      }),
    );
  }

  send$(goalId: number, target: Target): Observable<GoalNews> {
    return this.goals.send$(goalId, target, () => this.connected).pipe(tap(() => this.sent$.next()));
  }

  cancel$(goalId: number): Observable<GoalNews> {
    return defer(() => (this.connected ? this.goals.cancel$(goalId) : EMPTY));
  }

  explain$(goalId: number): Observable<string | undefined> {
    return this.goals.explain$(goalId);
  }

  /** The list is published only when it changes. But it is latched, so each new subscription shows that Nav2 lives. */
  private listen$(connection: Connection): Observable<never> {
    const { bridge } = this;
    const { subscribe: subscribeS, goal: goalS } = bridge.settings.timeouts;
    const topic = `${this.action}/_action/status`;
    const message$ = messages$(bridge, connection, topic, GOAL_STATUSES).pipe(share());
    // A subscription from before the bridge had found Nav2 is not a latched one.
    const renew$ = merge(this.found$, silence$(message$, subscribeS, bridge.scheduler));
    const list$ = renewedOn(message$, renew$, bridge).pipe(
      map(({ status_list }): Heard => {
        const list = status_list.map(({ goal_info, status }): ListedGoal => {
          const { uuid } = goal_info.goal_id;
          const state = STATES[status] ?? 'running';
          return { key: uuid.toString('hex'), goalId: this.uuids.goalIdOf(uuid), state, began: true };
        });
        return { list };
      }),
      share(),
    );
    const silent$ = silence$(merge(list$, this.sent$), subscribeS + goalS, bridge.scheduler, this.clock.isRunning).pipe(
      map((): Heard => ({ news: { kind: 'out-of-touch', detail: `${topic} was silent for ${subscribeS + goalS} s` } })),
    );
    return merge(list$, silent$).pipe(
      tap((heard) => this.heard$.next(heard)),
      ignoreElements(),
    );
  }

  /** Asks until Nav2 is ready, and again whenever a goal or a cancel fails to reach it. */
  private readiness$(): Observable<string | null> {
    const { bridge, action } = this;
    let ready = false;
    return presence$(bridge).pipe(
      switchMap((presence) => {
        if (presence === 'absent') return of(`the bridge finds no navigator at ${action}`);
        if (presence === 'silent') return of(`the navigator at ${action} does not answer`);
        return lifecycleState$(bridge, 'bt_navigator').pipe(
          switchMap((state = 'active') =>
            state === 'active'
              ? loadTypes$(bridge, navigation(bridge))
              : of(`Nav2's bt_navigator is ${state}, not active`),
          ),
        );
      }),
      tap((obstacle) => {
        if (obstacle === null && !ready) this.found$.next();
        ready = obstacle === null;
      }),
      repeat({ delay: () => (ready ? this.goals.trouble$ : timer(ASK_AGAIN_MS, bridge.scheduler)) }),
    );
  }
}
