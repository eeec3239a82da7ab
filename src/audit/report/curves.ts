import * as Plot from '@observablehq/plot';
import { describeEntropy } from '../../entropy/entropy.ts';
import type { EventOf } from '../../mission/events.ts';
import { type Html, html } from '../html.ts';
import { lineChart, thinned } from './line-chart.ts';
import type { MissionRecord } from './record.ts';

type Tick = EventOf<'tick'>;

interface Axis {
  label: string;
  value(tick: Tick): number;
  domain?: [number, number];
  /** The searched floor on the same scale, drawn dotted where a mission has a camera. */
  searched?(tick: Tick): number;
}

/** More labels than this would run into each other. The table of operator actions has them all. */
const MAX_LABELLED_CHANGES = 6;

const TIME: Axis = { label: 'Time (min)', value: (tick) => tick.timeS / 60 };
const DISTANCE: Axis = { label: 'Distance (m)', value: (tick) => tick.distanceM };
const AREA: Axis = { label: 'Free area (m²)', value: (tick) => tick.areaM2, searched: (tick) => tick.searchedM2 ?? 0 };
const INFORMATION: Axis = { label: 'Entropy removed (nats)', value: (tick) => tick.informationNats };
const COVERAGE: Axis = {
  label: 'Coverage (%)',
  value: (tick) => 100 * (tick.truth?.coverage ?? 0),
  domain: [0, 100],
  searched: (tick) => 100 * (tick.truth?.searched ?? 0),
};

function entropyChanges(record: MissionRecord): { x: number; text: string }[] {
  return record.all('command').flatMap(({ timeS, command }) => {
    if (command.name !== 'entropy') return [];
    return [{ x: timeS / 60, text: describeEntropy(command.entropy).replace('Behavioral ', '') }];
  });
}

function changeMarks(record: MissionRecord, alone: boolean): Plot.Markish[] {
  const changes = entropyChanges(record);
  const labelled = alone && changes.length <= MAX_LABELLED_CHANGES ? changes : [];
  return [
    Plot.ruleX(changes, { x: 'x', stroke: record.colour, strokeDasharray: '3 3' }),
    Plot.text(labelled, { x: 'x', text: 'text', frameAnchor: 'top', textAnchor: 'end', rotate: -90, dx: -15, dy: 4 }),
  ];
}

function chart(records: MissionRecord[], title: string, x: Axis, y: Axis): Html {
  const lines = records.map((record) => {
    const ticks = thinned(record.all('tick'));
    const style = { x: x.value, stroke: record.colour, strokeWidth: 2 };
    const searched =
      y.searched &&
      record.started.settings.search &&
      Plot.line(ticks, { ...style, y: y.searched, strokeDasharray: '1 4' });
    return [Plot.line(ticks, { ...style, y: y.value }), searched];
  });
  const changes = x === TIME ? records.map((record) => changeMarks(record, records.length === 1)) : [];
  return lineChart(title, { label: x.label }, { label: y.label, domain: y.domain }, [changes, lines]);
}

/** Coverage needs ground truth, so where any mission lacks it the area mapped takes its place. */
export function curves(records: MissionRecord[]): Html {
  const [progress, name] = records.every((record) => record.hasTruth) ? [COVERAGE, 'Coverage'] : [AREA, 'Area mapped'];
  const anySearch = records.some((record) => record.started.settings.search);
  const subject = anySearch ? 'Floor mapped (solid) and searched (dotted)' : name;
  const anyChange = records.some((record) => entropyChanges(record).length > 0);
  return html`<div class="columns">
${chart(records, `${subject} over time`, TIME, progress)}
${chart(records, `${subject} over distance driven`, DISTANCE, progress)}
${chart(records, 'Shannon entropy removed from the map', TIME, INFORMATION)}
${chart(records, 'Distance driven', TIME, DISTANCE)}
</div>
${anyChange && html`<p class="note">A dashed line marks a change of α or entropy.</p>`}`;
}
