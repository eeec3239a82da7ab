import { useMemo } from 'preact/hooks';
import type { FeedEntry } from '../../protocol.ts';
import { type Mark, Scrubber } from './scrubber.tsx';
import type { Playhead } from './use-playhead.ts';

interface Props {
  playhead: Playhead;
  feed: FeedEntry[];
  /** The decisions that the what-if changes. */
  changed: Set<number>;
}

/** One mission's timeline, which steps by decision. */
export function Timeline({ playhead, feed, changed }: Props) {
  const { seq, seek } = playhead;
  const marks = useMemo(
    () =>
      feed.flatMap(({ seq, timeS, kind, text, decision }): (Mark & { key: number })[] => {
        if (kind === 'info' || kind === 'arrival') return [];
        const look = decision !== undefined && changed.has(decision) ? 'changed' : kind;
        return [{ key: seq, timeS, look, text, seek: () => seek({ seq }) }];
      }),
    [feed, changed, seek],
  );
  const isDecision = ({ look }: Mark) => look === 'decision' || look === 'changed';
  return (
    <Scrubber
      playback={playhead}
      marks={marks}
      step="decision"
      before={marks.findLast((mark) => isDecision(mark) && mark.key < seq)}
      after={marks.find((mark) => isDecision(mark) && mark.key > seq)}
      toStart={() => seek({ seq: 1 })}
    />
  );
}
