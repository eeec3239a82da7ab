import { basename } from 'node:path';
import { describeEntropy } from '../../entropy/entropy.ts';
import { MILESTONES } from '../../runner/summary.ts';
import { endDetail, endSentence, percent, robotSentence } from '../end-words.ts';
import { type Content, type Html, html, table } from '../html.ts';
import { clock } from '../words.ts';
import type { MissionRecord } from './record.ts';

type Fact = [label: string, of: (record: MissionRecord) => Content];

/** A row a fact and a column a mission. A fact that no mission has is left out. */
function sideBySide(records: MissionRecord[], corner: string, facts: Fact[]): Html {
  const headings = records.map(({ label, colour }) => html`<span style="color:${colour}">■</span> ${label}`);
  return table(
    [corner, ...headings],
    facts
      .map(([label, of]) => [label, ...records.map(of)])
      .filter((row) => row.slice(1).some((cell) => cell !== undefined)),
  );
}

function robotOf({ started: { settings } }: MissionRecord): string {
  if (!settings.sim) return `through rosbridge at ${settings.ros?.url}`;
  return `simulated, on ${settings.sim.world ?? basename(settings.sim.map ?? '')} (${settings.sim.mapper})`;
}

export function robotAtEnd(record: MissionRecord): string {
  const [end] = record.all('mission.ended');
  const cancelUnconfirmed = record.all('outcome').some(({ status }) => status === 'unconfirmed');
  return end ? robotSentence({ ...end, cancelUnconfirmed }) : '';
}

/** How the mission ended, beginning with what it achieved. */
export function verdict(record: MissionRecord): Html | null {
  const [end] = record.all('mission.ended');
  const tick = record.all('tick').at(-1);
  if (!end) return null;
  return html`<p><b>${endSentence(end, { areaM2: tick?.areaM2 ?? 0, ...tick?.truth })}</b> ${endDetail(end)} ${robotAtEnd(record)}</p>`;
}

function searchedOf(record: MissionRecord): string | undefined {
  const { searchedM2, truth } = record.all('tick').at(-1) ?? {};
  if (searchedM2 === undefined) return undefined;
  return `${Math.round(searchedM2)} m²${truth?.searched === undefined ? '' : `, ${percent(truth.searched)} of the floor`}`;
}

function artifactsOf(record: MissionRecord): string | undefined {
  const truth = record.all('tick').at(-1)?.truth?.artifacts;
  const reported = record.artifacts.filter((artifact) => artifact.verdict !== 'rejected').length;
  if (truth) return `${reported} reported; truly found ${truth.found} of ${truth.total}`;
  return record.artifacts.length > 0 ? `${reported} reported` : undefined;
}

function batteryOf(record: MissionRecord): string | undefined {
  const charges = record.all('battery').map(({ charge }) => `${Math.round(100 * charge)}%`);
  return charges.length > 0 ? `from ${charges[0]} to ${charges.at(-1)}` : undefined;
}

export function overview(records: MissionRecord[]): Html {
  const end = (record: MissionRecord) => record.all('mission.ended').at(0);
  return sideBySide(records, '', [
    ['Mission', ({ started }) => started.settings.name],
    ['Started', ({ started }) => `${started.startedAt.slice(0, 19).replace('T', ' ')} UTC`],
    ['Robot', robotOf],
    ['Strategy', ({ started: { settings } }) => `${settings.strategy}, seed ${settings.seed}`],
    ['Entropy at the start', ({ started }) => describeEntropy(started.settings.entropy)],
    ['End', (record) => end(record)?.reason ?? 'none yet: running or interrupted'],
    ['Robot at the end', (record) => robotAtEnd(record) || '–'],
    ['Duration', ({ summary }) => clock(summary.durationS)],
    ['Distance', ({ summary }) => `${summary.distanceM.toFixed(1)} m`],
    ['Coverage', ({ summary: { coverage } }) => (coverage === null ? 'no ground truth' : percent(coverage))],
    ['Free area mapped', (record) => `${(record.all('tick').at(-1)?.areaM2 ?? 0).toFixed(0)} m²`],
    ['Floor searched', searchedOf],
    ['Artifacts', artifactsOf],
    ['Battery', batteryOf],
    ['Decisions', ({ summary }) => summary.decisions],
  ]);
}

/** Without ground truth a mission is measured against the most area that it ever mapped. */
function milestone(record: MissionRecord, mark: (typeof MILESTONES)[number]): string {
  const ticks = record.all('tick');
  const mostM2 = ticks.reduce((most, tick) => Math.max(most, tick.areaM2), 0);
  const reached = record.hasTruth
    ? record.summary.milestones[mark]
    : ticks.find((tick) => tick.areaM2 > 0 && tick.areaM2 >= (mostM2 * Number(mark)) / 100);
  return reached
    ? `${clock(reached.timeS)}, after ${reached.distanceM.toFixed(0)} m${record.hasTruth ? '' : ' *'}`
    : 'not reached';
}

export function milestones(records: MissionRecord[]): Html {
  const facts = MILESTONES.map((mark): Fact => [`${mark}%`, (record) => milestone(record, mark)]);
  const footnote = html`<p class="note">* Without ground truth, a share of the most area that this mission mapped.</p>`;
  return html`${sideBySide(records, 'Coverage', facts)}${records.some((record) => !record.hasTruth) && footnote}`;
}

export function fateOf({ outcome, cancel }: MissionRecord['goals'][number]): string {
  if (!outcome) return 'no outcome yet';
  if (!cancel && outcome.status === 'superseded') return 'replaced by a later goal';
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
