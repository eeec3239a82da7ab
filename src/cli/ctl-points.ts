import { InvalidArgumentError } from 'commander';
import { z } from 'zod';
import { metres, radians } from '../input/units.ts';

const corner = z.tuple([metres(), metres()]);
const goal = z.tuple([metres(), metres(), radians().optional()]);

function parsed<Schema extends z.ZodType>(schema: Schema, text: string, expected: string): z.output<Schema> {
  const result = schema.safeParse(text.split(','));
  if (!result.success) throw new InvalidArgumentError(`Expected ${expected}.`);
  return result.data;
}

/** A third value is refused: it would be a decimal comma or a missing space. */
export const parseCorner = (text: string) =>
  parsed(corner, text, 'X,Y in metres, such as 2.5,-1, with a space between points');

export function parseGoal(text: string): { x: number; y: number; yaw?: number } {
  const [x, y, yaw] = parsed(goal, text, 'X,Y in metres, such as 2.5,-1, or with a heading: 2.5,-1,90deg');
  return { x, y, yaw };
}
