import { Piscina } from 'piscina';
import type { OccupancyGrid } from '../grid/grid.ts';
import { JournalReader } from '../journal/reader.ts';
import type { MissionFold } from '../mission/fold.ts';
import { perceivedGrid } from '../planner/confidence.ts';
import { unsearchedGrid } from '../planner/search-layer.ts';
import type { KnownMap, PlannerSettings } from '../planner/types.ts';
import { fromSnapshot } from '../runner/snapshots.ts';
import { plannerSettings } from '../settings/settings.ts';
import type { DerivedLayer } from './protocol.ts';

let journal: JournalReader | null = null;
/** Kept between calls: playing forwards folds only what is new. */
let folded: { fold: MissionFold; seq: number } | null = null;
/** Further ahead than this, starting from a snapshot is quicker. */
const NEAR_EVENTS = 2000;

export function perceive({
  layer,
  known,
  settings,
}: {
  layer: DerivedLayer;
  known: KnownMap;
  settings: PlannerSettings;
}): OccupancyGrid | null {
  return { perceived: perceivedGrid, unsearched: unsearchedGrid }[layer](known, settings);
}

/** Both layers depend on every earlier pose, so going back means folding from a snapshot. */
export function perceiveAt({ layer, seq }: { layer: DerivedLayer; seq: number }): OccupancyGrid | null {
  journal ??= JournalReader.open(Piscina.workerData.journalPath);
  if (!folded || seq < folded.seq || seq > folded.seq + NEAR_EVENTS) {
    const restored = fromSnapshot(journal, seq);
    if (!folded || seq < folded.seq || restored.seq > folded.seq) folded = restored;
  }
  for (const { event, map } of journal.replay({ afterSeq: folded.seq, untilSeq: seq, winnersOnly: true })) {
    folded.fold.apply(event, map);
    folded.seq = event.seq;
  }
  const { known, settings } = folded.fold;
  return known && perceive({ layer, known, settings: plannerSettings(settings) });
}
