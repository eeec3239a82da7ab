import fc from 'fast-check';
import { expect, test } from 'vitest';
import { choice, flag, numeric, seconds } from '../../src/input/fields.ts';

test.each([
  [1800, 1800],
  ['1800', 1800],
  ['90s', 90],
  ['30m', 1800],
  ['30 Min', 1800],
  ['1.5h', 5400],
  ['1h 30m', 5400],
  ['2 hours', 7200],
])('the time %j is %d seconds', (written, value) => {
  expect(seconds().parse(written)).toBe(value);
});

test.each(['', 'm', '30ms', '30:00', '1h30', '0,5h', '-5m', '0s', true, [30]])('%j is not a time', (written) => {
  expect(seconds().safeParse(written).success).toBe(false);
});

test.each(['', ' ', '0x10', '1,5', '1 000', 'Infinity', '1e999', null, true, [1]])('%j is not a number', (written) => {
  expect(numeric().safeParse(written).success).toBe(false);
});

test('flags and words take any letter case', () => {
  expect(['Yes', 'ON', 1, 'False', 'no', '0'].map((word) => flag().parse(word))).toEqual([
    true,
    true,
    true,
    false,
    false,
    false,
  ]);
  expect(choice(['beam', 'disc']).parse(' Disc')).toBe('disc');
});

test('every number reads back from its text, and every time from its parts', () => {
  const property = fc.property(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.nat(99),
    fc.nat(99),
    (value, h, m) => {
      return numeric().parse(String(value)) === value && seconds().parse(`${h}h${m}m1s`) === 3600 * h + 60 * m + 1;
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('no value makes a field throw', () => {
  const fields = [numeric(), flag(), seconds(), choice(['a'])];
  const values = fc.oneof(fc.anything({ withNullPrototype: true }), fc.constant({ toString: 1 }));
  const property = fc.property(values, (value) => fields.every((field) => 'success' in field.safeParse(value)));
  fc.assert(property, { seed: 2, numRuns: 500 });
});
