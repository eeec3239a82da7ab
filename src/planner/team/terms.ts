import type { Candidate } from '../types.ts';

// A term's value is a number, so a teammate's name goes in its key: `mappedBy:blue`, `claimedBy:blue`.

type Terms = NonNullable<Candidate['terms']>;

function named(terms: Terms, kind: 'mappedBy' | 'claimedBy'): { name: string; share: number } | null {
  const key = Object.keys(terms).find((each) => each.startsWith(`${kind}:`));
  return key ? { name: key.slice(kind.length + 1), share: terms[key] } : null;
}

export const isTeamTerm = (key: string) => /^(mappedBy:|claimedBy:|beyond(M|M2|X|Y)$)/.test(key);

/** The share of a candidate's gain that no teammate has covered. */
export function ownShareOf({ terms = {} }: Candidate): number {
  return named(terms, 'mappedBy')?.share ?? 1;
}

/** The teammate for whose sake a candidate lost most of its worth, if one did. */
export function leftTo({ terms = {} }: Candidate): string | undefined {
  const mapped = named(terms, 'mappedBy');
  const isCovered = mapped && mapped.share < 0.5 && terms.beyondM === undefined;
  return isCovered ? mapped.name : named(terms, 'claimedBy')?.name;
}

export function describeTeamTerms({ terms = {} }: Candidate): string[] {
  const [mapped, claimed] = [named(terms, 'mappedBy'), named(terms, 'claimedBy')];
  const { beyondM, beyondM2, beyondX, beyondY } = terms;
  const clauses: string[] = [];
  if (mapped && beyondM !== undefined) {
    clauses.push(
      `it leads across ${mapped.name}'s ground, so what counts is the ${beyondM2} m² of work at (${beyondX}, ${beyondY}), ${beyondM} m further on`,
    );
  } else if (mapped) {
    clauses.push(
      `${mapped.name} has mapped ground there, so ${Math.round(100 * mapped.share)}% of its likely gain counts`,
    );
  }
  if (claimed)
    clauses.push(`${claimed.name} is heading there with a better claim, so its utility counts ${claimed.share} times`);
  return clauses;
}
