import type { Piscina } from 'piscina';
import { threadPool } from '../input/thread-pool.ts';
import { type Answers, answer, buffersOf, type PlannerTask, release } from './planner-task.ts';

export interface Planner {
  /** Reads the task's map before it returns, so the caller may go on changing it. */
  plan<Wanted extends keyof Answers>(task: PlannerTask<Wanted>): Promise<Answers[Wanted]>;
  close(): Promise<void>;
}

/** Plans on the calling thread. For a simulator at full speed, where nothing else waits. */
export const inlinePlanner: Planner = {
  plan: async (task) => answer(task),
  close: async () => {},
};

/** Plans in a worker thread, which starts on first use, so that a stop command never waits for a decision. */
export class PlannerPool implements Planner {
  private pool: Piscina | null = null;

  /** A task that is not done `deadlineS` after it was given is rejected, and its thread ended. */
  constructor(private readonly deadlineS: number) {}

  async plan<Wanted extends keyof Answers>(task: PlannerTask<Wanted>): Promise<Answers[Wanted]> {
    this.pool ??= threadPool('runner/planner-worker.js', { minThreads: 1, maxThreads: 1 });
    const map = structuredClone(task.map);
    const signal = AbortSignal.timeout(Math.min(2 ** 31 - 1, Math.ceil(this.deadlineS * 1000)));
    try {
      return await this.pool.run({ ...task, map }, { transferList: buffersOf(map), signal });
    } catch (error) {
      throw signal.aborted ? new Error(`it gave no answer within ${this.deadlineS} s`) : error;
    }
  }

  async close(): Promise<void> {
    await this.pool?.destroy();
    this.pool = null;
  }
}

/** Gives a planner one task at a time, and keeps only the latest of those that come meanwhile. The rest are rejected. */
export class LatestOnly implements Planner {
  private busy = false;
  private waiting: { start(): void; drop(): void } | null = null;

  constructor(private readonly planner: Planner) {}

  plan<Wanted extends keyof Answers>(task: PlannerTask<Wanted>): Promise<Answers[Wanted]> {
    if (!this.busy) return this.start(task);
    this.waiting?.drop();
    const map = structuredClone(task.map);
    return new Promise((resolve, reject) => {
      const then = (settle: () => void) => () => {
        this.waiting = null;
        settle();
        release(map);
      };
      this.waiting = {
        start: then(() => resolve(this.start({ ...task, map }))),
        drop: then(() => reject(new Error('a later request overtook it'))),
      };
    });
  }

  close(): Promise<void> {
    this.waiting?.drop();
    return this.planner.close();
  }

  private start<Wanted extends keyof Answers>(task: PlannerTask<Wanted>): Promise<Answers[Wanted]> {
    this.busy = true;
    return this.planner.plan(task).finally(() => {
      this.busy = false;
      this.waiting?.start();
    });
  }
}
