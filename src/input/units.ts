import { z } from 'zod';
import { commaAdvice } from './commas.ts';
import { anyCase, DECIMAL, SIGNED, unquoted } from './fields.ts';
import { quoted } from './text.ts';

// Numbers that may be written with a unit. A bare number is in the unit that the function is named for.

interface Dimension {
  expected: string;
  /** Each unit's spellings, in lower case, and how many of it make one of ours. */
  units: [spellings: string[], perOurs: number][];
  /** The unit that a bare number which is too big was most likely meant in. */
  mistakenFor?: string[];
}

const DEGREES = ['deg', '°', 'degree', 'degrees'];
const RADIANS = ['rad', 'radian', 'radians'];
const DEGREES_PER_RAD = 180 / Math.PI;

function measured({ expected, units, mistakenFor = [] }: Dimension) {
  const perOurs = new Map(units.flatMap(([spellings, count]) => spellings.map((spelling) => [spelling, count])));
  const withUnit = new RegExp(String.raw`^\s*(${SIGNED})\s*(${anyCase([...perOurs.keys()])})\s*$`);
  const inOurs = (count: number, unit: string) => count / (perOurs.get(unit.toLowerCase()) ?? 1);

  return (schema: z.ZodNumber = z.number()) =>
    z
      .preprocess((written, context) => {
        const value = unquoted(written);
        if (typeof value === 'number' && value > (schema.maxValue ?? Infinity)) {
          const unit = mistakenFor.find((each) => schema.safeParse(inOurs(value, each)).success);
          const advice = unit ? `; if you mean ${value}${unit}, write the unit` : '';
          context.addIssue(`expected at most ${schema.maxValue}, found ${value}${advice}`);
          return z.NEVER;
        }
        if (typeof value !== 'string') return value;
        const match = withUnit.exec(value);
        if (match) return inOurs(Number(unquoted(match[1])), match[2]);
        context.addIssue(`expected ${expected}, found ${quoted(value)}${commaAdvice(value)}`);
        return z.NEVER;
      }, schema)
      .meta({ type: ['number', 'string'], pattern: `${DECIMAL.source}|${withUnit.source}` });
}

export const metres = measured({
  expected: 'a length such as 0.2, 20cm or 1.5 m',
  units: [
    [['m', 'metre', 'metres', 'meter', 'meters'], 1],
    [['cm'], 100],
    [['mm'], 1000],
    [['km'], 0.001],
    [['in', 'inch', 'inches'], 1 / 0.0254],
    [['ft', 'foot', 'feet'], 1 / 0.3048],
  ],
  mistakenFor: ['cm', 'mm'],
});

export const squareMetres = measured({
  expected: 'an area such as 0.25 or 0.25 m²',
  units: [
    [['m2', 'm²'], 1],
    [['cm2', 'cm²'], 10_000],
  ],
});

export const metresPerSecond = measured({
  expected: 'a speed such as 0.5, 0.5 m/s or 2 km/h',
  units: [
    [['m/s', 'mps'], 1],
    [['cm/s'], 100],
    [['mm/s'], 1000],
    [['km/h', 'kph'], 3.6],
    [['mph'], 1 / 0.44704],
  ],
  mistakenFor: ['cm/s', 'mm/s'],
});

export const degrees = measured({
  expected: 'an angle such as 90, 90deg or 1.57rad',
  units: [
    [DEGREES, 1],
    [RADIANS, 1 / DEGREES_PER_RAD],
  ],
});

export const radians = measured({
  expected: 'an angle such as 1.57, 1.57rad or 90deg',
  units: [
    [RADIANS, 1],
    [DEGREES, DEGREES_PER_RAD],
  ],
  mistakenFor: ['deg'],
});

export const radiansPerSecond = measured({
  expected: 'a rate of turn such as 1.5, 1.5 rad/s or 90 deg/s',
  units: [
    [['rad/s'], 1],
    [['deg/s', '°/s'], DEGREES_PER_RAD],
  ],
  mistakenFor: ['deg/s'],
});

/** From 0 to 1. */
export const share = measured({ expected: 'a share such as 0.2 or 20%', units: [[['%'], 100]], mistakenFor: ['%'] });
