import { NEVER, Subject } from 'rxjs';
import type { Pose } from '../grid/geometry.ts';
import { messageOf } from '../input/errors.ts';
import type { Battery, Detection, Goal, GoalReport, LinkState, MapUpdate, Robot, Truth } from '../mission/robot.ts';
import type { Zone } from '../planner/types.ts';
import { SimClock, type Speed, type Stepped } from './sim-clock.ts';
import type { Simulator } from './simulator.ts';

export type { Speed };

/** The simulator behind the robot port, on a virtual clock. */
export class SimRobot implements Robot {
  readonly time$ = new Subject<number>();
  readonly map$ = new Subject<MapUpdate>();
  readonly pose$ = new Subject<Pose>();
  readonly link$ = new Subject<LinkState>();
  readonly report$ = new Subject<GoalReport>();
  readonly command$ = NEVER;
  readonly fault$ = new Subject<string>();
  readonly battery$ = new Subject<Battery>();
  readonly detection$ = new Subject<Detection>();
  private readonly clock: SimClock;
  private readonly stepped: Stepped;
  private closed = false;
  private toldLoss = false;
  /** Each of these gets its outcome once. Any other goal is from before a resume, and no longer runs. */
  private readonly taken = new Set<number>();

  /** The robots of a team are given one clock. */
  constructor(
    readonly simulator: Simulator,
    clock: Speed | SimClock,
  ) {
    this.clock = clock instanceof SimClock ? clock : new SimClock(clock);
    const startS = simulator.timeS;
    this.stepped = {
      get timeS() {
        return simulator.timeS;
      },
      begin: () => this.begin(),
      step: () => this.step(startS),
      fail: (error) => this.fault$.next(`the simulator failed: ${messageOf(error)}`),
    };
    simulator.recycleMaps();
  }

  start(): void {
    if (!this.closed) this.clock.join(this.stepped);
  }

  navigate(goal: Goal): void {
    const replaced = this.simulator.goal;
    this.taken.add(goal.goalId);
    this.simulator.navigate(goal);
    if (replaced) this.report$.next({ type: 'outcome', goalId: replaced.goalId, status: 'superseded' });
    this.report$.next({ type: 'goal.accepted', goalId: goal.goalId });
  }

  cancel(goalId: number): void {
    const runs = this.simulator.goal?.goalId === goalId;
    if (runs) this.simulator.requestCancel();
    else if (!this.taken.has(goalId)) this.report$.next({ type: 'outcome', goalId, status: 'cancelled' });
    if (this.closed) this.finishCancel();
  }

  holdClock(work: Promise<unknown>): void {
    this.clock.hold(work);
  }

  truth(): Truth {
    return this.simulator.truth();
  }

  setZones(zones: readonly Zone[]): void {
    this.simulator.setZones(zones);
  }

  async close(): Promise<void> {
    this.closed = true;
    this.clock.leave(this.stepped);
    this.finishCancel();
  }

  /** Once the clock has stopped for good, no step will come to confirm a cancel. */
  private finishCancel(): void {
    const { goal, cancelling } = this.simulator;
    if (!goal || !cancelling) return;
    this.simulator.cancel();
    this.report$.next({ type: 'outcome', goalId: goal.goalId, status: 'cancelled' });
  }

  private readBattery(): void {
    const { charge } = this.simulator;
    if (charge !== null) this.battery$.next({ charge });
  }

  private begin(): void {
    const { simulator } = this;
    this.link$.next({ up: true });
    this.map$.next({ grid: simulator.map });
    this.pose$.next(simulator.pose);
    this.readBattery();
  }

  private step(startS: number): void {
    const { simulator } = this;
    const { map, outcome, detections = [] } = simulator.step();
    this.time$.next(simulator.timeS - startS);
    this.pose$.next(simulator.pose);
    if (Number.isInteger(simulator.timeS)) this.readBattery();
    if (map) this.map$.next(map);
    for (const detection of detections) this.detection$.next(detection);
    if (outcome) this.report$.next({ type: 'outcome', ...outcome });
    if (simulator.isLost && !this.toldLoss) {
      this.toldLoss = true;
      this.fault$.next('the robot is lost, as sim.lostAt says');
    }
  }
}
