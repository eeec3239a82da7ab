import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../input/errors.ts';

const RETRY_MS = 1500;

export interface Loaded<Value> {
  /** The key that `value` or `error` belongs to. It trails the wanted key while a load is under way. */
  key: string | null;
  value?: Value;
  error?: string;
}

/**
 * Loads what `key` names, one load at a time, skipping the keys that passed meanwhile: a dragged slider or a fast
 * replay never builds a queue. A failed load is tried again while its key is still wanted. A null key loads nothing.
 */
export function useLatest<Value>(key: string | null, load: () => Promise<Value>): Loaded<Value> {
  const [loaded, setLoaded] = useState<Loaded<Value>>({ key: null });
  const busy = useRef(false);

  // Not useEffect, which would wait for the next frame.
  useLayoutEffect(() => {
    if (busy.current || key === null) return;
    const start = () => {
      busy.current = true;
      void load()
        .then(
          (value): Loaded<Value> => ({ key, value }),
          (error): Loaded<Value> => ({ key, value: loaded.value, error: messageOf(error) }),
        )
        .then((result) => {
          busy.current = false;
          setLoaded(result);
        });
    };
    if (key !== loaded.key) return start();
    if (loaded.error === undefined) return;
    const timer = setTimeout(start, RETRY_MS);
    return () => clearTimeout(timer);
  }, [key, loaded]);

  return loaded;
}
