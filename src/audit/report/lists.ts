import { type Html, html, table } from '../html.ts';
import { clock, describeCommand, place } from '../words.ts';
import { hasFailed, type MissionRecord } from './record.ts';
import { fateOf } from './tables.ts';

export const none = html`<p class="note">None.</p>`;

export function operatorActions(record: MissionRecord): Html {
  const rows = record.all('command').map((e) => [clock(e.timeS), e.seq, e.source, describeCommand(e.command)]);
  return rows.length > 0 ? table(['Time', 'Event', 'From', 'Action'], rows) : none;
}

/** Failed goals, link losses, resumes, takeovers and faults, in order. */
export function incidentsOf(record: MissionRecord): { event: { seq: number; timeS: number }; text: string }[] {
  const failures = record.goals.filter(hasFailed).map((entry) => {
    const { goal, outcome = { ...goal, detail: undefined } } = entry;
    const detail = outcome.detail ? `: ${outcome.detail}` : '';
    return { event: outcome, text: `goal ${goal.goalId} at ${place(goal)} ${fateOf(entry)}${detail}` };
  });
  const links = record.all('link');
  const firstUp = links.findIndex((link) => link.up);
  return [
    ...failures,
    ...links.slice(firstUp + 1).map((event) => ({
      event,
      text: `link ${event.up ? 'back' : 'lost'}${event.detail ? `: ${event.detail}` : ''}`,
    })),
    ...record.all('mission.resumed').map((event) => ({ event, text: `resumed at ${event.resumedAt}` })),
    ...record
      .all('cancel.unconfirmed')
      .map((event) => ({ event, text: `the cancel of goal ${event.goalId} went unconfirmed` })),
    ...record.all('takeover').map((event) => ({ event, text: `someone else took over: ${event.detail}` })),
    ...record.all('planner.failed').map((event) => ({ event, text: `the planner failed: ${event.detail}` })),
    ...record.all('fault').map((event) => ({ event, text: `fault: ${event.detail}` })),
  ].sort((a, b) => a.event.seq - b.event.seq);
}

export function incidents(record: MissionRecord): Html {
  const rows = incidentsOf(record).map(({ event, text }) => [clock(event.timeS), event.seq, text]);
  return rows.length > 0 ? table(['Time', 'Event', 'What happened'], rows) : none;
}

export function alerts(record: MissionRecord): Html {
  const cleared = record.all('alert.cleared');
  const rows = record.all('alert.raised').map(({ seq, timeS, kind, cause, advice }) => {
    const end = cleared.find((event) => event.kind === kind && event.seq > seq);
    return [clock(timeS), end ? clock(end.timeS) : 'never', cause, advice];
  });
  return rows.length > 0 ? table(['Raised', 'Cleared', 'Cause', 'Advice'], rows) : none;
}

export function artifacts(record: MissionRecord): Html {
  const rows = record.artifacts.map((each) => [
    each.id,
    each.label,
    place(each),
    clock(each.foundAtS),
    each.sightings || 'pinned',
    each.verdict,
  ]);
  return rows.length > 0 ? table(['Number', 'Label', 'Place', 'Found', 'Sightings', 'Verdict'], rows) : none;
}
