import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { type ChainEnd, findChainBreak } from '../journal/chain.ts';
import { JournalDamaged } from '../journal/errors.ts';
import type { JournalReader } from '../journal/reader.ts';
import type { MapMemory } from '../mission/map-memory.ts';
import { type Folded, fromSnapshot } from './snapshots.ts';

// A resume comes in two parts, since the robot may be driving. What it takes to cancel a goal is read at once. The maps,
// and the older part of the chain, are read while the cancel is on its way.

/** So much of the chain is checked before anything is written: all of it, for a mission of half an hour. */
const CHECKED_FIRST_EVENTS = 15_000;
const EVENTS_PER_SLICE = 25;
const ROWS_PER_SLICE = 250;

export function trustedSeq(end: ChainEnd): number {
  return Math.max(0, end.seq - CHECKED_FIRST_EVENTS);
}

/** The mission's state and figures, without its maps. */
export function restoreFacts(journal: JournalReader, end: ChainEnd): Folded {
  const { fold, figures, seq } = fromSnapshot(journal, end.seq, { maps: false });
  for (const event of journal.events({ afterSeq: seq, untilSeq: end.seq, winnersOnly: true })) {
    fold.apply(event);
    figures.add(event);
  }
  fold.lastDecision = journal.last('decision', end.seq);
  return { fold, figures };
}

/** The mission's maps, in slices that leave the event loop free. Null once `signal` says that nobody waits for them. */
export async function restoreMemory(
  journal: JournalReader,
  end: ChainEnd,
  signal: AbortSignal,
): Promise<MapMemory | null> {
  const isWanted = async () => {
    await yieldToEventLoop();
    return !signal.aborted;
  };
  for (let afterSeq = 0; afterSeq < trustedSeq(end); afterSeq += ROWS_PER_SLICE) {
    if (!(await isWanted())) return null;
    const untilSeq = Math.min(trustedSeq(end), afterSeq + ROWS_PER_SLICE);
    const rows = journal.rows({ afterSeq, untilSeq });
    const mismatch = findChainBreak(rows, { ...journal.chainAt(untilSeq), seq: untilSeq }, journal.chainAt(afterSeq));
    if (mismatch) throw new JournalDamaged(journal.path, mismatch);
  }
  if (!(await isWanted())) return null;
  const { fold, seq } = fromSnapshot(journal, end.seq);
  for (const { event, map } of journal.replay({ afterSeq: seq, untilSeq: end.seq, winnersOnly: true })) {
    fold.apply(event, map);
    if (event.seq % EVENTS_PER_SLICE === 0 && !(await isWanted())) return null;
  }
  return fold.memory;
}
