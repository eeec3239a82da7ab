import type { z } from 'zod';
import { InputError } from '../input/errors.ts';
import { problemsOf } from '../input/problems.ts';

const MOST_PROBLEMS_SHOWN = 3;

/** Checks a request's body or query, or a command line, and words what is wrong as a mission file's errors are. */
export function validated<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const result = schema.safeParse(value, {
    reportInput: true,
    error: (issue) => (issue.code === 'invalid_type' ? '' : undefined),
  });
  if (result.success) return result.data;
  const problems = result.error.issues.flatMap((issue) => problemsOf(issue, schema)).slice(0, MOST_PROBLEMS_SHOWN);
  throw new InputError(problems.map((problem) => problem.describe(undefined)).join('; '));
}
