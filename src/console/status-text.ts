import { CANCEL_UNCONFIRMED, percent } from '../audit/end-words.ts';
import { clock, counted, describeArtifact, place } from '../audit/words.ts';
import { describeEntropy } from '../entropy/entropy.ts';
import type { Artifact } from '../mission/status.ts';
import { contactWord, outboxText, pictureText } from './base/wording.ts';
import type { StatusReport } from './protocol.ts';
import { batteryText, cancelIsUnconfirmed, endText, PHASE_WORDS, zoneKindText } from './wording.ts';

function mapText({ mapKind, measures }: StatusReport): string | null {
  const { areaM2 = 0, searchedM2, truth } = measures ?? {};
  const parts = [
    `${mapKind}, ${Math.round(areaM2)} m²`,
    truth && `${percent(truth.coverage)} coverage`,
    searchedM2 !== undefined && `${Math.round(searchedM2)} m² searched`,
  ];
  return mapKind && parts.filter(Boolean).join(', ');
}

function artifactCount(artifacts: readonly Artifact[]): string {
  const having = (wanted: Artifact['verdict']) => artifacts.filter(({ verdict }) => verdict === wanted).length;
  return (['unreviewed', 'confirmed', 'rejected'] as const)
    .flatMap((verdict) => (having(verdict) > 0 ? `${having(verdict)} ${verdict}` : []))
    .join(', ');
}

/** A mission's status for a terminal. */
export function statusText(status: StatusReport): string {
  const { link, pose, goal, proposal, queued, battery, measures, zones, timeHomeS, end, radio } = status;
  const rows = {
    Mission: `${status.name}${status.mode === 'replay' ? ' (a replay)' : ''}`,
    Radio: radio && [`${contactWord(radio)}. ${pictureText(radio)}`, radio.problem],
    Outbox: radio?.outbox.filter((line) => line.status === 'waiting').map(outboxText),
    State: `${PHASE_WORDS[status.phase]}${end ? `. ${endText(end, measures)}` : ''}`,
    Alert: status.alerts.map(({ cause, advice, sinceS }) => `${cause} ${advice} (since ${clock(sinceS)})`),
    Lacks: status.phase === 'waiting' && status.missing.join(', '),
    Time: `${clock(status.timeS)} of ${clock(status.durationS)}${timeHomeS === null ? '' : `, ${clock(timeHomeS)} to get home`}`,
    Entropy: describeEntropy(status.entropy),
    Link: !end && (link.up ? 'up' : `down${link.detail ? ` (${link.detail})` : ''}`),
    Robot: pose && `${place(pose)}, after ${Math.round(status.distanceM)} m`,
    Battery: battery && batteryText(battery),
    Goal: goal && `${place(goal)}, ${goal.purpose}${goal.cancelling ? ', being cancelled' : ''}`,
    Proposed: proposal && `${place(proposal)}, by decision ${proposal.decision}`,
    Why: (goal ?? proposal) && status.why,
    Queued: queued && `go to ${place(queued)}; "skip" withdraws it`,
    Map: mapText(status),
    Artifacts: artifactCount(status.artifacts),
    Zones: zones.map((zone) => `${zone.id} (${zoneKindText(zone)})`).join(', '),
    Warning: [!end && cancelIsUnconfirmed(status) && CANCEL_UNCONFIRMED, status.alphaWarning].filter(Boolean).join(' '),
  };
  return Object.entries(rows)
    .flatMap(([label, texts]) => [texts].flat().flatMap((text) => (text ? `${label.padEnd(10)}${text}` : [])))
    .join('\n');
}

export function artifactsText(artifacts: readonly Artifact[]): string {
  const lines = artifacts.map(
    (artifact) =>
      `${describeArtifact(artifact)}: ${artifact.verdict}, found at ${clock(artifact.foundAtS)}, ${counted(artifact.sightings, 'sighting')}`,
  );
  return lines.join('\n') || 'No artifacts yet.';
}
