import { useCallback, useMemo, useState } from 'preact/hooks';
import { place } from '../../../audit/words.ts';
import type { EntropySpec } from '../../../entropy/entropy.ts';
import { shortEntropyText } from '../../wording.ts';
import { EntropyPanel } from '../panels/entropy-panel.tsx';
import { useWhatIf, WhatIfPanel } from '../panels/what-if.tsx';
import { Screen } from '../screen.tsx';
import { useKeys } from '../use-keys.ts';
import type { Connection } from '../use-polled.ts';
import type { WholeView } from '../use-view.ts';
import { LinkButton } from './link-button.tsx';
import { Timeline } from './timeline.tsx';
import { usePlayhead } from './use-playhead.ts';

export function ReplayConsole({ view, connection }: { view: WholeView; connection: Connection }) {
  const playhead = usePlayhead(view.latest);
  const { moment, error, seek } = playhead;
  const seekEvent = useCallback((seq: number) => seek({ seq }), [seek]);
  const [draft, setDraft] = useState<EntropySpec | null>(null);
  useKeys({ Escape: () => setDraft(null) });

  const whatIf = useWhatIf();
  const { result } = whatIf;
  const changed = useMemo(() => new Set(result?.results.filter((each) => each.changed).map(({ n }) => n)), [result]);
  if (!moment) return <p class="splash">{error ?? 'Reading the journal…'}</p>;

  const entropy = draft ?? moment.status.entropy;
  const label = result ? shortEntropyText(result.entropy) : '';
  const here = result?.results.find(({ n }) => n === moment.decision?.n);
  const otherGoal = here?.changed ? here.alternative : null;
  const verdict =
    here && (here.changed ? (otherGoal ? `go to ${place(otherGoal)}` : 'find no goal') : 'choose the same');

  return (
    <Screen
      view={view}
      connection={connection}
      moment={moment}
      position={playhead.query}
      shownEntropy={entropy}
      alternative={otherGoal && { ...otherGoal, route: [], label }}
      send={null}
      onSeek={seekEvent}
      actions={<LinkButton seq={moment.seq} />}
      entropyPanel={
        <EntropyPanel mission={view.mission} moment={moment} draft={draft} onDraft={setDraft}>
          <output class={verdict ? 'preview' : 'preview faint'} aria-label="What-if here">
            {verdict
              ? `Here ${label} would ${verdict}.`
              : 'Try another α on the What if tab, or on the perceived entropy layer.'}
          </output>
          <button type="button" disabled={!draft} onClick={() => setDraft(null)}>
            As recorded
          </button>
        </EntropyPanel>
      }
      whatIf={<WhatIfPanel whatIf={whatIf} entropy={entropy} onSeek={seekEvent} />}
      overMap={error && connection.state === 'up' && <p class="alert danger">That moment cannot be shown: {error}</p>}
      underMap={<Timeline playhead={playhead} feed={view.history.feed} changed={changed} />}
    />
  );
}
