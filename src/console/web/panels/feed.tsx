import { useMemo, useRef, useState } from 'preact/hooks';
import { clock } from '../../../audit/words.ts';
import type { FeedEntry } from '../../protocol.ts';
import type { Send } from '../use-commands.ts';
import { useKeys } from '../use-keys.ts';

const MOST_ROWS = 150;
const MARKS: Record<FeedEntry['kind'], string> = { decision: '·', command: '◆', failure: '▲', info: '·' };

function NoteForm({ send }: { send: Send }) {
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
        onKeyDown={(event) => event.key === 'Escape' && event.currentTarget.blur()}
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
  const [withDecisions, setWithDecisions] = useState(true);
  const count = feed.findLastIndex(({ seq }) => seq <= untilSeq) + 1;

  const rows = useMemo(() => {
    const shown = feed.slice(0, count).filter(({ kind }) => withDecisions || kind !== 'decision');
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
              class="link"
              aria-label={`Explain decision ${decision}`}
              onClick={() => onExplain(decision)}
            >
              why
            </button>
          )}
        </li>
      ));
  }, [feed, count, withDecisions]);

  return (
    <section class="panel feed" aria-label="Events">
      <div class="row">
        <h2>Events</h2>
        <label class="faint">
          <input type="checkbox" checked={withDecisions} onChange={() => setWithDecisions(!withDecisions)} /> with
          decisions
        </label>
      </div>
      <ol class="scrolls">{rows}</ol>
      {send && <NoteForm send={send} />}
    </section>
  );
}
