import { availableParallelism } from 'node:os';
import type { JournalReader } from '../journal/reader.ts';
import { countDecisions, type Share } from './refold.ts';
import type * as worker from './worker.ts';

type Tasks = typeof worker;

/** Each thread holds its own maps and folds the whole journal, so more would cost memory and gain little. */
const MAX_THREADS = 4;
/** A thread pays for its start once there are about this many map cells to decide on. */
const CELLS_PER_THREAD = 40_000_000;

export function usefulThreads(journal: JournalReader, untilSeq: number): number {
  const sql = `SELECT (payload ->> 'width') * (payload ->> 'height') FROM events
    WHERE type = 'map' AND seq <= ? AND json_valid(payload) ORDER BY seq DESC`;
  const cells = journal.query((db) => db.prepare<[number], number>(sql).pluck().get(untilSeq)) ?? 0;
  const wanted = Math.floor((cells * countDecisions(journal, untilSeq)) / CELLS_PER_THREAD);
  return Math.max(1, Math.min(wanted, availableParallelism(), MAX_THREADS));
}

/** Runs a task of worker.ts on `count` threads, each with its share of the journal's decisions. */
export async function inThreads<Name extends keyof Tasks>(
  name: Name,
  task: Omit<Parameters<Tasks[Name]>[0], keyof Share> & Omit<Share, 'index'>,
  signal?: AbortSignal,
): Promise<Awaited<ReturnType<Tasks[Name]>>[]> {
  const { count } = task;
  // Loaded here, since a small journal needs no threads.
  const { threadPool } = await import('../input/thread-pool.ts');
  const pool = threadPool<unknown, Awaited<ReturnType<Tasks[Name]>>>('audit/worker.js', {
    minThreads: count,
    maxThreads: count,
  });
  try {
    return await Promise.all(
      Array.from({ length: count }, (_, index) => pool.run({ ...task, index }, { name, signal })),
    );
  } finally {
    await pool.destroy();
  }
}
