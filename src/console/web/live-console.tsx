import { useState } from 'preact/hooks';
import { describeEntropy, type EntropySpec } from '../../entropy/entropy.ts';
import { CommandNotice } from './panels/command-notice.tsx';
import { EntropyPanel } from './panels/entropy-panel.tsx';
import { MissionActions } from './panels/mission-actions.tsx';
import { PreviewLine, usePreview } from './panels/preview.tsx';
import { callsOf, SoundButton } from './panels/sound-button.tsx';
import { useWhatIf, WhatIfPanel } from './panels/what-if.tsx';
import { Screen } from './screen.tsx';
import { useCommands } from './use-commands.ts';
import { useKeys } from './use-keys.ts';
import type { Connection } from './use-polled.ts';
import type { WholeView } from './use-view.ts';

export function LiveConsole({ view, connection }: { view: WholeView; connection: Connection }) {
  const { status } = view.latest;
  const commands = useCommands();
  const running = status.phase !== 'ended';
  const send = view.canCommand && running ? commands.send : null;

  const [tried, setTried] = useState<EntropySpec | null>(null);
  const draft = tried && describeEntropy(tried) !== describeEntropy(status.entropy) ? tried : null;
  const preview = usePreview(running ? draft : null, view.latest);
  const whatIf = useWhatIf();

  async function apply() {
    if (!draft || !(await send?.({ name: 'entropy', entropy: draft }, describeEntropy(draft)))) return;
    setTried((now) => (now === draft ? null : now));
  }
  useKeys({ 'Shift+A': apply, Escape: () => setTried(null) });

  return (
    <Screen
      view={view}
      connection={connection}
      moment={view.latest}
      shownEntropy={draft ?? status.entropy}
      alternative={preview.alternative}
      send={send}
      actions={<MissionActions status={status} send={send} viewOnly={!view.canCommand} />}
      entropyPanel={
        <EntropyPanel mission={view.mission} moment={view.latest} draft={draft} onDraft={setTried}>
          <PreviewLine preview={preview} running={running} />
          <button type="button" disabled={!draft} onClick={() => setTried(null)}>
            Discard
          </button>
          <button type="button" class="primary" disabled={!draft || !send} onClick={apply}>
            Apply
          </button>
        </EntropyPanel>
      }
      whatIf={<WhatIfPanel whatIf={whatIf} entropy={draft ?? status.entropy} />}
      overMap={<CommandNotice commands={commands} />}
      footer={<SoundButton calls={callsOf(status, connection)} over={!running} />}
    />
  );
}
