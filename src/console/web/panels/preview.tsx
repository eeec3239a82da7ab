import type { EntropySpec } from '../../../entropy/entropy.ts';
import type { Moment, Preview as Previewed } from '../../protocol.ts';
import { shortEntropyText } from '../../wording.ts';
import { requestJson } from '../api.ts';
import type { Alternative } from '../map/scene.ts';
import { useLatest } from '../use-latest.ts';

/** The robot moves on while the operator thinks, so the preview is made again this often in mission time. */
const REFRESH_S = 5;
const ANSWER_WITHIN_MS = 15_000;

interface Preview {
  text: string | null;
  alternative: Alternative | null;
}

/** The goal that `draft` would choose now. A preview of another setting is never shown in its place. */
export function usePreview(draft: EntropySpec | null, { status }: Moment): Preview {
  const name = draft && shortEntropyText(draft);
  const key =
    name && JSON.stringify([name, status.decisions, status.zones.length, Math.floor(status.timeS / REFRESH_S)]);
  const { value, error } = useLatest(key, async () => ({
    name,
    decision: await requestJson<Previewed>('preview', { body: draft, signal: AbortSignal.timeout(ANSWER_WITHIN_MS) }),
  }));

  if (!name) return { text: null, alternative: null };
  if (error) return { text: `No preview: ${error}`, alternative: null };
  if (value?.name !== name) return { text: 'Previewing…', alternative: null };
  const { candidates, chosen, route } = value.decision;
  return {
    text: value.decision.summary,
    alternative: chosen === null ? null : { ...candidates[chosen], route, label: name },
  };
}

export function PreviewLine({ preview, running }: { preview: Preview; running: boolean }) {
  const hint = running ? 'Move the slider to preview. Nothing changes until you apply.' : '';
  return (
    <output class={preview.text ? 'preview' : 'preview faint'} aria-label="Preview">
      {preview.text ?? hint}
    </output>
  );
}
