import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { describeEntropy, type EntropySpec } from '../../../entropy/entropy.ts';
import { RISKY_ALPHA, RISKY_ALPHA_WARNING } from '../../../settings/risky-alpha.ts';
import type { MissionFacts, Moment } from '../../protocol.ts';
import { whyAlphaIsIdle } from '../../wording.ts';
import { AlphaSlider } from './alpha-slider.tsx';

/** Each family starts where it equals Shannon's entropy. */
const FAMILIES: [string, EntropySpec][] = [
  ['Behavioral', { family: 'behavioral', alpha: 1 }],
  ['Shannon', { family: 'shannon' }],
  ['Rényi', { family: 'renyi', gamma: 1 }],
];

/** Keeps what is being typed, such as "0.", and passes on each positive number. */
function ParameterField({ name, value, onChange }: { name: string; value: number; onChange(value: number): void }) {
  const [typed, setTyped] = useState<string | null>(null);
  const isValid = (text: string) => Number.isFinite(Number(text)) && Number(text) > 0;
  return (
    <label class="parameter">
      {name}
      <input
        inputMode="decimal"
        aria-invalid={typed !== null && !isValid(typed)}
        value={typed ?? value}
        onBlur={() => setTyped(null)}
        onKeyDown={(event) => event.key === 'Enter' && event.currentTarget.blur()}
        onInput={({ currentTarget: { value: text } }) => {
          setTyped(text);
          if (isValid(text)) onChange(Number(text));
        }}
      />
    </label>
  );
}

function mapKindText({ confidence }: MissionFacts, { mapKind }: Moment): string {
  if (mapKind === null) return 'No map yet';
  if (mapKind === 'graded') return 'Graded map';
  return confidence === 'auto' ? 'Three-valued map, graded by the confidence layer' : 'Three-valued map';
}

interface Props {
  mission: MissionFacts;
  moment: Moment;
  /** The setting being tried, if it differs from the one in force. */
  draft: EntropySpec | null;
  onDraft(entropy: EntropySpec): void;
  /** What to do with the draft. */
  children: ComponentChildren;
}

export function EntropyPanel({ mission, moment, draft, onDraft, children }: Props) {
  const inForce = moment.status.entropy;
  const shown = draft ?? inForce;
  const alphaOf = (entropy: EntropySpec) => (entropy.family === 'behavioral' ? entropy.alpha : null);
  const setAlpha = (alpha: number) => onDraft({ family: 'behavioral', alpha });
  const idle = whyAlphaIsIdle(mission, moment.mapKind);
  const risky = (alphaOf(shown) ?? 0) >= RISKY_ALPHA;

  function setFamily(index: number) {
    const [, neutral] = FAMILIES[index];
    onDraft(neutral.family === inForce.family ? inForce : neutral);
  }

  return (
    <section class={`panel entropy ${draft ? 'drafting' : ''}`} aria-label="Entropy">
      <div class="row">
        <h2>
          <output aria-label="Entropy in force">{describeEntropy(inForce)}</output>
        </h2>
        <select
          aria-label="Entropy family"
          value={shown.family}
          onChange={(event) => setFamily(event.currentTarget.selectedIndex)}
        >
          {FAMILIES.map(([label, { family }]) => (
            <option key={family} value={family}>
              {label}
            </option>
          ))}
        </select>
        {shown.family === 'behavioral' && <ParameterField name="α" value={shown.alpha} onChange={setAlpha} />}
        {shown.family === 'renyi' && (
          <ParameterField name="γ" value={shown.gamma} onChange={(gamma) => onDraft({ family: 'renyi', gamma })} />
        )}
      </div>
      <p class="faint">{mapKindText(mission, moment)}</p>
      <div class={shown.family === 'behavioral' ? '' : 'dimmed'}>
        <AlphaSlider
          alpha={alphaOf(shown) ?? 1}
          inForce={alphaOf(inForce)}
          searches={mission.searches}
          onChange={setAlpha}
        />
      </div>
      <div class="row">{children}</div>
      {idle && <p class="caution">⚠ {idle}</p>}
      {risky && !idle && <p class="caution">⚠ {RISKY_ALPHA_WARNING}</p>}
    </section>
  );
}
