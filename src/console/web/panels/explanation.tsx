import type { Explanation as Explained } from '../../../audit/explain.ts';
import { requestJson } from '../api.ts';
import { useLatest } from '../use-latest.ts';

interface Props {
  /** The number of the decision in force. */
  latest: number | null;
  /** A decision to stay on while the mission moves ahead. */
  askedAbout: number | null;
  onAsk(decision: number | null): void;
}

export function Explanation({ latest, askedAbout, onAsk }: Props) {
  const n = askedAbout !== null && askedAbout <= (latest ?? 0) ? askedAbout : latest;
  const { value, error } = useLatest(n === null ? null : `${n} of ${latest}`, () =>
    requestJson<Explained & { sequel: string[] }>(`decisions/${n}`),
  );
  if (n === null) return <p class="faint">No decision yet.</p>;

  return (
    <div class="stack">
      <div class="row">
        <b class="grows">Decision {n}</b>
        <button type="button" class="link" disabled={n === 1} onClick={() => onAsk(n - 1)}>
          Earlier
        </button>
        <button type="button" class="link" disabled={n === latest} onClick={() => onAsk(n + 1)}>
          Later
        </button>
        <button type="button" class="link" onClick={() => onAsk(n === askedAbout ? null : n)}>
          {n === askedAbout ? 'Follow the mission' : 'Stay on this one'}
        </button>
      </div>
      {error && <p class="caution">{error}</p>}
      {value && [...value.lines, ...value.sequel].map((line) => <p key={line}>{line}</p>)}
    </div>
  );
}
