import { z } from 'zod';
import { commaAdvice } from './commas.ts';
import { quoted } from './text.ts';

// Schemas for values as people type them. Each one's `meta` makes the JSON Schema accept the same spellings.

/** A pattern for any of these words in any letter case. JSON Schema patterns take no flags. */
export function anyCase(words: readonly string[]): string {
  const spelt = words.map((word) => word.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`));
  return `(?:${spelt.join('|')})`;
}

const UNSIGNED = String.raw`(?:\d+(?:\.\d*)?|\.\d+)`;
export const SIGNED = String.raw`[+\-−]?${UNSIGNED}(?:[eE][+-]?\d+)?`;
export const DECIMAL = new RegExp(String.raw`^\s*${SIGNED}\s*$`);
const TRUE_WORDS = ['true', 'yes', 'on', '1'];
const FALSE_WORDS = ['false', 'no', 'off', '0'];
const timePart = (units: string[]) => String.raw`(?:(${UNSIGNED})\s*${anyCase(units)}\s*)?`;
const TIME = new RegExp(
  String.raw`^\s*(?=[\d.])${timePart(['h', 'hr', 'hour', 'hours'])}${timePart(['m', 'min', 'mins', 'minute', 'minutes'])}` +
    `${timePart(['s', 'sec', 'secs', 'second', 'seconds'])}$`,
);

export function unquoted(value: unknown): unknown {
  return typeof value === 'string' && DECIMAL.test(value) ? Number(value.replace('−', '-')) : value;
}

/** A number, quoted or not. */
export function numeric(schema: z.ZodNumber = z.number()) {
  const type = [schema.format === 'safeint' ? 'integer' : 'number', 'string'];
  return z.preprocess(unquoted, schema).meta({ type, pattern: DECIMAL.source });
}

/** One of a few words, in any letter case. */
export function choice<const Words extends readonly [string, ...string[]]>(words: Words) {
  return z
    .preprocess(
      (value) => (typeof value === 'string' ? value.normalize('NFKC').trim().toLowerCase() : value),
      z.enum(words),
    )
    .meta({ enum: undefined, anyOf: [{ enum: words }, { pattern: String.raw`^\s*${anyCase(words)}\s*$` }] });
}

export function flag() {
  const pattern = String.raw`^\s*${anyCase([...TRUE_WORDS, ...FALSE_WORDS])}\s*$`;
  return z
    .preprocess((value) => {
      if (typeof value !== 'string' && typeof value !== 'number') return value;
      const word = String(unquoted(value)).trim().toLowerCase();
      if (TRUE_WORDS.includes(word)) return true;
      return FALSE_WORDS.includes(word) ? false : value;
    }, z.boolean())
    .meta({ type: undefined, anyOf: [{ type: 'boolean' }, { enum: [0, 1] }, { type: 'string', pattern }] });
}

/** Seconds, written as 1800, 90s, 30m, 1h or 1h30m. */
export function seconds(schema: z.ZodNumber = z.number().positive()) {
  return z
    .preprocess((written, context) => {
      const value = unquoted(written);
      if (typeof value !== 'string') return value;
      const match = TIME.exec(value);
      if (match) return 3600 * Number(match[1] ?? 0) + 60 * Number(match[2] ?? 0) + Number(match[3] ?? 0);
      context.addIssue(`expected a time such as 1800, 90s, 30m or 1h, found ${quoted(value)}${commaAdvice(value)}`);
      return z.NEVER;
    }, schema)
    .meta({ type: ['number', 'string'], pattern: `${DECIMAL.source}|${TIME.source}` });
}
