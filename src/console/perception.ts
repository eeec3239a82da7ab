import type { Piscina } from 'piscina';
import type { OccupancyGrid } from '../grid/grid.ts';
import { threadPool } from '../input/thread-pool.ts';
import type { KnownMap, PlannerSettings } from '../planner/types.ts';

const IDLE_MS = 60_000;

/** Works out the perceived layer in a thread that starts when first needed, and yields to the mission's threads. */
export class Perception {
  private readonly pool: Piscina<unknown, OccupancyGrid>;

  constructor(journalPath: string) {
    this.pool = threadPool('console/perception-worker.js', {
      workerData: { journalPath },
      minThreads: 0,
      maxThreads: 1,
      idleTimeout: IDLE_MS,
      niceIncrement: 10,
    });
  }

  /** The cells of `known` must not change until this settles. */
  of(known: KnownMap, settings: PlannerSettings): Promise<OccupancyGrid> {
    return this.pool.run({ known, settings }, { name: 'perceive' });
  }

  /** As it was after the journal's event `seq`. */
  at(seq: number): Promise<OccupancyGrid | null> {
    return this.pool.run(seq, { name: 'perceiveAt' });
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
