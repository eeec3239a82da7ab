import { clock, place } from '../audit/words.ts';
import { describeEntropy } from '../entropy/entropy.ts';
import type { StatusReport } from './protocol.ts';
import { CANCEL_UNCONFIRMED, cancelIsUnconfirmed, endText, PHASE_WORDS } from './wording.ts';

/** A mission's status for a terminal. */
export function statusText(status: StatusReport): string {
  const { link, pose, goal, proposal, measures, zones, timeHomeS, end } = status;
  const coverage = measures?.truth ? `, ${(100 * measures.truth.coverage).toFixed(1)}% coverage` : '';
  const rows = {
    Mission: `${status.name}${status.mode === 'replay' ? ' (a replay)' : ''}`,
    State: `${PHASE_WORDS[status.phase]}${end ? `. ${endText(end)}` : ''}`,
    Lacks: status.phase === 'waiting' && status.missing.join(', '),
    Time: `${clock(status.timeS)} of ${clock(status.durationS)}${timeHomeS === null ? '' : `, ${clock(timeHomeS)} to get home`}`,
    Entropy: describeEntropy(status.entropy),
    Link: !end && (link.up ? 'up' : `down${link.detail ? ` (${link.detail})` : ''}`),
    Robot: pose && `${place(pose)}, after ${Math.round(status.distanceM)} m`,
    Goal: goal && `${place(goal)}, ${goal.purpose}${goal.cancelling ? ', being cancelled' : ''}`,
    Proposed: proposal && `${place(proposal)}, by decision ${proposal.decision}`,
    Map: status.mapKind && `${status.mapKind}, ${Math.round(measures?.areaM2 ?? 0)} m²${coverage}`,
    Zones: zones.map(({ id, kind }) => `${id} (${kind})`).join(', '),
    Warning: [cancelIsUnconfirmed(status) && CANCEL_UNCONFIRMED, status.alphaWarning].filter(Boolean).join(' '),
  };
  return Object.entries(rows)
    .flatMap(([label, text]) => (text ? `${label.padEnd(10)}${text}` : []))
    .join('\n');
}
