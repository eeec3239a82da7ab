import { useMemo, useRef, useState } from 'preact/hooks';
import { clock } from '../../../audit/words.ts';
import type { FeedEntry } from '../../protocol.ts';
import type { Send } from '../use-commands.ts';
import { useKeys } from '../use-keys.ts';

const MOST_ROWS = 150;
/** Decisions and arrivals come every few seconds, and would push all else out of sight. */
const RECENT_ROUTINE_ROWS = 3;
export const MARKS: Record<FeedEntry['kind'], string> = {
  decision: '·',
  arrival: '·',
  command: '◆',
  artifact: '★',
  failure: '▲',
  info: '·',
};

export function NoteForm({ send }: { send: Send }) {
  const [text, setText] = useState('');
  const field = useRef<HTMLInputElement>(null);
  useKeys({ n: () => field.current?.focus() });

  async function submit(event: Event) {
    event.preventDefault();
    if (!text.trim() || !(await send({ name: 'note', text: text.trim() }, 'Note'))) return;
    setText('');
    // The shortcuts are silent while a field has the focus.
    field.current?.blur();
  }

  return (
    <form class="row" onSubmit={submit}>
      <input
        ref={field}
        class="grows"
        aria-label="Note"
        placeholder="A note for the journal"
        maxLength={2000}
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      <button type="submit">Add note</button>
    </form>
  );
}

interface Props {
  feed: FeedEntry[];
  untilSeq: number;
  send: Send | null;
  onSeek?(seq: number): void;
  onExplain(decision: number): void;
}

export function Feed({ feed, untilSeq, send, onSeek, onExplain }: Props) {
  const [showsAll, setShowsAll] = useState(false);
  const count = feed.findLastIndex(({ seq }) => seq <= untilSeq) + 1;

  const rows = useMemo(() => {
    const isRoutine = ({ kind }: FeedEntry) => kind === 'decision' || kind === 'arrival';
    const past = feed.slice(0, count);
    const recent = past.filter(isRoutine).slice(-RECENT_ROUTINE_ROWS);
    const shown = past.filter((entry) => showsAll || !isRoutine(entry) || recent.includes(entry));
    return shown
      .slice(-MOST_ROWS)
      .reverse()
      .map(({ seq, timeS, kind, text, decision }) => (
        <li key={seq} class={kind}>
          {onSeek ? (
            <button type="button" class="link time" onClick={() => onSeek(seq)}>
              {clock(timeS)}
            </button>
          ) : (
            <span class="time">{clock(timeS)}</span>
          )}
          <i>{MARKS[kind]}</i>
          <span class="grows">{text}</span>
          {decision !== undefined && (
            <button
              type="button"
              class="link explain"
              aria-label={`Explain decision ${decision}`}
              onClick={() => onExplain(decision)}
            >
              why
            </button>
          )}
        </li>
      ));
  }, [feed, count, showsAll]);

  return (
    <section class="panel feed" aria-label="Events">
      <div class="row">
        <h2>Events</h2>
        <label class="faint">
          <input type="checkbox" checked={showsAll} onChange={() => setShowsAll(!showsAll)} /> every decision
        </label>
      </div>
      <ol class="scrolls">{rows}</ol>
      {send && <NoteForm send={send} />}
    </section>
  );
}
