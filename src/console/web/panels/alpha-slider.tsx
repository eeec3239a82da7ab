import { RISKY_ALPHA } from '../../../settings/risky-alpha.ts';
import { useKeys } from '../use-keys.ts';

const LOWEST = 0.1;
const HIGHEST = 20;
const TICKS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20];
/** Where the keys stop. Dragging reaches the values between. */
const STOPS = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 1, 1.5, 2, 2.5, 3, 4, 5, 7, 10, 15, 20];
const RISKY = { from: RISKY_ALPHA, to: HIGHEST, tone: 'warning', text: 'ends early', hint: 'Much may stay unmapped' };
/** As "Choosing α" in docs/method.md has it. */
const ADVICE = {
  searching: {
    ends: ['Searches each room', 'Maps and moves on'],
    bands: [
      {
        from: 0.2,
        to: 0.5,
        tone: 'good',
        text: 'search',
        hint: 'Sweeps each room before it leaves, and takes about twice as long',
      },
      { from: 1.7, to: 2.3, tone: 'good', text: 'map first', hint: 'Maps, and then searches the large gaps' },
      { from: 3, to: 5, tone: 'good', text: 'map', hint: 'Maps and moves on, and leaves about a quarter unsearched' },
      RISKY,
    ],
  },
  mapping: { ends: ['Looks again', 'Pushes on'], bands: [RISKY] },
};

const position = (alpha: number) => Math.min(1, Math.max(0, Math.log(alpha / LOWEST) / Math.log(HIGHEST / LOWEST)));
const percent = (share: number) => `${100 * share}%`;

/** α on a log scale. `inForce` is marked, so that a draft can be compared with it. */
export function AlphaSlider({
  alpha,
  inForce,
  searches,
  onChange,
}: {
  alpha: number;
  inForce: number | null;
  searches: boolean;
  onChange(alpha: number): void;
}) {
  const { ends, bands } = searches ? ADVICE.searching : ADVICE.mapping;
  const lower = () => onChange(STOPS.findLast((stop) => stop < alpha) ?? alpha);
  const raise = () => onChange(STOPS.find((stop) => stop > alpha) ?? alpha);
  useKeys({ '[': lower, ']': raise });

  function onKeyDown(event: KeyboardEvent) {
    const step = { ArrowLeft: lower, ArrowDown: lower, ArrowRight: raise, ArrowUp: raise }[event.key];
    if (!step) return;
    event.preventDefault();
    step();
  }

  return (
    <div class="alpha-slider">
      <div class="ends">
        <span>◂ {ends[0]}</span>
        <span>{ends[1]} ▸</span>
      </div>
      <div class="scale">
        {bands.map(({ from, to, tone, text, hint }) => (
          <span
            key={text}
            class={`band ${tone}`}
            title={hint}
            style={{ left: percent(position(from)), width: percent(position(to) - position(from)) }}
          >
            <b>{text}</b>
          </span>
        ))}
        {!searches && <span class="aside-note">No camera: α changes goals, and totals little</span>}
        {TICKS.map((tick) => (
          <span key={tick} class="tick" style={{ left: percent(position(tick)) }}>
            {tick}
          </span>
        ))}
        {inForce !== null && <span class="in-force" style={{ left: percent(position(inForce)) }} />}
        <input
          type="range"
          aria-label="α slider"
          aria-valuetext={String(alpha)}
          min={0}
          max={1}
          step="any"
          value={position(alpha)}
          onKeyDown={onKeyDown}
          onInput={(event) =>
            onChange(Number((LOWEST * (HIGHEST / LOWEST) ** event.currentTarget.valueAsNumber).toPrecision(2)))
          }
        />
      </div>
    </div>
  );
}
