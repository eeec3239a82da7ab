import { useEffect, useState } from 'preact/hooks';
import type { WhatIf } from '../../../audit/whatif.ts';
import { clock, counted, place } from '../../../audit/words.ts';
import { describeEntropy, type EntropySpec } from '../../../entropy/entropy.ts';
import type { Point } from '../../../grid/geometry.ts';
import { messageOf } from '../../../input/errors.ts';
import { requestJson } from '../api.ts';

/** One what-if at a time. Cancelling drops the request, and with it the server's work. */
export function useWhatIf() {
  const [asked, setAsked] = useState<EntropySpec | null>(null);
  const [answer, setAnswer] = useState<{ result?: WhatIf; error?: string }>({});

  useEffect(() => {
    if (!asked) return;
    const abort = new AbortController();
    setAnswer({});
    void requestJson<WhatIf>('whatif', { body: asked, signal: abort.signal })
      .then(
        (result) => ({ result }),
        (error) => ({ error: messageOf(error) }),
      )
      .then((next) => {
        if (abort.signal.aborted) return;
        setAnswer(next);
        setAsked(null);
      });
    return () => abort.abort();
  }, [asked]);

  return { ...answer, asked, ask: setAsked };
}

interface Props {
  whatIf: ReturnType<typeof useWhatIf>;
  /** What the entropy control is set to. */
  entropy: EntropySpec;
  onSeek?(seq: number): void;
}

const goalText = (goal: Point | null) => (goal ? place(goal) : 'no goal');

export function WhatIfPanel({ whatIf: { asked, ask, result, error }, entropy, onSeek }: Props) {
  return (
    <div class="stack">
      {asked ? (
        <div class="row">
          <span class="grows">Ranking every decision again with {describeEntropy(asked)}…</span>
          <button type="button" onClick={() => ask(null)}>
            Cancel
          </button>
        </div>
      ) : (
        <button type="button" onClick={() => ask(entropy)}>
          Rank every decision again with {describeEntropy(entropy)}
        </button>
      )}
      {error && <p class="caution">{error}</p>}
      {result && (
        <output aria-label="What-if result">
          <b>
            {describeEntropy(result.entropy)} changes {result.changed} of {counted(result.decisions, 'decision')}.
          </b>
        </output>
      )}
      <p class="faint">
        {result?.note ?? 'Set another α above. Each decision is judged on its recorded map, not on a new trajectory.'}
      </p>
      {result && result.changed > 0 && (
        <table>
          <thead>
            <tr>
              <th>Decision</th>
              <th>Time</th>
              <th>Chose</th>
              <th>Would choose</th>
            </tr>
          </thead>
          <tbody>
            {result.results
              .filter(({ changed }) => changed)
              .map(({ n, seq, timeS, recorded, alternative }) => (
                <tr key={n}>
                  <td>
                    {onSeek ? (
                      <button type="button" class="link" aria-label={`Show decision ${n}`} onClick={() => onSeek(seq)}>
                        Show {n}
                      </button>
                    ) : (
                      n
                    )}
                  </td>
                  <td>{clock(timeS)}</td>
                  <td>{goalText(recorded)}</td>
                  <td>{goalText(alternative)}</td>
                </tr>
              ))}
          </tbody>
        </table>
      )}
    </div>
  );
}
