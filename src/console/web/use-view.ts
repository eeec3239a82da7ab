import { useEffect, useState } from 'preact/hooks';
import type { ExplainedMoment, HistoryPart, View } from '../protocol.ts';
import { Refusal, requestJson } from './api.ts';

const POLL_MS = { live: 100, replay: 1000 };
export const RETRY_MS = 500;
export const ANSWER_WITHIN_MS = 3000;
/** The first answer holds the whole history, and may come over a thin link. */
export const FIRST_ANSWER_WITHIN_MS = 60_000;

export interface WholeView extends View {
  latest: ExplainedMoment;
}

export type Connection = { state: 'up' } | { state: 'locked' } | { state: 'lost'; since: Date };

export const joined = <Item>(known: Item[], added: Item[]) => (added.length > 0 ? known.concat(added) : known);

export function afterFailure(before: Connection, error: unknown): Connection {
  if (error instanceof Refusal && error.status === 401) return { state: 'locked' };
  return before.state === 'lost' ? before : { state: 'lost', since: new Date() };
}

function merged(known: WholeView | null, { latest, history, ...rest }: View): WholeView {
  const whole: HistoryPart = known
    ? {
        lastSeq: history.lastSeq,
        trail: joined(known.history.trail, history.trail),
        samples: joined(known.history.samples, history.samples),
        feed: joined(known.history.feed, history.feed),
      }
    : history;
  return { ...rest, history: whole, latest: { decision: known?.latest.decision ?? null, ...latest } };
}

/**
 * Follows the mission by asking for what is new, one request at a time. A slow page therefore asks less often, a lost
 * one catches up with its next answer, and open tabs hold none of the browser's few connections that Stop needs.
 */
export function useView(): { view: WholeView | null; connection: Connection } {
  const [view, setView] = useState<WholeView | null>(null);
  const [connection, setConnection] = useState<Connection>({ state: 'up' });

  useEffect(() => {
    let known: WholeView | null = null;
    let timer = 0;

    async function poll() {
      let pauseMs = RETRY_MS;
      try {
        const signal = AbortSignal.timeout(known ? ANSWER_WITHIN_MS : FIRST_ANSWER_WITHIN_MS);
        const next = await requestJson<View>(`view?after=${known?.history.lastSeq ?? 0}`, { signal });
        if (known && !continues(known, next)) {
          known = null;
          setView(null);
        } else {
          if (!known || isNews(known, next)) known = merged(known, next);
          setView(known);
          pauseMs = POLL_MS[next.mode];
        }
        setConnection((before) => (before.state === 'up' ? before : { state: 'up' }));
      } catch (error) {
        setConnection((before) => afterFailure(before, error));
      }
      timer = window.setTimeout(poll, pauseMs);
    }

    void poll();
    return () => clearTimeout(timer);
  }, []);

  return { view, connection };
}

/** False when another mission, or another kind of console, now answers at this address. */
function continues(known: View, next: View): boolean {
  return (
    next.mission.missionId === known.mission.missionId &&
    next.mode === known.mode &&
    next.history.lastSeq >= known.history.lastSeq
  );
}

function isNews(known: View, next: View): boolean {
  return (
    next.history.lastSeq !== known.history.lastSeq ||
    next.canCommand !== known.canCommand ||
    JSON.stringify(next.latest.status) !== JSON.stringify(known.latest.status)
  );
}
