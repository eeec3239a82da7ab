import { z } from 'zod';

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const SECONDS_PER_UNIT: Record<string, number> = { '': 1, s: 1, m: 60, min: 60, h: 3600 };

/** A number, quoted or not. */
export function numeric(schema: z.ZodNumber = z.number()) {
  return z.preprocess(
    (value) => (typeof value === 'string' && DECIMAL.test(value.trim()) ? Number(value) : value),
    schema,
  );
}

/** One of a few words, in any letter case. */
export function choice<const Words extends readonly [string, ...string[]]>(words: Words) {
  return z.preprocess((value) => (typeof value === 'string' ? value.trim().toLowerCase() : value), z.enum(words));
}

export function flag() {
  return z.preprocess((value) => {
    const word = String(value).trim().toLowerCase();
    if (['true', 'yes', 'on', '1'].includes(word)) return true;
    return ['false', 'no', 'off', '0'].includes(word) ? false : value;
  }, z.boolean());
}

/** Seconds, written as 1800, 90s, 30m or 1h. */
export function seconds(schema: z.ZodNumber = z.number().positive()) {
  return z.preprocess((value) => {
    const match =
      typeof value === 'string' ? /^(\d+\.?\d*|\.\d+)\s*(s|m|min|h|)$/.exec(value.trim().toLowerCase()) : null;
    return match ? Number(match[1]) * SECONDS_PER_UNIT[match[2]] : value;
  }, schema);
}
