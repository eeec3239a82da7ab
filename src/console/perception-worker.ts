import { Piscina } from 'piscina';
import type { OccupancyGrid } from '../grid/grid.ts';
import { JournalReader } from '../journal/reader.ts';
import { MissionFold } from '../mission/fold.ts';
import { perceivedGrid } from '../planner/confidence.ts';
import type { KnownMap, PlannerSettings } from '../planner/types.ts';
import { plannerSettings } from '../settings/settings.ts';

let journal: JournalReader | null = null;
/** Kept between calls: playing forwards folds only what is new. */
let folded = { fold: new MissionFold(), seq: 0 };

export function perceive({ known, settings }: { known: KnownMap; settings: PlannerSettings }): OccupancyGrid {
  return perceivedGrid(known, settings);
}

/** The confidence layer depends on every earlier pose, so going back means folding from the start. */
export function perceiveAt(seq: number): OccupancyGrid | null {
  journal ??= JournalReader.open(Piscina.workerData.journalPath);
  if (seq < folded.seq) folded = { fold: new MissionFold(), seq: 0 };
  for (const { event, map } of journal.replay({ afterSeq: folded.seq, untilSeq: seq })) {
    folded.fold.apply(event, map);
    folded.seq = event.seq;
  }
  const { known, settings } = folded.fold;
  return known && perceivedGrid(known, plannerSettings(settings));
}
