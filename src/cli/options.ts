import { InvalidArgumentError } from 'commander';
import { z } from 'zod';
import type { Point } from '../grid/geometry.ts';
import { commaAdvice } from '../input/commas.ts';
import { numeric, seconds } from '../input/fields.ts';

// Parsers for commander's options and arguments. Commander prints their errors beside the option's name.

function parsed<Schema extends z.ZodType>(schema: Schema, value: unknown, expected: string): z.output<Schema> {
  const result = schema.safeParse(value);
  if (!result.success) throw new InvalidArgumentError(`Expected ${expected}.`);
  return result.data;
}

function parsedNumber(schema: z.ZodNumber, text: string, expected: string): number {
  return parsed(numeric(schema), text, expected + commaAdvice(text));
}

/** For a repeatable option: `.option('--set <key=value>', '...', collect, [])`. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function parseNumber(text: string): number {
  return parsedNumber(z.number(), text, 'a number');
}

export function parsePositive(text: string): number {
  return parsedNumber(z.number().positive(), text, 'a number above 0');
}

/** A whole number from 1 up. */
export function parseCount(text: string): number {
  return parsed(numeric(z.int().positive()), text, 'a whole number from 1 up');
}

/** Seconds from 0 up, written as 90, 90s, 5m or 1h. */
export function parseSeconds(text: string): number {
  return parsed(seconds(z.number().min(0)), text, 'a time such as 90, 90s, 5m or 1h');
}

/** Port 0 lets the system choose. */
export function parsePort(text: string): number {
  return parsed(numeric(z.int().min(0).max(65535)), text, 'a port from 0 to 65535');
}

/** A multiple of real time, or "max". */
export function parseSpeed(text: string): number | 'max' {
  if (text.trim().toLowerCase() === 'max') return 'max';
  return parsedNumber(z.number().positive(), text, '"max" or a number above 0');
}

/** X,Y or X,Y,YAW. */
export function parsePoint(text: string): Point & { yaw?: number } {
  const schema = z.tuple([numeric(), numeric(), numeric().optional()]);
  const [x, y, yaw] = parsed(schema, text.split(','), 'X,Y in metres, such as 2.5,-1');
  return yaw === undefined ? { x, y } : { x, y, yaw };
}
