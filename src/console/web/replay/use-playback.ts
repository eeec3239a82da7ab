import { useCallback, useEffect, useRef, useState } from 'preact/hooks';

const FRAME_MS = 50;
const DEFAULT_SPEED = 10;

/** `end` keeps up with a mission that is still running. */
export type Timed = { timeS: number } | 'end';

/** Plays a replay that stands at `timeS`. `moveTo` must be the same function at every call. */
export function usePlayback<Position = Timed>(
  timeS: number,
  endS: number,
  moveTo: (position: Position | Timed) => void,
) {
  const [playing, setPlaying] = useState(false);
  const [speed, setSpeed] = useState(DEFAULT_SPEED);

  const seek = useCallback(
    (next: Position | Timed) => {
      setPlaying(false);
      moveTo(next);
    },
    [moveTo],
  );

  const now = useRef({ timeS, endS });
  now.current = { timeS, endS };
  useEffect(() => {
    if (!playing) return;
    const start = { atMs: performance.now(), timeS: now.current.timeS };
    const timer = setInterval(() => {
      const nextS = start.timeS + (speed * (performance.now() - start.atMs)) / 1000;
      if (nextS >= now.current.endS) seek('end');
      else moveTo({ timeS: nextS });
    }, FRAME_MS);
    return () => clearInterval(timer);
  }, [playing, speed, seek, moveTo]);

  function togglePlaying() {
    if (!playing && timeS >= endS) moveTo({ timeS: 0 });
    setPlaying(!playing);
  }

  return { timeS, endS, playing, speed, setSpeed, seek, togglePlaying };
}

export type Playback = ReturnType<typeof usePlayback<Timed>>;
