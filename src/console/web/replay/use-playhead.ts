import { useEffect, useState } from 'preact/hooks';
import type { ExplainedMoment, Moment } from '../../protocol.ts';
import { fromAddress, setInAddress } from '../address.ts';
import { requestJson } from '../api.ts';
import { useLatest } from '../use-latest.ts';
import { usePlayback } from './use-playback.ts';

/** Browsers limit how often the address may change. */
export const ADDRESS_DELAY_MS = 300;

/** `end` keeps up with a mission that is still running. */
type Position = { seq: number } | { timeS: number } | 'end';

function linkedPosition(): Position {
  const [seq, timeS] = ['seq', 't'].map((key) => Number.parseFloat(fromAddress(key) ?? ''));
  if (Number.isSafeInteger(seq) && seq >= 1) return { seq };
  return timeS >= 0 && Number.isFinite(timeS) ? { timeS } : 'end';
}

/** Where the replay stands, the moment found there, and the means to move it. */
export function usePlayhead(latest: Moment) {
  const [position, setPosition] = useState(linkedPosition);

  const wanted = position === 'end' ? { seq: latest.seq } : position;
  const query = 'seq' in wanted ? `seq=${wanted.seq}` : `timeS=${wanted.timeS}`;
  const loaded = useLatest(query, () => requestJson<ExplainedMoment>(`moment?${query}`));
  const moment = loaded.value;
  const endS = latest.status.timeS;
  const timeS = Math.min(endS, 'timeS' in wanted ? wanted.timeS : (moment?.status.timeS ?? 0));

  const playback = usePlayback<Position>(timeS, endS, setPosition);
  const { seek } = playback;

  const linkedSeq = position === 'end' ? null : moment?.seq;
  useEffect(() => {
    if (linkedSeq === undefined) return;
    const timer = setTimeout(() => {
      setInAddress('t', null);
      setInAddress('seq', linkedSeq === null ? null : String(linkedSeq));
    }, ADDRESS_DELAY_MS);
    return () => clearTimeout(timer);
  }, [linkedSeq]);
  useEffect(() => {
    const follow = () => seek(linkedPosition());
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, [seek]);

  // Stepping counts from where the user asked to be, so that quick presses add up.
  const seq = 'seq' in wanted ? wanted.seq : (moment?.seq ?? 0);
  return { moment, query, error: loaded.error, seq, ...playback };
}

export type Playhead = ReturnType<typeof usePlayhead>;
