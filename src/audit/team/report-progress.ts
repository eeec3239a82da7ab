import * as Plot from '@observablehq/plot';
import type { EventOf } from '../../mission/events.ts';
import type { TeamTruth } from '../../mission/reports.ts';
import { type Html, html, legend } from '../html.ts';
import { lineChart, thinned } from '../report/line-chart.ts';
import type { MemberRecord } from './record.ts';

const TEAM_COLOUR = '#1b1f24';

interface Line {
  colour: string;
  dotted?: boolean;
  points: { timeS: number; value: number }[];
}

/** The simulator's measure of the whole team, from whichever robots ran at the time. */
export function teamTruths(members: MemberRecord[]): (TeamTruth & { timeS: number })[] {
  return members
    .flatMap(({ record }) =>
      record.all('tick').flatMap(({ timeS, truth }) => (truth?.team ? { ...truth.team, timeS } : [])),
    )
    .sort((a, b) => a.timeS - b.timeS || a.coverage - b.coverage);
}

function chart(title: string, label: string, lines: Line[]): Html {
  const marks = lines.map(({ colour, dotted, points }) => {
    const style = { stroke: colour, strokeWidth: 2, strokeDasharray: dotted ? '1 4' : undefined };
    return Plot.line(thinned(points), { x: ({ timeS }) => timeS / 60, y: 'value', ...style });
  });
  return lineChart(title, { label: 'Time (min)' }, { label }, marks);
}

/** Each robot's progress on the team's timeline, and where ground truth allows it the whole team's. */
export function teamProgress(members: MemberRecord[]): Html {
  const eachRobot = (measure: (tick: EventOf<'tick'>) => number): Line[] =>
    members.map(({ record, clock }) => ({
      colour: record.colour,
      points: record.all('tick').map((tick) => ({ timeS: clock.teamS(tick.timeS), value: measure(tick) })),
    }));
  const truths = teamTruths(members);
  const ofTeam = (key: 'coverage' | 'searched'): Line => ({
    colour: TEAM_COLOUR,
    dotted: key === 'searched',
    points: truths.flatMap(({ timeS, [key]: share }) => (share === undefined ? [] : { timeS, value: 100 * share })),
  });
  const searches = truths.some(({ searched }) => searched !== undefined);
  const mapped =
    truths.length > 0
      ? chart(`Floor mapped${searches ? ' (solid) and searched by the team (dotted)' : ''}`, 'Coverage (%)', [
          ...eachRobot((tick) => 100 * (tick.truth?.coverage ?? 0)),
          ofTeam('coverage'),
          ofTeam('searched'),
        ])
      : chart(
          'Area that each robot mapped',
          'Free area (m²)',
          eachRobot((tick) => tick.areaM2),
        );
  const key = [
    ...members.map(({ record }) => record),
    ...(truths.length > 0 ? [{ label: 'the team', colour: TEAM_COLOUR }] : []),
  ];
  return html`${legend(key)}<div class="columns">${mapped}
${chart(
  'Distance driven',
  'Distance (m)',
  eachRobot((tick) => tick.distanceM),
)}</div>`;
}
