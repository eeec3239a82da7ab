import { useEffect, useState } from 'preact/hooks';
import { Refusal, requestJson } from './api.ts';

const RETRY_MS = 500;
const ANSWER_WITHIN_MS = 3000;
/** The first answer holds the whole history, and may come over a thin link. */
const FIRST_ANSWER_WITHIN_MS = 60_000;

export type Connection = { state: 'up' } | { state: 'locked' } | { state: 'lost'; since: Date };

export const joined = <Item>(known: Item[], added: Item[]) => (added.length > 0 ? known.concat(added) : known);

export function requestUpdate<Answer>(path: string, isFirst: boolean): Promise<Answer> {
  return requestJson(path, { signal: AbortSignal.timeout(isFirst ? FIRST_ANSWER_WITHIN_MS : ANSWER_WITHIN_MS) });
}

function afterFailure(before: Connection, error: unknown): Connection {
  if (error instanceof Refusal && error.status === 401) return { state: 'locked' };
  return before.state === 'lost' ? before : { state: 'lost', since: new Date() };
}

/**
 * Follows the server by asking for what is new, one request at a time. A slow page therefore asks less often, a lost
 * one catches up with its next answer, and open tabs hold none of the browser's few connections that Stop needs.
 * `update` gives null when what is known no longer holds, and all must be asked for again.
 */
export function usePolled<Known>(
  update: (known: Known | null) => Promise<Known | null>,
  pauseMsAfter: (known: Known) => number,
): [Known | null, Connection] {
  const [shown, setShown] = useState<Known | null>(null);
  const [connection, setConnection] = useState<Connection>({ state: 'up' });

  useEffect(() => {
    let known: Known | null = null;
    let timer = 0;

    async function poll() {
      let pauseMs = RETRY_MS;
      try {
        known = await update(known);
        setShown(known);
        if (known) pauseMs = pauseMsAfter(known);
        setConnection((before) => (before.state === 'up' ? before : { state: 'up' }));
      } catch (error) {
        setConnection((before) => afterFailure(before, error));
      }
      timer = window.setTimeout(poll, pauseMs);
    }

    void poll();
    return () => clearTimeout(timer);
  }, []);

  return [shown, connection];
}
