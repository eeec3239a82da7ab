import type { Piscina } from 'piscina';
import { threadPool } from '../input/thread-pool.ts';
import { decide } from '../planner/decide.ts';
import type { Decision, KnownMap, PlanRequest } from '../planner/types.ts';

export interface Planner {
  /** Reads `map` before it returns, so the caller may go on changing it. */
  decide(map: KnownMap, request: PlanRequest): Promise<Decision>;
  close(): Promise<void>;
}

/** Decides on the calling thread. For a simulator at full speed, where nothing else waits. */
export const inlinePlanner: Planner = {
  decide: async (map, request) => decide(map, request),
  close: async () => {},
};

/** Decides in a worker thread, which starts on first use, so that a stop command never waits for a decision. */
export class PlannerPool implements Planner {
  private pool: Piscina<{ map: KnownMap; request: PlanRequest }, Decision> | null = null;

  decide({ grid, looks }: KnownMap, request: PlanRequest): Promise<Decision> {
    this.pool ??= threadPool('runner/planner-worker.js', { minThreads: 1, maxThreads: 1 });
    const map = { grid: { ...grid, cells: new Int8Array(grid.cells) }, looks: looks && new Uint8Array(looks) };
    const transferList = map.looks ? [map.grid.cells.buffer, map.looks.buffer] : [map.grid.cells.buffer];
    return this.pool.run({ map, request }, { transferList });
  }

  async close(): Promise<void> {
    await this.pool?.destroy();
    this.pool = null;
  }
}
