import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvLine } from '../../src/input/csv.ts';
import { printable, quoted } from '../../src/input/text.ts';

test('CSV keeps numbers bare, leaves nulls empty, and defuses formulas', () => {
  expect(csvLine([-1.5, null, undefined, true, '-2', 'a,"b"', '=SUM(A1)', ' @x', '-a'])).toBe(
    `-1.5,,,true,-2,"a,""b""",'=SUM(A1),' @x,'-a`,
  );
});

test('any text is one CSV field, unchanged but for a leading apostrophe', () => {
  const text = fc.string({ unit: fc.constantFrom('a', ',', '"', '\n', '\r', ' ', '=') });
  const property = fc.property(fc.array(text, { minLength: 1 }), (values) => {
    const fields = [...`${csvLine(values)},`.matchAll(/(?:"((?:[^"]|"")*)"|([^",\r\n]*)),/gy)];
    expect(fields.map(([, inQuotes, bare]) => (bare ?? inQuotes.replaceAll('""', '"')).replace(/^'/, ''))).toEqual(
      values,
    );
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('control characters do not reach a terminal', () => {
  expect(printable('é\x1b[2J\r\x9b\n')).toBe('é\\x1b[2J\\x0d\\x9b\n');
});

test.each(['ws://me:secret@robot', 'me:secret@robot', 'wss://robot/?token=secret'])(
  '%s is quoted without its secret',
  (url) => {
    expect(quoted(url)).toContain('robot');
    expect(quoted(url)).not.toContain('secret');
  },
);
