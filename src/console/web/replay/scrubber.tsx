import { useMemo } from 'preact/hooks';
import { capitalised, clock } from '../../../audit/words.ts';
import { useKeys } from '../use-keys.ts';
import type { Playback } from './use-playback.ts';

/** Marks closer than this share of the timeline would cover each other, so only the first is drawn. */
const MARK_SPACING = 1 / 500;
const LOOKS = {
  decision: 'Decision',
  changed: 'Would change',
  command: 'Command',
  artifact: 'Artifact',
  failure: 'Failure',
};

export interface Mark {
  key: string | number;
  timeS: number;
  look: keyof typeof LOOKS;
  text: string;
  seek(): void;
}

function Marks({ marks, endS }: { marks: Mark[]; endS: number }) {
  const buttons = useMemo(() => {
    const lastAt = new Map<string, number>();
    return marks.map(({ key, timeS, look, text, seek }) => {
      const share = endS > 0 ? timeS / endS : 0;
      if (share - (lastAt.get(look) ?? -1) < MARK_SPACING) return null;
      lastAt.set(look, share);
      return (
        <button
          type="button"
          key={key}
          class={`mark ${look}`}
          tabIndex={-1}
          style={{ left: `${100 * share}%` }}
          title={`${clock(timeS)} ${text}`}
          onClick={seek}
        />
      );
    });
  }, [marks, endS]);
  return <div class="marks">{buttons}</div>;
}

interface Props {
  playback: Playback;
  marks: Mark[];
  /** What the arrows step by, and where they lead. */
  step: string;
  before: Mark | undefined;
  after: Mark | undefined;
  toStart(): void;
}

/** A replay's timeline with its buttons. */
export function Scrubber({ playback, marks, step, before, after, toStart }: Props) {
  const { timeS, endS, playing, speed, setSpeed, seek, togglePlaying } = playback;
  const keyed = useMemo(
    () => Object.entries(LOOKS).filter(([look]) => marks.some((mark) => mark.look === look)),
    [marks],
  );
  useKeys({
    ' ': togglePlaying,
    ArrowLeft: () => before?.seek(),
    ArrowRight: () => after?.seek(),
    Home: toStart,
    End: () => seek('end'),
  });

  return (
    <section class="timeline" aria-label="Timeline">
      <div class="track">
        <Marks marks={marks} endS={endS} />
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
          <button
            type="button"
            aria-label={`Previous ${step}`}
            title="Key: ←"
            disabled={!before}
            onClick={before?.seek}
          >
            ◂ {capitalised(step)}
          </button>
          <button type="button" class="primary play" title="Key: Space" onClick={togglePlaying}>
            {playing ? 'Pause' : 'Play'}
          </button>
          <button type="button" aria-label={`Next ${step}`} title="Key: →" disabled={!after} onClick={after?.seek}>
            {capitalised(step)} ▸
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
        {keyed.map(([look, label]) => (
          <span class="key" key={look}>
            <i class={`mark ${look}`} /> {label}
          </span>
        ))}
      </div>
    </section>
  );
}
