import { InputError } from '../input/errors.ts';
import { findChainBreak, type Mismatch } from '../journal/chain.ts';
import { type JournalReader, withJournal } from '../journal/reader.ts';
import { countDecisions, findOtherPlanner } from './refold.ts';
import { inThreads, usefulThreads } from './threads.ts';
import { checkMission } from './verify/mission.ts';
import { checkDatabase, checkMaps, checkStrayRows, checkTables } from './verify/storage.ts';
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

/** Checks the chain, the maps and the reading tables, refolds the statechart and recomputes each decision. */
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
      checkDatabase(journal),
    ]);
    const otherPlanner = findOtherPlanner(journal, seqBefore(stored));
    const untilSeq = otherPlanner ? otherPlanner.seq - 1 : seqBefore(stored);

    const count = options.threads ?? usefulThreads(journal, untilSeq);
    const task = { path, untilSeq, count, whole: untilSeq === last.seq };
    const refolded = count > 1 ? await inThreads('checkMission', task) : [await checkMission({ ...task, index: 0 })];
    const wrongHead = options.head === undefined ? null : checkHead(journal, last.hash, options.head);
    const unreadMap = otherPlanner && checkMaps(journal, seqBefore(stored));
    const mismatch = earliest([stored, unreadMap, ...refolded, wrongHead]);

    const decisions = countDecisions(journal, last.seq);
    const skipped = decisions - countDecisions(journal, untilSeq);
    return {
      ok: mismatch === null,
      events: last.seq,
      decisions,
      recomputed: countDecisions(journal, Math.min(untilSeq, seqBefore(mismatch))),
      head: last.hash,
      state: stateOf(journal),
      mismatch,
      notRecomputed:
        otherPlanner &&
        `From event ${otherPlanner.seq} on, the journal was ${otherPlanner.text}. ` +
          `There the statechart was not refolded, and ${counted(skipped, 'decision')} could not be recomputed.`,
    };
  });
}
