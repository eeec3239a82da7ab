import { InputError, messageOf } from '../input/errors.ts';
import { runJob } from './run-job.ts';
import type { Figures, Job } from './types.ts';

/** An error's class does not survive the way between threads. */
export type Answer = { figures: Figures } | { error: string; badInput: boolean };

export default async function answer(job: Job): Promise<Answer> {
  try {
    return { figures: await runJob(job) };
  } catch (error) {
    return { error: messageOf(error), badInput: error instanceof InputError };
  }
}
