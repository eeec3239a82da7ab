import { InputError } from '../input/errors.ts';
import { findChainBreak, type Mismatch } from '../journal/chain.ts';
import { formatOf } from '../journal/migrate.ts';
import { type JournalReader, withJournal } from '../journal/reader.ts';
import { PLANNER_VERSION } from '../planner/types.ts';
import { countDecisions, describeRelease, otherReleases } from './refold.ts';
import { inThreads, usefulThreads } from './threads.ts';
import { checkMission } from './verify/mission.ts';
import { checkDatabase, checkStrayRows, checkTables, checkViews } from './verify/storage.ts';
import { counted } from './words.ts';

export interface Verification {
  ok: boolean;
  events: number;
  decisions: number;
  /** The decisions that were made again and came out the same, before any mismatch. */
  recomputed: number;
  head: string;
  /** `interrupted`: it has no end, and nothing is writing it. */
  state: 'ended' | 'running' | 'interrupted';
  /** The first thing that differs. */
  mismatch: Mismatch | null;
  /** What could not be recomputed, and why. */
  notRecomputed: string | null;
}

export interface VerifyOptions {
  /** The hash that the journal must end with, kept apart from it since the run. */
  head?: string;
  /** Fail unless every decision could be recomputed. */
  full?: boolean;
  threads?: number;
}

function earliest(mismatches: (Mismatch | null)[]): Mismatch | null {
  const place = ({ seq }: Mismatch) => seq ?? Number.MAX_SAFE_INTEGER;
  return mismatches.filter((mismatch) => mismatch !== null).sort((a, b) => place(a) - place(b))[0] ?? null;
}

function checkHead(journal: JournalReader, found: string, expected: string): Mismatch | null {
  if (found === expected) return null;
  const sql = 'SELECT seq FROM events WHERE hash = ?';
  const seq = journal.query((db) => db.prepare<[string], number>(sql).pluck().get(expected));
  return seq === undefined
    ? {
        seq: null,
        what: 'no event has the given head: the journal was cut or rewritten, or is another',
        expected,
        found,
      }
    : { seq: seq + 1, what: `the given head is that of event ${seq}, and more events follow it`, expected, found };
}

function stateOf(journal: JournalReader): Verification['state'] {
  if (journal.live) return 'running';
  return journal.rows({ types: ['mission.ended'] }).next().done ? 'interrupted' : 'ended';
}

function whatWasLeft(journal: JournalReader, untilSeq: number, skipped: number): string | null {
  const [other] = otherReleases(journal, untilSeq);
  if (!other) return null;
  const decisions = skipped > 0 ? `, and ${counted(skipped, 'decision')} could not be recomputed` : '';
  return (
    `Event ${other.seq} was recorded with ${describeRelease(other)}, and this Sortie has planner version ${PLANNER_VERSION}. ` +
    `What that release concluded was read but not derived again${decisions}. Sortie ${other.versions.product} can check it${
      journal.query(formatOf) > 1 && other.versions.planner === 1 ? ', in a copy from before it was resumed' : ''
    }.`
  );
}

/** Checks the chain, the maps, the reading tables and the snapshots, refolds the statechart and recomputes each decision. */
export function verifyJournal(path: string, options: VerifyOptions = {}): Promise<Verification> {
  return withJournal(path, async (journal) => {
    const { last, recorded } = journal.ends;
    const chainBreak = findChainBreak(journal.rows({ untilSeq: last.seq }), recorded);
    if (last.seq === 0 && !chainBreak) throw new InputError(`${path} holds no mission: it has no events`);
    // Past a mismatch nothing can be trusted, but something before it may differ as well.
    const seqBefore = (mismatch: Mismatch | null) => (mismatch?.seq ?? last.seq + 1) - 1;
    const stored = earliest([
      chainBreak,
      checkTables(journal, seqBefore(chainBreak)),
      checkStrayRows(journal),
      checkViews(journal),
      checkDatabase(journal),
    ]);
    const untilSeq = seqBefore(stored);

    const count = options.threads ?? usefulThreads(journal, untilSeq);
    const task = { path, untilSeq, count, whole: untilSeq === last.seq };
    const shares = count > 1 ? await inThreads('checkMission', task) : [await checkMission({ ...task, index: 0 })];
    const wrongHead = options.head === undefined ? null : checkHead(journal, last.hash, options.head);
    const mismatch = earliest([stored, ...shares.map((share) => share.mismatch), wrongHead]);

    const soundSeq = seqBefore(mismatch);
    const decisions = countDecisions(journal, last.seq);
    const recomputed = shares.flatMap(({ recomputedSeqs }) => recomputedSeqs).filter((seq) => seq <= soundSeq).length;
    return {
      ok: mismatch === null && (!options.full || recomputed === decisions),
      events: last.seq,
      decisions,
      recomputed,
      head: last.hash,
      state: stateOf(journal),
      mismatch,
      notRecomputed: whatWasLeft(journal, soundSeq, countDecisions(journal, soundSeq) - recomputed),
    };
  });
}
