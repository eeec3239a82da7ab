export interface Difference {
  /** Where the two values part, such as `candidates[3].gain`; empty at the top. */
  path: string;
  expected: string;
  found: string;
}

const SHOWN_CHARACTERS = 160;

export function shown(value: unknown): string {
  const text = JSON.stringify(value) ?? 'nothing';
  return text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text;
}

const isContainer = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

/** What JSON would keep of a plain value. */
const asStored = (value: unknown) => (typeof value === 'number' && !Number.isFinite(value) ? null : value);

/** The first place at which two values would differ as JSON. Numbers must be equal to the last bit. */
export function firstDifference(expected: unknown, found: unknown): Difference | null {
  if (!isContainer(expected) || !isContainer(found) || Array.isArray(expected) !== Array.isArray(found)) {
    return asStored(expected) === found ? null : { path: '', expected: shown(expected), found: shown(found) };
  }
  const unexpected = Object.keys(found).filter((key) => !Object.hasOwn(expected, key));
  for (const key of Object.keys(expected).concat(unexpected)) {
    if (expected[key] === found[key]) continue;
    const inner = firstDifference(expected[key], found[key]);
    if (!inner) continue;
    const step = Array.isArray(expected) ? `[${key}]` : key;
    return { ...inner, path: step + (inner.path === '' || inner.path.startsWith('[') ? '' : '.') + inner.path };
  }
  return null;
}

/** The first difference, as what is wrong with `subject`. */
export function differs(subject: string, expected: unknown, found: unknown) {
  const difference = firstDifference(expected, found);
  return (
    difference && {
      what: `${subject} differs in ${difference.path}`,
      expected: difference.expected,
      found: difference.found,
    }
  );
}
