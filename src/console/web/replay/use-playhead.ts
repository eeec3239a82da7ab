import { useCallback, useEffect, useRef, useState } from 'preact/hooks';
import type { ExplainedMoment, Moment } from '../../protocol.ts';
import { fromAddress, setInAddress } from '../address.ts';
import { requestJson } from '../api.ts';
import { useLatest } from '../use-latest.ts';

const FRAME_MS = 50;
const DEFAULT_SPEED = 10;
/** Browsers limit how often the address may change. */
const ADDRESS_DELAY_MS = 300;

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
  const [playing, setPlaying] = useState(false);
  const [speed, setSpeed] = useState(DEFAULT_SPEED);

  const wanted = position === 'end' ? { seq: latest.seq } : position;
  const query = 'seq' in wanted ? `seq=${wanted.seq}` : `timeS=${wanted.timeS}`;
  const loaded = useLatest(query, () => requestJson<ExplainedMoment>(`moment?${query}`));
  const moment = loaded.value;
  const endS = latest.status.timeS;
  const timeS = Math.min(endS, 'timeS' in wanted ? wanted.timeS : (moment?.status.timeS ?? 0));

  const seek = useCallback((next: Position) => {
    setPlaying(false);
    setPosition(next);
  }, []);

  const now = useRef({ timeS, endS });
  now.current = { timeS, endS };
  useEffect(() => {
    if (!playing) return;
    const start = { atMs: performance.now(), timeS: now.current.timeS };
    const timer = setInterval(() => {
      const nextS = start.timeS + (speed * (performance.now() - start.atMs)) / 1000;
      if (nextS >= now.current.endS) seek('end');
      else setPosition({ timeS: nextS });
    }, FRAME_MS);
    return () => clearInterval(timer);
  }, [playing, speed, seek]);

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

  function togglePlaying() {
    if (!playing && timeS >= endS) setPosition({ timeS: 0 });
    setPlaying(!playing);
  }

  // Stepping counts from where the user asked to be, so that quick presses add up.
  const seq = 'seq' in wanted ? wanted.seq : (moment?.seq ?? 0);
  return { moment, query, error: loaded.error, seq, timeS, endS, playing, speed, setSpeed, seek, togglePlaying };
}

export type Playhead = ReturnType<typeof usePlayhead>;
