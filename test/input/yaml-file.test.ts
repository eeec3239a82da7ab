import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { z } from 'zod';
import { InputError } from '../../src/input/errors.ts';
import { numeric } from '../../src/input/fields.ts';
import { MAX_YAML_BYTES, parseYaml, readYamlFile } from '../../src/input/yaml-file.ts';
import { MAX_YAML_ALIASES, MAX_YAML_DEPTH } from '../../src/input/yaml-source.ts';
import { scratchDir } from '../support/cli.ts';

const schema = z.strictObject({
  name: z.string().default('none'),
  robot: z.strictObject({ radius: numeric().default(1) }).prefault({}),
  sizes: z.array(numeric()).default([]),
});

function read(content: string | Buffer, shape: z.ZodType = schema) {
  const path = join(scratchDir(), 'file.yaml');
  writeFileSync(path, content);
  return readYamlFile(path, shape);
}

describe('as people save it', () => {
  const clean = '# A café\nname: Café\nrobot:\n  radius: 0.5\nsizes: [-1, 2]\n';
  const utf16 = (text: string) => Buffer.from(text, 'utf16le');

  test.each([
    ['a byte-order mark', `\ufeff${clean}`],
    ['UTF-16 LE with CRLF', utf16(`\ufeff${clean.replaceAll('\n', '\r\n')}`)],
    ['UTF-16 BE', utf16(`\ufeff${clean}`).swap16()],
    ['UTF-16 without a mark', utf16(clean)],
    ['CR line ends', clean.replaceAll('\n', '\r')],
    ['a comment in a legacy code page', Buffer.concat([Buffer.from('# 90°\n', 'latin1'), Buffer.from(clean)])],
    ['no-break spaces', clean.replaceAll(' ', '\u00a0')],
    ['a code fence', `\`\`\`yaml\n${clean}\`\`\`\n`],
    ['document markers', `%YAML 1.1\n---\n${clean}...\n`],
    ['loose numbers', clean.replace('0.5', '" .5"').replace('[-1, 2]', '[−1., "+2e0"]')],
    ['a merge key', clean.replace('radius: 0.5', '<<: { radius: 0.5 }')],
    ['JSON', '{"name":"Café","robot":{"radius":0.5},"sizes":[-1,2]}'],
  ])('%s', (_, content) => {
    expect(read(content)).toEqual({ name: 'Café', robot: { radius: 0.5 }, sizes: [-1, 2] });
  });

  test('an emptied section takes its defaults, and a name that looks like a number stays as typed', () => {
    expect(read('name: 007.10\nrobot:\n  # radius: 2\nsizes:\n')).toEqual({
      name: '007.10',
      robot: { radius: 1 },
      sizes: [],
    });
  });

  test.each([
    ['robot:\n  radius: 0,8', /line 2: robot.radius: .*decimal comma, write 0.8/],
    ['\nrobot: { radius: 0,8 }', /line 2: robot: a comma ends the value before "8"; .*decimal comma, write 0.8/],
    ['robot: { radius: 1,800 }', /line 1: robot: .*; write 1800, without the comma$/],
    ['robot:\n  radius: 1,800', /line 2: robot.radius: .*; write 1800, without the comma$/],
    ['robot:\n  radius: 0,800', /decimal comma, write 0.800$/],
    ['sizes: [1,800, 3]', /line 1: "1,800" may have a comma between thousands; write 1800 for one number/],
    ['sizes: [2,5, 3]', /line 1: "2,5" may have a decimal comma; write 2.5 .* or "2, 5"/],
    [Buffer.from('\nname: Café', 'latin1'), /line 2: .* is not UTF-8/],
    ['name: a\nsizes: []\nname: b', /line 3: "name" is given twice/],
    ['robot:\n\tradius: 1', /line 2: Tabs/],
    ['name:a\nsizes: []', /line 1: expected "key: value"/],
    ['name: "C:\\maps"', /line 1: .*single quotes/],
    ['name: a\n---\nname: b', /line 2: a second YAML document/],
    ['\nname: *missing', /line 2: .*alias/],
    ['- a', /line 1: expected keys and values, found a list of 1/],
    [' \n', /the file is empty/],
    [Buffer.from([1, 2, 0, 3]), /not a text file/],
  ])('refuses %j', (content, message) => {
    expect(() => read(content)).toThrow(message);
  });
});

