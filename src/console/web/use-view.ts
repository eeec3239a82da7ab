import type { ExplainedMoment, HistoryPart, View } from '../protocol.ts';
import { type Connection, joined, requestUpdate, usePolled } from './use-polled.ts';

const POLL_MS = { live: 100, replay: 1000 };

export interface WholeView extends View {
  latest: ExplainedMoment;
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

async function updated(known: WholeView | null): Promise<WholeView | null> {
  const next = await requestUpdate<View>(`view?after=${known?.history.lastSeq ?? 0}`, !known);
  if (known && !continues(known, next)) return null;
  return !known || isNews(known, next) ? merged(known, next) : known;
}

export function useView(): { view: WholeView | null; connection: Connection } {
  const [view, connection] = usePolled(updated, ({ mode }) => POLL_MS[mode]);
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
