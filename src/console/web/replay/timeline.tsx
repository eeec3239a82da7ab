import { useMemo } from 'preact/hooks';
import { clock } from '../../../audit/words.ts';
import type { FeedEntry } from '../../protocol.ts';
import { useKeys } from '../use-keys.ts';
import type { Playhead } from './use-playhead.ts';

/** Marks closer than this share of the timeline would cover each other, so only the first is drawn. */
const MARK_SPACING = 1 / 500;

interface Props {
  playhead: Playhead;
  feed: FeedEntry[];
  /** The decisions that the what-if changes. */
  changed: Set<number>;
}

function Marks({ feed, changed, endS, seek }: Omit<Props, 'playhead'> & Pick<Playhead, 'endS' | 'seek'>) {
  const marks = useMemo(() => {
    const lastAt = new Map<string, number>();
    return feed.map(({ seq, timeS, kind, text, decision }) => {
      const look = decision !== undefined && changed.has(decision) ? 'changed' : kind;
      const share = endS > 0 ? timeS / endS : 0;
      if (kind === 'info' || kind === 'arrival' || share - (lastAt.get(look) ?? -1) < MARK_SPACING) return null;
      lastAt.set(look, share);
      return (
        <button
          type="button"
          key={seq}
          class={`mark ${look}`}
          tabIndex={-1}
          style={{ left: `${100 * share}%` }}
          title={`${clock(timeS)} ${text}`}
          onClick={() => seek({ seq })}
        />
      );
    });
  }, [feed, changed, endS, seek]);
  return <div class="marks">{marks}</div>;
}

export function Timeline({ playhead, feed, changed }: Props) {
  const { seq, timeS, endS, playing, speed, setSpeed, seek, togglePlaying } = playhead;
  const before = feed.findLast((entry) => entry.kind === 'decision' && entry.seq < seq);
  const after = feed.find((entry) => entry.kind === 'decision' && entry.seq > seq);
  const back = () => before && seek({ seq: before.seq });
  const forward = () => after && seek({ seq: after.seq });
  useKeys({
    ' ': togglePlaying,
    ArrowLeft: back,
    ArrowRight: forward,
    Home: () => seek({ seq: 1 }),
    End: () => seek('end'),
  });

  return (
    <section class="timeline" aria-label="Timeline">
      <div class="track">
        <Marks {...{ feed, changed, endS, seek }} />
        <input
          type="range"
          aria-label="Mission time"
          aria-valuetext={clock(timeS)}
          min={0}
          max={endS}
          step="any"
          value={timeS}
          onPointerUp={(event) => event.currentTarget.blur()}
          onInput={({ currentTarget: { valueAsNumber } }) =>
            seek(valueAsNumber >= endS ? 'end' : { timeS: valueAsNumber })
          }
        />
      </div>
      <div class="row">
        <div class="button-group">
          <button type="button" aria-label="Previous decision" title="Key: ←" disabled={!before} onClick={back}>
            ◂ Decision
          </button>
          <button type="button" class="primary play" title="Key: Space" onClick={togglePlaying}>
            {playing ? 'Pause' : 'Play'}
          </button>
          <button type="button" aria-label="Next decision" title="Key: →" disabled={!after} onClick={forward}>
            Decision ▸
          </button>
        </div>
        <label class="parameter">
          Speed ×
          <input
            type="number"
            min={0}
            step="any"
            defaultValue={speed}
            onInput={({ currentTarget: { valueAsNumber } }) => valueAsNumber > 0 && setSpeed(valueAsNumber)}
          />
        </label>
        <output class="clock grows" aria-label="Moment" aria-live="off">
          {clock(timeS)} <span class="faint">of {clock(endS)}</span>
        </output>
        <span class="key">
          <i class="mark decision" /> Decision
        </span>
        {changed.size > 0 && (
          <span class="key">
            <i class="mark changed" /> Would change
          </span>
        )}
        <span class="key">
          <i class="mark command" /> Command
        </span>
        {feed.some(({ kind }) => kind === 'artifact') && (
          <span class="key">
            <i class="mark artifact" /> Artifact
          </span>
        )}
        <span class="key">
          <i class="mark failure" /> Failure
        </span>
      </div>
    </section>
  );
}
