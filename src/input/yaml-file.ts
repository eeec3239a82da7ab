import type { z } from 'zod';
import { InputError } from './errors.ts';
import { MIB, readInputFile } from './files.ts';
import { applyOverride, type Override, parseOverride, withValue } from './overrides.ts';
import { type ForeignKeys, MAX_PROBLEMS_SHOWN, PARSE_OPTIONS, problemsOf } from './problems.ts';
import { type Given, type OnWarning, reportSlips, type Slip } from './slips.ts';
import { decodeText } from './text.ts';
import { type KeyPath, YamlSource } from './yaml-source.ts';

export const MAX_YAML_BYTES = MIB;

/** What a kind of file needs checked besides its schema. */
export interface Checks<Value> {
  foreignKeys?: ForeignKeys;
  slipsOf?(value: Value, given: Given): Slip[];
  onWarning?: OnWarning;
}

/** Reads and validates a YAML file, after applying each `KEY=VALUE` of `overrides`. Throws InputError. */
export function readYamlFile<Schema extends z.ZodType>(
  path: string,
  schema: Schema,
  overrides: readonly string[] = [],
  checks: Checks<z.output<Schema>> = {},
): z.output<Schema> {
  const text = decodeText(readInputFile(path, MAX_YAML_BYTES), path);
  if (text.trim() === '' && overrides.length === 0) throw new InputError(`${path}: the file is empty`);
  return parseYaml(withoutPasteMarks(text), path, schema, overrides, checks);
}

/** Undoes what copying from a web page adds: a code fence, and no-break spaces where YAML needs real ones. */
function withoutPasteMarks(text: string): string {
  return text.replace(/^```\w* *$/gm, '').replace(/(?<=^|[:,-])[ \u00a0]+/gm, (gap) => ' '.repeat(gap.length));
}

/** As `readYamlFile`, for text in memory; `name` stands for it in messages. */
export function parseYaml<Schema extends z.ZodType>(
  text: string,
  name: string,
  schema: Schema,
  overrides: readonly string[] = [],
  { foreignKeys, slipsOf, onWarning }: Checks<z.output<Schema>> = {},
): z.output<Schema> {
  const file = new YamlSource(text, (line) => (text.trim() ? `${name}, line ${line}` : name));
  const layers: Override[] = [{ path: [], source: file }, ...overrides.map(parseOverride)];
  const typedText = (path: KeyPath) => {
    const layer = layerOf(layers, path);
    return layer.source.textOf(path.slice(layer.path.length));
  };
  const placeOf = (path: KeyPath) => {
    const layer = layerOf(layers, path);
    return layer.source.placeOf(path.slice(layer.path.length));
  };

  let value = layers.reduce<unknown>(applyOverride, {});
  let result = schema.safeParse(value, PARSE_OPTIONS);
  if (!result.success) {
    for (const issue of result.error.issues.slice(0, 1000)) {
      const meant = meantValue(issue, typedText);
      if (meant !== undefined) value = withValue(value, issue.path, meant);
    }
    result = schema.safeParse(value, PARSE_OPTIONS);
  }
  if (result.success) {
    const given = { value, placeOf, isOverridden: (path: KeyPath) => layerOf(layers, path) !== layers[0] };
    reportSlips(slipsOf?.(result.data, given) ?? [], given, onWarning);
    return result.data;
  }

  // A misspelt key is often the cause of the other problems, so it comes first.
  const isUnknownKey = (issue: z.core.$ZodIssue) => Number(issue.code === 'unrecognized_keys');
  const problems = result.error.issues
    .toSorted((a, b) => isUnknownKey(b) - isUnknownKey(a))
    .flatMap((issue) => problemsOf(issue, schema, foreignKeys));
  const lines = problems
    .slice(0, MAX_PROBLEMS_SHOWN)
    .map(({ path, describe }) => `${placeOf(path)}: ${describe(typedText)}`);
  if (problems.length > lines.length) lines.push(`and ${problems.length - lines.length} more`);
  throw new InputError(lines.join('\n'));
}

/** The last of the file and its overrides to write at this path. */
function layerOf(layers: Override[], path: KeyPath): Override {
  const sharesPath = (layer: Override) =>
    layer.path.every((key, i) => i >= path.length || String(key) === String(path[i]));
  const wrote = (layer: Override) =>
    sharesPath(layer) && (layer.path.length <= path.length || layers[0].source.textOf(path) === undefined);
  return (path.length > 0 && layers.findLast(wrote)) || layers[0];
}

/** YAML guesses types without knowing the schema: an emptied section reads as null, and `name: 2024` as a number. */
function meantValue(issue: z.core.$ZodIssue, typedText: (path: KeyPath) => string | undefined): unknown {
  if (issue.code !== 'invalid_type') return undefined;
  const { expected, input, path } = issue;
  if (input === null || (input === undefined && path.length === 0)) {
    return expected === 'object' ? {} : expected === 'array' ? [] : undefined;
  }
  return expected === 'string' && (typeof input === 'number' || typeof input === 'boolean')
    ? typedText(path)
    : undefined;
}
