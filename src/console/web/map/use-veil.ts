import { useEffect, useRef, useState } from 'preact/hooks';
import { type Picture, type Shown, useLayer, type Wanted } from './use-map-picture.ts';

/** The search layer takes far longer than the map. After a jump this long, it is left out until it has caught up. */
const JUMP_EVENTS = 300;
/** While a replay's slider is dragged, working the layer out for each place would only slow the maps. */
const REST_MS = 250;

const isNear = (seq: number, other: number) => Math.abs(seq - other) < JUMP_EVENTS;

function useHasRested(mapSeq: number): boolean {
  const last = useRef({ seq: 0, jumps: 0 });
  const jumps = last.current.jumps + Number(!isNear(mapSeq, last.current.seq));
  last.current = { seq: mapSeq, jumps };
  const [restedAfter, setRestedAfter] = useState(0);
  useEffect(() => {
    const timer = setTimeout(() => setRestedAfter(jumps), REST_MS);
    return () => clearTimeout(timer);
  }, [jumps]);
  return restedAfter === jumps;
}

/** The unsearched floor to lay over the map shown, if it is `wanted`. A replay asks for it only once that map has come. */
export function useVeil(wanted: Wanted, shown: Shown | undefined, live: boolean): Picture | undefined {
  const mapSeq = shown?.seq ?? 0;
  const hasRested = useHasRested(mapSeq);
  const inReplay = wanted.at && shown && hasRested ? shown.at : null;
  const veil = useLayer('unsearched', { ...wanted, at: live ? wanted.at : inReplay }).value;
  return veil && (live || isNear(veil.seq, mapSeq)) ? veil : undefined;
}