describe('limits', () => {
  const nested = (depth: number) => `${'['.repeat(depth)}1${']'.repeat(depth)}`;

  test('size', () => {
    expect(() => read('#'.repeat(MAX_YAML_BYTES + 1))).toThrow(/larger than the limit of 1 MiB/);
    expect(() => read(`[${'1,'.repeat(100_000)}]`)).toThrow(/more than 200000 YAML tokens/);
  });

  test('nesting', () => {
    expect(JSON.stringify(read(nested(MAX_YAML_DEPTH), z.unknown()))).toBe(nested(MAX_YAML_DEPTH));
    for (const text of [nested(MAX_YAML_DEPTH + 1), nested(200_000), '- '.repeat(200_000)]) {
      expect(() => read(text)).toThrow(/line 1: nested more than 32 levels/);
    }
  });

  test('aliases, by their number and by what they expand to', () => {
    expect(() => read(`[&a 1${', *a'.repeat(MAX_YAML_ALIASES + 1)}]`)).toThrow(/more than 1000 aliases/);
    const doubling = Array.from({ length: 40 }, (_, i) => `k${i + 1}: &k${i + 1} [*k${i}, *k${i}]`);
    expect(() => read(['k0: &k0 [1]', ...doubling].join('\n'))).toThrow(/line 2: Excessive alias count/);
  });

  test('a long list of problems is cut short', () => {
    expect(() => read(`sizes: [${'x, '.repeat(500)}]`)).toThrow(/and 490 more$/);
  });

  test('what is not a file', () => {
    const dir = scratchDir();
    execFileSync('mkfifo', [join(dir, 'pipe')]);
    expect(() => readYamlFile(join(dir, 'pipe'), schema)).toThrow(/pipe: not a regular file/);
    expect(() => readYamlFile(dir, schema)).toThrow(/is a folder/);
    expect(() => readYamlFile(join(dir, 'absent'), schema)).toThrow(/absent: no such file/);
  });
});

describe('overrides', () => {
  const parse = (text: string, ...overrides: string[]) => parseYaml(text, 'file', schema, overrides);

  test('set, create, index and remove, and the last one wins', () => {
    const overrides = ['robot.radius=2', 'robot.radius=3', 'sizes[1]=7', 'sizes.2=8', 'name='];
    expect(parse('name: a\nsizes: [1, 2]', ...overrides)).toEqual({
      name: 'none',
      robot: { radius: 3 },
      sizes: [1, 7, 8],
    });
  });

  test('change one use of an alias, not the others', () => {
    expect(parseYaml('a: &x { n: 1 }\nb: *x', 'file', z.unknown(), ['b.n=2'])).toEqual({ a: { n: 1 }, b: { n: 2 } });
  });

  test('an error is laid at the override or at the file, whichever wrote the value', () => {
    expect(() => parse('robot: { radius: 1 }', 'robot.radius=big')).toThrow(/^--set "robot.radius=big": robot.radius/);
    expect(() => parse('\nsizes: 3', 'robot.radius=2')).toThrow(/^file, line 2: sizes/);
    expect(() => parse('', 'robot')).toThrow(/expected KEY=VALUE/);
    expect(() => parse('sizes: [1]', 'sizes[5]=2')).toThrow(/sizes\[5\]=2.*the list has 1 item/);
  });

  test('reach no prototype', () => {
    expect(() => parse('', 'constructor.prototype.polluted=1')).toThrow(/unknown key "constructor"/);
    expect(() => parse('', '__proto__.polluted=1')).toThrow(InputError);
    expect({}).not.toHaveProperty('polluted');
  });
});

describe('properties', () => {
  test('any valid document loads back equal', () => {
    const number = fc.double({ noNaN: true, noDefaultInfinity: true });
    const document = fc.record({ name: fc.string(), robot: fc.record({ radius: number }), sizes: fc.array(number) });
    const property = fc.property(document, fc.constantFrom('flow', 'block'), (value, collectionStyle) => {
      expect(parseYaml(stringify(value, { collectionStyle }), 'file', schema)).toEqual(value);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test('any text and any override is accepted, or refused with a place', () => {
    const pieces =
      'name|robot|radius|sizes|toString|<<|: |\n|\n  |- |[|]|{|}|,|1|.|=|&a |*a|!!set |!!binary |? |"|~|#'.split('|');
    const text = fc.array(fc.constantFrom(...pieces), { maxLength: 14, size: 'max' }).map((parts) => parts.join(''));
    const override = fc
      .tuple(fc.constantFrom('name=', 'robot=', 'robot.radius=', 'sizes.0=', ''), text)
      .map((parts) => parts.join(''));
    const property = fc.property(text, fc.array(override, { maxLength: 1 }), (yaml, overrides) => {
      try {
        return typeof parseYaml(yaml, 'file', schema, overrides).name === 'string';
      } catch (error) {
        return error instanceof InputError && /^(file|--set )/.test(error.message);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 2000 });
  });
});
