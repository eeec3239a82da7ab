import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/input/package.ts';
import { missionJsonSchema } from '../../src/settings/json-schema.ts';

const DOCUMENTED_ELSEWHERE = ['ros'];
const DOCUMENTED_WHOLE = ['schedule[].entropy', 'team'];

/** Each key that holds a value, with its schema. */
function keysOf(schema, name = '') {
  if (DOCUMENTED_ELSEWHERE.includes(name)) return [];
  if (DOCUMENTED_WHOLE.includes(name)) return [[name, {}]];
  if (schema.items?.properties) return keysOf(schema.items, `${name}[]`);
  if (!schema.properties) return [[name, schema]];
  return Object.entries(schema.properties).flatMap(([key, child]) => keysOf(child, name ? `${name}.${key}` : key));
}

const keys = keysOf(missionJsonSchema());
const page = ['missions', 'simulator', 'underground', 'teams']
  .map((name) => readFileSync(packagePath(`docs/${name}.md`), 'utf8'))
  .join('\n');
const rows = [...page.matchAll(/^\| `([\w.[\]]+)` \| (?:`(.*?)` )?\| (.*?) \|/gm)].filter(
  ([, key]) => key.includes('.') || keys.some(([name]) => name === key),
);

test('the manual lists every key, with its default', () => {
  expect(Object.fromEntries(rows.map(([, key, fallback]) => [key, fallback ?? '']))).toEqual(
    Object.fromEntries(keys.map(([key, schema]) => [key, String(schema.default ?? '')])),
  );
});

test('the manual gives the words and the upper bound that each key takes', () => {
  for (const [key, schema] of keys) {
    const values = rows.find((row) => row[1] === key)?.[3];
    const words = schema.anyOf?.[0].enum;
    if (words) expect(values, key).toBe(words.join(', '));
    if (schema.maximum < Number.MAX_SAFE_INTEGER) expect(values, key).toMatch(new RegExp(`to ${schema.maximum}$`));
  }
});
