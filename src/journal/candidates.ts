import type { Candidate } from '../planner/types.ts';

// Candidates are most of a journal, so their names are stored once a decision. Each is a list: its six figures, its
// place from 1 in `exclusions` or 0, and its terms in the order of `termNames`, with null for one that it lacks.

const FIRST_TERM = 7;

export function packCandidates(candidates: readonly Candidate[]) {
  const termNames = [...new Set(candidates.flatMap(({ terms = {} }) => Object.keys(terms)))];
  const exclusions = [...new Set(candidates.flatMap(({ excluded }) => excluded ?? []))];
  const packed = candidates.map(({ x, y, yaw, gain, pathM, utility, excluded, terms = {}, ...rest }) => {
    rest satisfies Record<string, never>;
    const values = termNames.map((name) => terms[name] ?? null);
    const held = values.slice(0, values.findLastIndex((value) => value !== null) + 1);
    return [x, y, yaw, gain, pathM, utility, excluded ? exclusions.indexOf(excluded) + 1 : 0, ...held];
  });
  return { termNames, exclusions, candidates: packed };
}

/** What comes back is still to be validated. */
export function unpackCandidates(termNames: string[], exclusions: unknown[], packed: unknown[][]): unknown[] {
  return packed.map((values) => {
    const [x, y, yaw, gain, pathM, utility, excluded] = values;
    const candidate: Record<string, unknown> = { x, y, yaw, gain, pathM, utility };
    if (excluded !== 0) candidate.excluded = exclusions[Number(excluded) - 1] ?? null;
    if (values.length <= FIRST_TERM) return candidate;
    const terms: Record<string, unknown> = {};
    for (let i = FIRST_TERM; i < values.length; i++) {
      if (values[i] !== null) terms[termNames[i - FIRST_TERM]] = values[i];
    }
    candidate.terms = terms;
    return candidate;
  });
}
