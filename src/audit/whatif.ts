import type { EntropySpec } from '../entropy/entropy.ts';
import { withJournal } from '../journal/reader.ts';
import { findDecision } from './explain.ts';
import { countDecisions, describeRelease, otherReleases } from './refold.ts';
import { inThreads, usefulThreads } from './threads.ts';
import type { Reranked } from './whatif-share.ts';
import { counted } from './words.ts';

export interface WhatIf {
  entropy: EntropySpec;
  decisions: number;
  changed: number;
  /** How to read the result. */
  note: string;
  results: Reranked[];
}

export interface WhatIfOptions {
  /** Only the decision with this number. */
  decision?: number;
  threads?: number;
  signal?: AbortSignal;
  onProgress?(done: number, total: number): void;
}

const PROGRESS_MS = 250;
const ON_THE_RECORD =
  'Each decision is judged on the map and from the pose that were recorded, not on a new trajectory: ' +
  'after the first change, a real mission would have gone another way.';

/** Ranks a journal's decisions again under another entropy. The work is done in other threads. */
export function whatIf(path: string, entropy: EntropySpec, options: WhatIfOptions = {}): Promise<WhatIf> {
  return withJournal(path, async (journal) => {
    const { decision: only, signal } = options;
    const { strategy } = journal.started.settings;
    const untilSeq = only === undefined ? journal.end.seq : findDecision(journal, only).seq;
    const count = only === undefined ? (options.threads ?? usefulThreads(journal, untilSeq)) : 1;
    const total = only === undefined ? countDecisions(journal, untilSeq) : 1;
    const done = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    const timer = setInterval(() => options.onProgress?.(Atomics.load(done, 0), total), PROGRESS_MS);
    const shares = await inThreads('rankAgain', { path, untilSeq, count, entropy, only, done }, signal).finally(() =>
      clearInterval(timer),
    );
    const results = shares.flat().sort((a, b) => a.n - b.n);

    const notes = [ON_THE_RECORD];
    if (strategy === 'nearest' || strategy === 'explore-lite')
      notes.push(`The ${strategy} strategy does not rank by entropy.`);
    const first = otherReleases(journal, untilSeq).find(({ versions }) => versions.planner === 1);
    if (first)
      notes.push(`The journal was recorded with ${describeRelease(first)}, so a change may be due to the planner.`);
    const missed = total - results.length;
    if (missed > 0) notes.push(`${counted(missed, 'decision')} could not be made again; "sortie verify" tells why.`);
    const changed = results.filter((result) => result.changed).length;
    return { entropy, decisions: results.length, changed, note: notes.join(' '), results };
  });
}
