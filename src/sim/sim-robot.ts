import { setTimeout as sleep, setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { NEVER, Subject } from 'rxjs';
import type { Pose } from '../grid/geometry.ts';
import { messageOf } from '../input/errors.ts';
import type { Battery, Detection, Goal, GoalReport, LinkState, MapUpdate, Robot, Truth } from '../mission/robot.ts';
import type { Zone } from '../planner/types.ts';
import { type Simulator, STEP_S } from './simulator.ts';

/** A multiple of real time, or as fast as the machine allows. */
export type Speed = number | 'max';

/** At full speed, commands and signals still get a turn this often. */
const SLICE_MS = 10;
/** Time lost to a slow decision is made up only this far, so that the robot does not leap ahead. */
const MAX_CATCH_UP_MS = 250;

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
  private readonly closing = new AbortController();
  private readonly held: Promise<unknown>[] = [];
  /** Each of these gets its outcome once. Any other goal is from before a resume, and no longer runs. */
  private readonly taken = new Set<number>();

  constructor(
    readonly simulator: Simulator,
    private readonly speed: Speed,
  ) {
    simulator.recycleMaps();
  }

  start(): void {
    this.run().catch((error) => {
      if (!this.closing.signal.aborted) this.fault$.next(`the simulator failed: ${messageOf(error)}`);
    });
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
    if (this.closing.signal.aborted) this.finishCancel();
  }

  holdClock(work: Promise<unknown>): void {
    this.held.push(work);
  }

  truth(): Truth {
    return this.simulator.truth();
  }

  setZones(zones: readonly Zone[]): void {
    this.simulator.setZones(zones);
  }

  async close(): Promise<void> {
    this.closing.abort();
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

  private async run(): Promise<void> {
    const { simulator, speed } = this;
    const { signal } = this.closing;
    const startS = simulator.timeS;
    await yieldToEventLoop();
    this.link$.next({ up: true });
    this.map$.next({ grid: simulator.map });
    this.pose$.next(simulator.pose);
    this.readBattery();
    let [dueMs, yieldedMs] = [performance.now(), performance.now()];
    while (!signal.aborted) {
      const nowMs = performance.now();
      dueMs = speed === 'max' ? nowMs : Math.max(dueMs, nowMs - MAX_CATCH_UP_MS) + (STEP_S * 1000) / speed;
      if (dueMs > nowMs + 1 || nowMs - yieldedMs > SLICE_MS) {
        await (dueMs > nowMs + 1 ? sleep(dueMs - nowMs, undefined, { signal }) : yieldToEventLoop());
        yieldedMs = performance.now();
      }
      while (this.held.length > 0) await this.held.shift();
      if (signal.aborted) return;
      const { map, outcome, detections = [] } = simulator.step();
      this.time$.next(simulator.timeS - startS);
      this.pose$.next(simulator.pose);
      if (Number.isInteger(simulator.timeS)) this.readBattery();
      if (map) this.map$.next(map);
      for (const detection of detections) this.detection$.next(detection);
      if (outcome) this.report$.next({ type: 'outcome', ...outcome });
    }
  }
}
