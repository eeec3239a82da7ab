import { basename } from 'node:path';
import { describeEntropy } from '../../entropy/entropy.ts';
import { MILESTONES } from '../../runner/summary.ts';
import { type Content, type Html, html, table } from '../html.ts';
import { clock, describeCommand, place } from '../words.ts';
import { hasFailed, type MissionRecord } from './record.ts';

const HOME_WORDS = {
  reached: 'reached',
  unreachable: 'unreachable',
  late: 'not reached in time',
  'not-asked': 'not asked for',
};

type Fact = [label: string, of: (record: MissionRecord) => Content];

/** A row a fact and a column a mission. */
function sideBySide(records: MissionRecord[], corner: string, facts: Fact[]): Html {
  const headings = records.map(({ label, colour }) => html`<span style="color:${colour}">■</span> ${label}`);
  return table(
    [corner, ...headings],
    facts.map(([label, of]) => [label, ...records.map(of)]),
  );
}

function robotOf({ started: { settings } }: MissionRecord): string {
  if (!settings.sim) return `through rosbridge at ${settings.ros?.url}`;
  return `simulated, on ${settings.sim.world ?? basename(settings.sim.map ?? '')} (${settings.sim.mapper})`;
}

export function overview(records: MissionRecord[]): Html {
  const end = (record: MissionRecord) => record.all('mission.ended').at(0);
  return sideBySide(records, '', [
    ['Mission', ({ started }) => started.settings.name],
    ['Started', ({ started }) => `${started.startedAt.slice(0, 19).replace('T', ' ')} UTC`],
    ['Robot', robotOf],
    ['Strategy', ({ started: { settings } }) => `${settings.strategy}, seed ${settings.seed}`],
    ['Entropy at the start', ({ started }) => describeEntropy(started.settings.entropy)],
    [
      'End',
      (record) => (end(record) ? `${end(record)?.reason}: ${end(record)?.detail}` : 'none yet: running or interrupted'),
    ],
    ['Home', (record) => HOME_WORDS[end(record)?.home ?? 'not-asked']],
    ['Duration', ({ summary }) => clock(summary.durationS)],
    ['Distance', ({ summary }) => `${summary.distanceM.toFixed(1)} m`],
    [
      'Coverage',
      ({ summary: { coverage } }) => (coverage === null ? 'no ground truth' : `${(100 * coverage).toFixed(1)}%`),
    ],
    ['Free area mapped', (record) => `${(record.all('tick').at(-1)?.areaM2 ?? 0).toFixed(0)} m²`],
    ['Decisions', ({ summary }) => summary.decisions],
  ]);
}

/** Without ground truth a mission is measured against the most area that it ever mapped. */
function milestone(record: MissionRecord, percent: (typeof MILESTONES)[number]): string {
  const ticks = record.all('tick');
  const mostM2 = ticks.reduce((most, tick) => Math.max(most, tick.areaM2), 0);
  const reached = record.hasTruth
    ? record.summary.milestones[percent]
    : ticks.find((tick) => tick.areaM2 > 0 && tick.areaM2 >= (mostM2 * Number(percent)) / 100);
  return reached
    ? `${clock(reached.timeS)}, after ${reached.distanceM.toFixed(0)} m${record.hasTruth ? '' : ' *'}`
    : 'not reached';
}

export function milestones(records: MissionRecord[]): Html {
  const facts = MILESTONES.map((percent): Fact => [`${percent}%`, (record) => milestone(record, percent)]);
  const footnote = html`<p class="note">* Without ground truth, a share of the most area that this mission mapped.</p>`;
  return html`${sideBySide(records, 'Coverage', facts)}${records.some((record) => !record.hasTruth) && footnote}`;
}

function fateOf({ outcome, cancel }: MissionRecord['goals'][number]): string {
  if (!outcome) return 'no outcome yet';
  if (!cancel || outcome.status === 'succeeded' || outcome.status === 'unconfirmed') return outcome.status;
  return `called off (${cancel.reason})`;
}

export function outcomes(records: MissionRecord[]): Html {
  const fates = new Map(records.map((record) => [record, record.goals.map(fateOf)]));
  const kinds = [...new Set([...fates.values()].flat())].sort().reverse();
  return sideBySide(records, 'Goals', [
    ...kinds.map((kind): Fact => [kind, (record) => fates.get(record)?.filter((fate) => fate === kind).length]),
    ['all', (record) => fates.get(record)?.length],
  ]);
}

const none = html`<p class="note">None.</p>`;

export function operatorActions(record: MissionRecord): Html {
  const rows = record.all('command').map((e) => [clock(e.timeS), e.seq, e.source, describeCommand(e.command)]);
  return rows.length > 0 ? table(['Time', 'Event', 'From', 'Action'], rows) : none;
}

/** Failed goals, link losses, resumes and faults, in order. */
export function incidents(record: MissionRecord): Html {
  const failures = record.goals.filter(hasFailed).map((entry) => {
    const { goal, outcome = { ...goal, detail: undefined } } = entry;
    const detail = outcome.detail ? `: ${outcome.detail}` : '';
    return { event: outcome, text: `goal ${goal.goalId} at ${place(goal)} ${fateOf(entry)}${detail}` };
  });
  const links = record.all('link');
  const firstUp = links.findIndex((link) => link.up);
  const all = [
    ...failures,
    ...links.slice(firstUp + 1).map((event) => ({
      event,
      text: `link ${event.up ? 'back' : 'lost'}${event.detail ? `: ${event.detail}` : ''}`,
    })),
    ...record.all('mission.resumed').map((event) => ({ event, text: `resumed at ${event.resumedAt}` })),
    ...record
      .all('cancel.unconfirmed')
      .map((event) => ({ event, text: `the cancel of goal ${event.goalId} went unconfirmed` })),
    ...record.all('fault').map((event) => ({ event, text: `fault: ${event.detail}` })),
  ].sort((a, b) => a.event.seq - b.event.seq);
  const rows = all.map(({ event, text }) => [clock(event.timeS), event.seq, text]);
  return rows.length > 0 ? table(['Time', 'Event', 'What happened'], rows) : none;
}
