import { InputError } from './errors.ts';
import { keyName, MAX_PROBLEMS_SHOWN } from './problems.ts';
import type { KeyPath } from './yaml-source.ts';

/** A value that its schema allows, and that is almost surely not what its writer meant. */
export interface Slip {
  path: KeyPath;
  cause: string;
  /** Nothing sensible can come of it. Other slips get a warning. */
  refused?: boolean;
}

/** Validated input as it was given, before defaults and units. */
export interface Given {
  value: unknown;
  /** Such as "mission.yaml, line 3". Input from a program has no places. */
  placeOf?(path: KeyPath): string;
  /** Whether the key comes from `--set`. */
  isOverridden?(path: KeyPath): boolean;
}

export type OnWarning = (warning: string) => void;

export function valueAt(root: unknown, path: KeyPath): unknown {
  return path.reduce((node, key) => (typeof node === 'object' && node ? Reflect.get(node, key) : undefined), root);
}

/** Throws InputError if any slip is refused, and else warns of each, by its place and key. */
export function reportSlips(slips: readonly Slip[], { placeOf }: Given, onWarning?: OnWarning): void {
  const linesOf = (chosen: readonly Slip[]) => {
    const shown = chosen.slice(0, MAX_PROBLEMS_SHOWN);
    const lines = shown.map(({ path, cause }) => `${placeOf ? `${placeOf(path)}: ` : ''}${keyName(path)}: ${cause}`);
    return chosen.length > shown.length ? [...lines, `and ${chosen.length - shown.length} more`] : lines;
  };
  const refusals = linesOf(slips.filter((slip) => slip.refused));
  if (refusals.length > 0) throw new InputError(refusals.join('\n'));
  for (const line of linesOf(slips)) onWarning?.(line);
}
