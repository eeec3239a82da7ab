import { useEffect, useState } from 'preact/hooks';
import { clock, counted, place } from '../../../audit/words.ts';
import type { Point } from '../../../grid/geometry.ts';
import type { Artifact } from '../../../mission/status.ts';
import type { Send } from '../use-commands.ts';

const ORDER: Artifact['verdict'][] = ['unreviewed', 'confirmed', 'rejected'];

/** One robot's artifact, or a team's. */
type Listed = Point & Pick<Artifact, 'label' | 'verdict'> & { id: number | string };

export function sightingsText({ foundAtS, sightings }: Artifact): string {
  return `${clock(foundAtS)} · ${sightings > 0 ? counted(sightings, 'sighting') : 'pinned'}`;
}

function Actions({ artifact: { id: artifact, label, verdict }, send }: { artifact: Listed; send: Send }) {
  const [typed, setTyped] = useState<string | null>(null);

  async function rename(event: Event) {
    event.preventDefault();
    const renamed = typed?.trim();
    if (!renamed || renamed === label || (await send({ name: 'rename', artifact, label: renamed }, 'Rename')))
      setTyped(null);
  }
  const action = (name: 'confirm' | 'reject' | 'look', text: string) => (
    <button
      type="button"
      onClick={() => send({ name, artifact }, `${text}, artifact ${artifact}`)}
      disabled={`${name}ed` === verdict}
    >
      {text}
    </button>
  );

  return typed === null ? (
    <div class="button-group">
      {action('confirm', 'Confirm')}
      {action('reject', 'Reject')}
      {action('look', 'Look closer')}
      <button type="button" onClick={() => setTyped(label)}>
        Rename
      </button>
    </div>
  ) : (
    <form class="row" onSubmit={rename}>
      <input
        class="grows"
        aria-label="New label"
        maxLength={80}
        value={typed}
        onInput={(event) => setTyped(event.currentTarget.value)}
      />
      <button type="submit">Save</button>
    </form>
  );
}

interface Props<Item> {
  artifacts: readonly Item[];
  originOf(artifact: Item): string;
  send: Send | null;
  onPoint(point: Point | null): void;
}

/** In the order found, so that a new one or a verdict never moves another from under the operator's hand. */
export function Artifacts<Item extends Listed>({ artifacts, originOf, send, onPoint }: Props<Item>) {
  useEffect(() => () => onPoint(null), [onPoint]);
  if (artifacts.length === 0)
    return <p class="faint">Nothing found yet.{send && ' Pin artifact, above the map, marks one by hand.'}</p>;
  const tally = ORDER.map((verdict) => `${artifacts.filter((each) => each.verdict === verdict).length} ${verdict}`);
  return (
    <div class="stack">
      <p class="faint">{tally.join(' · ')}</p>
      {artifacts.map((artifact) => (
        <section
          key={artifact.id}
          class={`artifact ${artifact.verdict}`}
          aria-label={`Artifact ${artifact.id}`}
          onPointerEnter={() => onPoint(artifact)}
          onPointerLeave={() => onPoint(null)}
        >
          <p>
            <b>
              {artifact.id}. {artifact.label}
            </b>{' '}
            <span class="faint">
              {place(artifact)} · {originOf(artifact)} ·
            </span>{' '}
            <span class="verdict">{artifact.verdict}</span>
          </p>
          {send && <Actions artifact={artifact} send={send} />}
        </section>
      ))}
    </div>
  );
}
