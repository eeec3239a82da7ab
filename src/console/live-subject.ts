import type { OccupancyGrid } from '../grid/grid.ts';
import { JournalReader } from '../journal/reader.ts';
import type { MissionFold } from '../mission/fold.ts';
import { Responder } from '../radio/responder.ts';
import type { MissionRun } from '../runner/mission-run.ts';
import { plannerSettings } from '../settings/settings.ts';
import { History } from './history.ts';
import { Perception } from './perception.ts';
import type { MapLayer } from './protocol.ts';
import type { LiveSubject } from './subject.ts';

export async function newestLayer(
  fold: MissionFold,
  layer: MapLayer,
  perception: Perception,
): Promise<OccupancyGrid | null> {
  const { known } = fold;
  if (!known) return null;
  // The mission goes on writing to its own cells.
  const grid = { ...known.grid, cells: known.grid.cells.slice() };
  if (layer === 'occupancy' || (layer === 'perceived' && !known.looks)) return grid;
  const copy =
    layer === 'perceived'
      ? { grid, looks: known.looks?.slice() ?? null }
      : { grid, looks: null, searched: known.searched?.slice() };
  return perception.of(layer, copy, plannerSettings(fold.settings));
}

/** Watches a running mission. Each event costs the mission one append here; all else happens only when asked for. */
export function liveSubject(run: MissionRun): LiveSubject & { responder: Responder } {
  if (!run.journalPath) throw new Error('the console needs a mission that keeps a journal');
  const journal = JournalReader.open(run.journalPath);
  const history = new History();
  history.catchUp(journal);
  const subscription = run.event$.subscribe({
    next: (event) => event.seq > history.lastSeq && history.add(event),
  });
  const { started } = journal;
  const perception = new Perception(journal.path);

  return {
    mode: 'live',
    journal,
    started,
    history,
    latest: () => ({
      seq: history.lastSeq,
      status: run.status,
      mapSeq: history.map?.seq ?? null,
      mapKind: run.fold.mapKind,
      decision: history.decision,
    }),
    responder: new Responder(journal, run),
    map: (layer) => newestLayer(run.fold, layer, perception),
    peekMap: () => run.fold.known?.grid ?? null,
    command: (command, source) => run.command(command, source),
    check: (command) => run.check(command),
    preview: (entropy) => run.preview(entropy),
    async close() {
      subscription.unsubscribe();
      await perception.close();
      journal.close();
    },
  };
}
