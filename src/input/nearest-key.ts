import { distance } from 'fastest-levenshtein';
import { z } from 'zod';
import type { KeyPath } from './yaml-source.ts';

type JsonSchema = z.core.JSONSchema.JSONSchema;

/** Every key that a schema knows, as a path without list indexes. */
function keyPaths(schema: JsonSchema | boolean, parent: string[] = []): string[][] {
  if (typeof schema === 'boolean') return [];
  const wrapped = [schema.items ?? [], schema.anyOf ?? [], schema.oneOf ?? [], schema.allOf ?? []].flat();
  return [
    ...Object.entries(schema.properties ?? {}).flatMap(([key, child]) => [
      [...parent, key],
      ...keyPaths(child, [...parent, key]),
    ]),
    ...wrapped.flatMap((child) => keyPaths(child, parent)),
  ];
}

function plain(word: string): string {
  return word.toLowerCase().replace(/[-_.\s]/g, '');
}

/** The word that `typed` most likely misspells, if any is near. */
export function nearestWord(typed: string, words: readonly string[]): string | undefined {
  const wanted = plain(typed).slice(0, 100);
  return words
    .map((word) => ({ word, edits: distance(wanted, plain(word)) }))
    .filter(({ word, edits }) => edits <= Math.max(2, word.length / 3) && edits < word.length)
    .sort((a, b) => a.edits - b.edits)[0]?.word;
}

/** Advice on an unknown key: the same key in another section, its nearest neighbour, or else the keys allowed. */
export function adviseOnKey(schema: z.ZodType, parentPath: KeyPath, key: string): string {
  const parent = parentPath.filter((part) => typeof part === 'string').join('.');
  const known = keyPaths(z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }));
  const siblings = known.filter((path) => path.slice(0, -1).join('.') === parent).flatMap((path) => path.slice(-1));
  // A section was left out, as in `radio.range` for `sim.radio.range`.
  const typed = `${parent}.${key}`;
  const deeper = known.find(
    (path) => path.some((_, i) => path.toSpliced(i, 1).join('.') === typed) && path.at(-1) === key,
  );
  if (deeper) return `did you mean "${deeper.join('.')}"?`;
  const sibling = nearestWord(key, siblings);
  if (sibling) return `did you mean "${sibling}"?`;
  const name = nearestWord(
    key,
    known.flatMap((path) => path.slice(-1)),
  );
  const elsewhere =
    known.find((path) => path.at(-1) === name) ?? known.find((path) => plain(path.join('')) === plain(key));
  return elsewhere
    ? `did you mean "${elsewhere.join('.')}"?`
    : `the keys here are ${[...new Set(siblings)].join(', ')}`;
}
