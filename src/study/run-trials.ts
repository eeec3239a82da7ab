import { InputError } from '../input/errors.ts';
import { threadPool } from '../input/thread-pool.ts';
import type { Figures, Job, Trial } from './types.ts';
import type { Answer } from './worker.ts';

export interface Shard {
  /** Counts from 1. */
  index: number;
  count: number;
}

/** Deals trials out in turn, starting one shard later each round, so that a slow variant does not all go to one. */
export function inShard(trials: readonly Trial[], { index, count }: Shard): Trial[] {
  return trials.filter((_, i) => (i + Math.floor(i / count)) % count === index - 1);
}

/**
 * Runs trials in worker threads, and calls `onResult` as each finishes. After a failure no more start, and those under
 * way finish before it is thrown. `signal` drops them at once.
 */
export async function runTrials(
  trials: readonly Trial[],
  threads: number,
  signal: AbortSignal,
  onResult: (trial: Trial, figures: Figures) => void,
): Promise<void> {
  if (trials.length === 0) return;
  const pool = threadPool<Job, Answer>('study/worker.js', { minThreads: threads, maxThreads: threads });
  const stop = () => void pool.destroy();
  signal.addEventListener('abort', stop);
  const waiting = trials.toReversed();
  const failures: unknown[] = [];
  const work = async () => {
    for (let trial = waiting.pop(); trial && failures.length === 0 && !signal.aborted; trial = waiting.pop()) {
      const answer = await pool.run(trial.setting.job(trial.variant));
      if ('error' in answer) throw new (answer.badInput ? InputError : Error)(`trial ${trial.n}: ${answer.error}`);
      onResult(trial, answer.figures);
    }
  };
  await Promise.all(Array.from({ length: threads }, () => work().catch((error) => failures.push(error))));
  signal.removeEventListener('abort', stop);
  if (signal.aborted) return;
  await pool.destroy();
  if (failures.length > 0) throw failures[0];
}
