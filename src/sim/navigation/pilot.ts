import { distanceM, wrapRad } from '../../grid/geometry.ts';
import type { Goal } from '../../mission/robot.ts';
import type { SimSettings } from '../../settings/sim-settings.ts';
import type { Body } from '../body.ts';
import { Follower } from './follower.ts';
import type { Navigator } from './navigator.ts';

const YAW_TOLERANCE_RAD = 0.25;
/** Without a plan, or held by its bumper field, the navigator tries to recover for this many steps, and then aborts. */
const PATIENCE_STEPS = 8;
/** While it recovers, it plans again only as often as there is a new scan. */
const STEPS_PER_RETRY = 2;

export interface SimOutcome {
  goalId: number;
  /** `cancelled` comes only after `requestCancel`. */
  status: 'succeeded' | 'aborted' | 'cancelled';
  detail?: string;
}

/** The life of a goal: taken, started, driven and ended. With no goal to drive to, the robot brakes along its last plan. */
export class Pilot {
  goal: Goal | null = null;
  private readonly follower: Follower;
  private startsAtS = 0;
  private cancelsAtS = Number.POSITIVE_INFINITY;
  private lastCancel = { actedAtS: 0, reportedAtS: -1 };
  private stuckSteps = 0;

  constructor(
    private readonly body: Body,
    private readonly navigator: Navigator,
    private readonly delays: Pick<SimSettings, 'startDelay' | 'cancelDelay'>,
    onBump: (cell: number) => void,
  ) {
    this.follower = new Follower(body, navigator, onBump);
  }

  get cancelling(): boolean {
    return this.cancelsAtS !== Number.POSITIVE_INFINITY;
  }

  take(goal: Goal, nowS: number): void {
    // A cancel acts within a step and is reported at its end. A goal that answers it does not pay for that rounding.
    const { actedAtS, reportedAtS } = this.lastCancel;
    if (!this.goal) this.startsAtS = (reportedAtS === nowS ? actedAtS : nowS) + this.delays.startDelay;
    this.drop();
    this.goal = goal;
  }

  requestCancel(nowS: number): void {
    if (this.goal) this.cancelsAtS = Math.min(this.cancelsAtS, nowS + this.delays.cancelDelay);
  }

  drop(): void {
    this.goal = null;
    this.cancelsAtS = Number.POSITIVE_INFINITY;
    this.stuckSteps = 0;
    this.replan();
  }

  replan(): void {
    this.navigator.forget(this.body.pose, this.body.brakingM);
  }

  step(fromS: number, untilS: number, powered: boolean): SimOutcome | undefined {
    const { goal, follower } = this;
    if (!goal || !powered) {
      follower.brake(untilS - fromS);
      return goal ? this.end(goal, this.cancelling ? 'cancelled' : 'aborted', 'the battery is flat') : undefined;
    }
    // A recovery runs on until the robot is free or it gives up, and a cancel waits for that.
    const recovering = this.stuckSteps > 0;
    const stopS = recovering ? untilS : Math.max(fromS, Math.min(untilS, this.cancelsAtS));
    const startS = Math.min(stopS, Math.max(fromS, this.startsAtS));
    follower.brake(startS - fromS);
    const trouble = stopS > startS ? this.pursue(goal, stopS - startS) : null;
    follower.brake(untilS - stopS);
    if (trouble === 'arrived') return this.end(goal, 'succeeded');
    this.stuckSteps = trouble ? this.stuckSteps + 1 : 0;
    const givesUp = this.stuckSteps > PATIENCE_STEPS;
    if (this.cancelsAtS <= untilS && (givesUp || !recovering || !trouble)) {
      this.lastCancel = { actedAtS: stopS, reportedAtS: untilS };
      return this.end(goal, 'cancelled');
    }
    return trouble && givesUp ? this.end(goal, 'aborted', trouble) : undefined;
  }

  private end({ goalId }: Goal, status: SimOutcome['status'], detail?: string): SimOutcome {
    this.drop();
    return status === 'aborted' ? { goalId, status, detail } : { goalId, status };
  }

  /** Null while all goes well. */
  private pursue(goal: Goal, durationS: number) {
    const { body, navigator, follower } = this;
    const isThere = () =>
      distanceM(body.pose, goal) <= Math.max(goal.radiusM, navigator.costmap.map.resolutionM) + 1e-9;
    // A polygon goes on to the end of its plan, where it has the most room, unless it is at rest and can turn here.
    const mayTurn = () => !navigator.hull || (body.speedMps === 0 && navigator.turnWay(body.pose, goal.yaw) !== null);
    if (isThere() && mayTurn()) {
      this.replan();
      if (!follower.brake(durationS) || !follower.turn(goal.yaw, durationS)) return 'no room to turn at the goal';
      const faces = Math.abs(wrapRad(goal.yaw - body.pose.yaw)) <= YAW_TOLERANCE_RAD;
      return faces && body.speedMps === 0 && isThere() ? 'arrived' : null;
    }
    const mayPlan = this.stuckSteps % STEPS_PER_RETRY === 0;
    if (navigator.hasSoundPlan() || (mayPlan && navigator.plan(body.pose, body.brakingM, goal)))
      return follower.follow(durationS) ? null : 'no path to the goal';
    follower.brake(durationS);
    return isThere() ? 'no room to turn at the goal' : 'no path to the goal';
  }
}
