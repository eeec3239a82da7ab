import { setTimeout as sleep, setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { Subject } from 'rxjs';
import { STEP_S } from './simulator.ts';

/** A multiple of real time, or as fast as the machine allows. */
export type Speed = number | 'max';

/** At full speed, commands and signals still get a turn this often. */
const SLICE_MS = 10;
/** Time lost to a slow decision is made up only this far, so that the robot does not leap ahead. */
const MAX_CATCH_UP_MS = 250;

export interface Stepped {
  readonly timeS: number;
  begin(): void;
  step(): void;
  fail(error: unknown): void;
}

/** The virtual clock of one robot, or of a team. It runs from the first robot's joining until the last has left. */
export class SimClock {
  /** The time, before each step and once every robot's held work is done. */
  readonly time$ = new Subject<number>();
  private readonly robots = new Set<Stepped>();
  private readonly held: Promise<unknown>[] = [];
  private readonly emptied = new AbortController();

  constructor(private readonly speed: Speed) {}

  /** A team's robots must all join in one turn of the event loop. */
  join(robot: Stepped): void {
    if (this.robots.add(robot).size > 1) return;
    this.run().catch((error) => {
      for (const each of [...this.robots]) each.fail(error);
    });
  }

  leave(robot: Stepped): void {
    if (this.robots.delete(robot) && this.robots.size === 0) this.emptied.abort();
  }

  hold(work: Promise<unknown>): void {
    this.held.push(work);
  }

  private async run(): Promise<void> {
    const { robots, speed, held } = this;
    const { signal } = this.emptied;
    await yieldToEventLoop();
    for (const robot of robots) robot.begin();
    let [dueMs, yieldedMs] = [performance.now(), performance.now()];
    while (!signal.aborted) {
      const nowMs = performance.now();
      dueMs = speed === 'max' ? nowMs : Math.max(dueMs, nowMs - MAX_CATCH_UP_MS) + (STEP_S * 1000) / speed;
      if (dueMs > nowMs + 1 || nowMs - yieldedMs > SLICE_MS) {
        await (dueMs > nowMs + 1 ? sleep(dueMs - nowMs, undefined, { signal }) : yieldToEventLoop());
        yieldedMs = performance.now();
      }
      while (held.length > 0) await held.shift();
      if (signal.aborted) return;
      // A crash leaves the journals at different times, so after it those ahead wait for the rest.
      const timeS = Math.min(...[...robots].map((robot) => robot.timeS));
      this.time$.next(timeS);
      while (held.length > 0) await held.shift();
      for (const robot of robots) if (robot.timeS === timeS) robot.step();
    }
  }
}
