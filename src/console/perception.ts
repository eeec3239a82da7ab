import type { Piscina } from 'piscina';
import type { OccupancyGrid } from '../grid/grid.ts';
import { threadPool } from '../input/thread-pool.ts';
import type { KnownMap, PlannerSettings } from '../planner/types.ts';
import type { DerivedLayer } from './protocol.ts';

const IDLE_MS = 60_000;

/** Works out the perceived and unsearched layers in a thread that starts when first needed, and yields to the mission's threads. */
export class Perception {
  private readonly pool: Piscina<unknown, OccupancyGrid | null>;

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
  of(layer: DerivedLayer, known: KnownMap, settings: PlannerSettings): Promise<OccupancyGrid | null> {
    return this.pool.run({ layer, known, settings }, { name: 'perceive' });
  }

  /** As it was after the journal's event `seq`. */
  at(layer: DerivedLayer, seq: number): Promise<OccupancyGrid | null> {
    return this.pool.run({ layer, seq }, { name: 'perceiveAt' });
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
