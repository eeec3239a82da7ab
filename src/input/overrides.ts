import { InputError, messageOf } from './errors.ts';
import { quoted } from './text.ts';
import { type KeyPath, MAX_YAML_DEPTH, YamlSource } from './yaml-source.ts';

/** One `--set KEY=VALUE`. Its value is YAML; an empty or null one removes the key. */
export interface Override {
  path: KeyPath;
  source: YamlSource;
}

export function parseOverride(text: string): Override {
  const place = `--set ${quoted(text)}`;
  const match = /^\s*([\w-]+(?:\.[\w-]+|\[\d+\])*)\s*=(.*)$/s.exec(text);
  if (!match) throw new InputError(`${place}: expected KEY=VALUE, such as entropy.alpha=0.8`);
  const keys = match[1].replaceAll(']', '').split(/[.[]/);
  if (keys.includes('__proto__')) throw new InputError(`${place}: unknown key "__proto__"`);
  if (keys.length > MAX_YAML_DEPTH) throw new InputError(`${place}: nested more than ${MAX_YAML_DEPTH} levels deep`);
  return {
    path: keys.map((key) => (/^\d+$/.test(key) ? Number(key) : key)),
    source: new YamlSource(match[2].trim(), () => place),
  };
}

export function applyOverride(root: unknown, { path, source }: Override): unknown {
  try {
    return withValue(root, path, source.value ?? undefined);
  } catch (error) {
    throw new InputError(`${source.placeOf([])}: ${messageOf(error)}`);
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A copy of `root` with one value set, or removed if it is undefined. YAML aliases share objects, so none is changed. */
export function withValue(root: unknown, [key, ...rest]: KeyPath, value: unknown): unknown {
  if (key === undefined) return value;
  if (typeof key === 'number' && (Array.isArray(root) || root === undefined || root === null)) {
    const items: unknown[] = root ?? [];
    if (key > items.length)
      throw new RangeError(`there is no item ${key}: the list has ${items.length} item(s), from 0`);
    const item = withValue(items[key], rest, value);
    return item === undefined ? items.toSpliced(key, 1) : items.toSpliced(key, 1, item);
  }
  if (!isRecord(root) && value === undefined) return root;
  const record = isRecord(root) ? root : {};
  const name = String(key);
  const child = withValue(Object.hasOwn(record, name) ? record[name] : undefined, rest, value);
  const copy = { ...record, [name]: child };
  if (child === undefined) delete copy[name];
  return copy;
}
