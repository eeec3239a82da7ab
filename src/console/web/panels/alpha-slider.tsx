import { RISKY_ALPHA } from '../../../settings/risky-alpha.ts';
import { useKeys } from '../use-keys.ts';

const LOWEST = 0.1;
const HIGHEST = 20;
const TICKS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20];
/** Where the keys stop. Dragging reaches the values between. */
const STOPS = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 1, 1.5, 2, 2.5, 3, 4, 5, 7, 10, 15, 20];
const BANDS = [
  { from: 0.5, to: 0.8, tone: 'good', text: 'advised', hint: 'The paper advises 0.5 to 0.8' },
  { from: 2, to: 3, tone: 'good', text: 'if noisy', hint: 'The paper advises 2 to 3 under heavy noise' },
  { from: RISKY_ALPHA, to: HIGHEST, tone: 'warning', text: 'ends early', hint: 'Much may stay unmapped' },
];

const position = (alpha: number) => Math.min(1, Math.max(0, Math.log(alpha / LOWEST) / Math.log(HIGHEST / LOWEST)));
const percent = (share: number) => `${100 * share}%`;

/** α on a log scale. `inForce` is marked, so that a draft can be compared with it. */
export function AlphaSlider({
  alpha,
  inForce,
  onChange,
}: {
  alpha: number;
  inForce: number | null;
  onChange(alpha: number): void;
}) {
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
        <span>◂ Thorough: looks again</span>
        <span>Bold: pushes on ▸</span>
      </div>
      <div class="scale">
        {BANDS.map(({ from, to, tone, text, hint }) => (
          <span
            key={text}
            class={`band ${tone}`}
            title={hint}
            style={{ left: percent(position(from)), width: percent(position(to) - position(from)) }}
          >
            <b>{text}</b>
          </span>
        ))}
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
