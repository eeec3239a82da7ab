import { expect, test } from 'vitest';
import { z } from 'zod';
import { validated } from '../../src/input/problems.ts';
import { degrees, metres, metresPerSecond, radians, share, squareMetres } from '../../src/input/units.ts';

test.each([
  ['20cm', metres(), 0.2],
  ['-150 MM', metres(), -0.15],
  ['2 metres', metres(), 2],
  ['1e-1km', metres(), 100],
  ['10ft', metres(), 3.048],
  ['0.5', metres(), 0.5],
  ['0.5 m/s', metresPerSecond(), 0.5],
  ['3.6 km/h', metresPerSecond(), 1],
  ['90°', radians(), Math.PI / 2],
  [`${Math.PI} rad`, degrees(), 180],
  ['400cm²', squareMetres(), 0.04],
  ['20 %', share(), 0.2],
])('%j is read in our unit', (written, field, value) => {
  expect(field.parse(written)).toBeCloseTo(value, 12);
});

test.each([
  ['0.5 m/s', /^expected a length such as .*, found "0.5 m\/s"$/],
  ['0,2m', /decimal comma, write 0.2$/],
  ['1,800mm', /write 1800, without the comma$/],
  [30, /^expected at most 5, found 30; if you mean 30cm, write the unit$/],
  [650, /if you mean 650mm/],
  ['30m', /^expected at most 5, found 30$/],
])('%j is refused as a radius', (written, message) => {
  expect(() => validated(metres(z.number().min(0).max(5)), written)).toThrow(message);
});
