import { messageOf } from '../../input/errors.ts';
import { JournalReader } from '../../journal/reader.ts';
import { CommandRefused } from '../../mission/commands.ts';
import type { MissionStatus } from '../../mission/status.ts';
import type { Follower } from '../../radio/follower.ts';
import { warningsFor } from '../../runner/command-check.ts';
import { PlannerPool } from '../../runner/planner-pool.ts';
import { newestLayer } from '../live-subject.ts';
import { Perception } from '../perception.ts';
import type { LiveSubject } from '../subject.ts';
import { CopyFold } from './copy-fold.ts';
import { robotReport } from './report.ts';

export interface CopySubject extends LiveSubject {
  /** Unlike `latest`, it answers even if the copy cannot be shown. */
  lastHeard(): MissionStatus | null;
  /** The number of the last command from the base's outbox that the copy shows. */
  copiedCommands(): number;
}

/** A mission as its base knows it: the map and the past from the copy, which must have begun, and the rest as last heard. */
export function copySubject(follower: Follower): CopySubject {
  const { copy, hearsay, outbox } = follower.holdings;
  const journal = JournalReader.open(copy.path);
  const { started } = journal;
  const folding = new CopyFold(journal);
  const { fold, history } = folding;
  const perception = new Perception(journal.path);
  const planner = new PlannerPool(started.settings.planner.deadline);
  const catchUp = () => void folding.catchUp(copy.end.seq);
  const subscription = follower.called$.subscribe(catchUp);
  catchUp();

  function lastHeard(): MissionStatus | null {
    const { last, artifacts } = hearsay;
    if (last && last.seq > history.lastSeq) return { ...last.bulletin, zones: fold.facts?.zones ?? [], artifacts };
    return fold.facts && fold.status;
  }

  function status(): MissionStatus {
    if (folding.failure) throw new Error(`${copy.path} cannot be shown: ${messageOf(folding.failure)}`);
    return lastHeard() ?? fold.status;
  }

  return {
    mode: 'live',
    journal,
    started,
    history,
    radio: () => robotReport(follower),
    lastHeard,
    copiedCommands: () => fold.facts?.radio.outboxes.find((each) => each.outbox === outbox.id)?.n ?? 0,
    latest: () => ({
      seq: history.lastSeq,
      status: status(),
      mapSeq: history.map?.seq ?? null,
      mapKind: fold.mapKind,
      decision: history.decision,
    }),
    map: (layer) => newestLayer(fold, layer, perception),
    peekMap: () => fold.known?.grid ?? null,
    // The copy is old, so it can warn but not refuse.
    check: (command) => warningsFor(fold, command, planner),
    async preview(entropy) {
      const [map, request] = [fold.known, fold.request()];
      if (!map || !request) throw new CommandRefused('the copy has no map or no pose yet');
      const settings = { ...request.settings, entropy };
      return planner.plan({ wanted: 'decision', map, request: { ...request, settings } });
    },
    async close() {
      subscription.unsubscribe();
      folding.stop();
      await Promise.all([perception.close(), planner.close()]);
      journal.close();
    },
  };
}
