import type { z } from 'zod';
import { commaAdvice } from './commas.ts';
import { InputError } from './errors.ts';
import { adviseOnKey, nearestWord } from './nearest-key.ts';
import { quoted } from './text.ts';
import type { KeyPath } from './yaml-source.ts';

type Issue = z.core.$ZodIssue;

/** What is wrong with one key, in a user's words. */
interface Problem {
  path: KeyPath;
  describe(typedAt: (path: KeyPath) => string | undefined): string;
}

/** Advice on keys that belong to other programs. */
export type ForeignKeys = ReadonlyMap<string, string>;

const TYPE_NAMES: Record<string, string> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list, such as [1, 2]',
  tuple: 'a list, such as [1, 2]',
  object: 'keys and values',
  record: 'keys and values',
};

export const MAX_PROBLEMS_SHOWN = 10;
const REWORDED = ['invalid_type', 'too_small', 'too_big', 'invalid_value'];

/** Parse with these, then pass each issue to `problemsOf`. Zod's stock messages are blanked; a schema's own are kept. */
export const PARSE_OPTIONS: z.core.ParseContext<Issue> = {
  reportInput: true,
  error: ({ code }) => (code && REWORDED.includes(code) ? { message: '' } : undefined),
};

export function problemsOf(issue: Issue, schema: z.ZodType, foreignKeys?: ForeignKeys): Problem[] {
  if (issue.code !== 'unrecognized_keys') {
    return [
      {
        path: issue.path,
        describe: (typedAt) =>
          named(issue.path, (issue.message || cause(issue)) + numberAdvice(issue, typedAt(issue.path))),
      },
    ];
  }
  return issue.keys.map((key) => ({
    path: [...issue.path, key],
    describe(typedAt) {
      // In braces, `alpha: 0,8` reads as alpha 0 and a key named 8.
      if (/^\d+\s*\D*$/.test(key) && issue.input?.[key] === null) {
        return named(
          issue.path,
          `a comma ends the value before ${quoted(key)}${commaAdvice(typedAt(issue.path) ?? '')}`,
        );
      }
      const advice = foreignKeys?.get(key) ?? adviseOnKey(schema, issue.path, key);
      return `unknown key ${quoted(keyName([...issue.path, key]))}; ${advice}`;
    },
  }));
}

/** Validates a value from a program, a request or a command line, with the messages that a file would get. */
export function validated<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  foreignKeys?: ForeignKeys,
): z.output<Schema> {
  const result = schema.safeParse(value, PARSE_OPTIONS);
  if (result.success) return result.data;
  const problems = result.error.issues.flatMap((issue) => problemsOf(issue, schema, foreignKeys));
  const shown = problems.slice(0, MAX_PROBLEMS_SHOWN);
  throw new InputError(shown.map((problem) => problem.describe(() => undefined)).join('; '));
}

export function keyName(path: KeyPath): string {
  const parts = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  return parts.join('').replace(/^\./, '');
}

function named(path: KeyPath, message: string): string {
  return path.length > 0 ? `${keyName(path)}: ${message}` : message;
}

function found(value: unknown): string {
  if (value === null || value === undefined) return 'no value';
  if (typeof value === 'string') return quoted(value);
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return typeof value === 'object' ? TYPE_NAMES.object : String(value);
}

function cause(issue: Issue): string {
  const expected = (what: string) => `expected ${what}, found ${found(issue.input)}`;
  if (issue.input === undefined && typeof issue.path.at(-1) === 'string') return 'this key is missing';
  const unit = typeof issue.input === 'string' ? ' characters' : Array.isArray(issue.input) ? ' items' : '';
  switch (issue.code) {
    case 'invalid_type':
      return expected(TYPE_NAMES[issue.expected] ?? issue.expected);
    case 'too_small':
      return expected(`${issue.inclusive === false ? 'more than' : 'at least'} ${issue.minimum}${unit}`);
    case 'too_big':
      return expected(`${issue.inclusive === false ? 'less than' : 'at most'} ${issue.maximum}${unit}`);
    case 'invalid_value': {
      const words = issue.values.map(String);
      const nearest = typeof issue.input === 'string' ? nearestWord(issue.input, words) : undefined;
      return expected(`one of ${words.join(', ')}`) + (nearest ? `; did you mean "${nearest}"?` : '');
    }
    default:
      return issue.message;
  }
}

function numberAdvice(issue: Issue, typed = typeof issue.input === 'string' ? issue.input : ''): string {
  const wantsNumber = issue.code === 'invalid_type' && issue.expected === 'number';
  const listTooLong = issue.code === 'too_big' && issue.origin === 'array' && Number(issue.maximum) <= 3;
  return wantsNumber || listTooLong ? commaAdvice(typed) : '';
}
