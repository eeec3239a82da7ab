import { describeEntropy } from '../../entropy/entropy.ts';
import { plannerSettings } from '../../settings/settings.ts';
import { percent } from '../end-words.ts';
import { type Html, html, page, table } from '../html.ts';
import { incidentsOf, none } from '../report/lists.ts';
import { drawMap, failedGoals } from '../report/map-figure.ts';
import type { MissionRecord } from '../report/record.ts';
import { damageWarning, source } from '../report/source.ts';
import { stretches } from '../report/stretches.ts';
import { outcomes, robotAtEnd, verdict } from '../report/tables.ts';
import { capitalised, clock, counted, describeCommand, place } from '../words.ts';
import { joinArtifacts, type TeamArtifact, withPassedOn } from './joined-artifacts.ts';
import { blankFor, joinedAreaM2, knownBox, paint, type Sheet, sheetOf } from './joined-map.ts';
import { placed, placedMap, placedPolygon } from './placing.ts';
import { type MemberRecord, readTeam } from './record.ts';
import { teamProgress, teamTruths } from './report-progress.ts';
import { together } from './together.ts';

const MAP_SIDE_PX = 1400;

const named = ({ colour, label }: MissionRecord) =>
  html`<span style="white-space:nowrap"><span style="color:${colour}">■</span> ${label}</span>`;

/** A folder can hold any journals, and only those of one team share a frame. */
function strangersWarning(members: MemberRecord[]): Html | null {
  const teams = new Set(members.map(({ record }) => record.started.settings.member?.team));
  if (members.length === 1 || (teams.size === 1 && !teams.has(undefined))) return null;
  return html`<p class="warning">These journals do not all name one team. A map with no <code>member.frame</code> is drawn as if it were in the team's frame.</p>`;
}

function artifactsOf(members: MemberRecord[]): TeamArtifact[] {
  const known = members.flatMap(({ record, frame, clock }) =>
    record.artifacts.map((each) => ({
      ...placed(frame, each),
      robot: record.label,
      foundAtS: clock.teamS(each.foundAtS),
      asOfS: clock.teamS(record.summary.durationS),
    })),
  );
  const labels = new Map(members.map(({ record }) => [record.started.settings.member?.name, record.label]));
  const told = members.flatMap(({ record }) =>
    record.all('news').map(({ from, artifacts }) => ({ name: labels.get(from) ?? from, artifacts })),
  );
  return joinArtifacts(withPassedOn(known, told));
}

function achievement(members: MemberRecord[], sheets: Sheet[], artifacts: TeamArtifact[]): Html {
  const truth = teamTruths(members).at(-1);
  const areaM2 = joinedAreaM2(sheets, plannerSettings(members[0].record.started.settings).freeBelowPercent);
  const endS = Math.max(...members.map(({ record, clock }) => clock.teamS(record.summary.durationS)));
  const reported = artifacts.filter(({ verdict }) => verdict !== 'rejected').length;
  const sentences = [
    truth?.searched !== undefined && `They searched ${percent(truth.searched)}.`,
    (reported > 0 || truth?.artifacts) && `They reported ${counted(reported, 'artifact')}.`,
    truth?.artifacts && `They truly found ${truth.artifacts.found} of ${truth.artifacts.total}.`,
  ];
  return html`<p><b>In ${clock(endS)}, ${counted(members.length, 'robot')} mapped ${Math.round(areaM2)} m²${truth && `, ${percent(truth.coverage)} of the floor`}.</b>
${sentences.filter(Boolean).join(' ')}</p>`;
}

function roster(members: MemberRecord[]): Html {
  const rows = members.map(({ record, clock: own }) => [
    named(record),
    describeEntropy(record.started.settings.entropy).replace('Behavioral ', ''),
    `${clock(own.teamS(0))} to ${clock(own.teamS(record.summary.durationS))}`,
    `${Math.round(record.all('tick').at(-1)?.areaM2 ?? 0)} m²`,
    `${Math.round(record.summary.distanceM)} m`,
    record.artifacts.filter(({ verdict }) => verdict !== 'rejected').length,
    record.all('mission.ended').at(0)?.reason ?? 'none: running, interrupted or lost',
    robotAtEnd(record) || '–',
  ]);
  return table(['Robot', 'At the start', 'Out', 'Mapped', 'Driven', 'Artifacts', 'End', 'At the end'], rows);
}

function joinedFigure(members: MemberRecord[], sheets: Sheet[], artifacts: TeamArtifact[]): Html {
  const box = knownBox(sheets);
  const map = box && blankFor(sheets, box, Math.max(box.right - box.left, box.top - box.bottom) / MAP_SIDE_PX);
  if (map) for (const sheet of sheets) paint(map, sheet);
  const polygons = members.flatMap(({ record, frame }) =>
    record.polygons.map((zone) => ({ ...zone, polygon: placedPolygon(frame, zone.polygon) })),
  );
  // A team's zone is in every journal, and drawn eight times over it would hide the map.
  const outlineOf = ({ kind, polygon }: (typeof polygons)[number]) =>
    `${kind} ${polygon.flat().map((m) => Math.round(m * 10))}`;
  return drawMap({
    title: "The joined map and the robots' paths",
    map,
    paths: members.map(({ record, frame }) => ({
      label: record.label,
      colour: record.colour,
      poses: record.all('pose').map((pose) => placed(frame, pose)),
    })),
    failed: members.flatMap(({ record, frame }) =>
      failedGoals(record).map((goal) => placed(frame, { ...goal, text: `${record.label}: ${goal.text}` })),
    ),
    polygons: [...new Map(polygons.map((zone) => [outlineOf(zone), zone])).values()],
    artifacts: artifacts.map((artifact, index) => ({ ...artifact, id: index + 1 })),
  });
}

function artifactList(artifacts: TeamArtifact[]): Html {
  const rows = artifacts.map((each, index) => [
    index + 1,
    each.label,
    place(each),
    each.foundAtS === null ? 'passed on by a teammate' : clock(each.foundAtS),
    each.holders.map(({ robot, id }) => `${robot}:${id}`).join(', '),
    each.verdict,
  ]);
  return rows.length > 0 ? table(['On the map', 'Label', 'Place', 'Found', 'By', 'Verdict'], rows) : none;
}

function timeline(members: MemberRecord[], artifacts: TeamArtifact[]): Html {
  const lines = members.flatMap(({ record, frame, clock: own }) =>
    [
      ...record.all('command').map((event) => {
        const { command, source } = event;
        const shared = command.name === 'goto' || command.name === 'pin' ? placed(frame, command) : command;
        return { event, text: `${describeCommand(shared)} (${source})` };
      }),
      ...record.all('alert.raised').map((event) => ({ event, text: `alert: ${event.cause}` })),
      ...record.artifacts
        .filter(({ id }) => artifacts.some((each) => each.id === `${record.label}:${id}`))
        .map((each) => ({
          event: { seq: each.foundSeq, timeS: each.foundAtS },
          text: `found "${each.label}" at ${place(placed(frame, each))}`,
        })),
      ...incidentsOf(record),
      ...record.all('mission.ended').map((event) => ({ event, text: `ended: ${event.reason}. ${robotAtEnd(record)}` })),
    ]
      .sort((a, b) => a.event.seq - b.event.seq)
      .map(({ event, text }) => ({ robots: [{ name: record.label, record }], timeS: own.teamS(event.timeS), text })),
  );
  const rows = together(lines).map(({ robots, timeS, text }) => [
    clock(timeS),
    robots.length > 1 && robots.length === members.length ? 'all' : robots.map(({ record }) => html`${named(record)} `),
    capitalised(text),
  ]);
  if (rows.length === 0) return none;
  return html`${table(['Time', 'Robots', 'What happened'], rows)}
<p class="note">The places in alerts and of failed goals are on the robot's own map, and all others in the team's frame.</p>`;
}

/** One self-contained page on the journals in a team's or a base's folder. */
export async function renderTeamReport(dir: string): Promise<string> {
  const members = await readTeam(dir);
  const records = members.map(({ record }) => record);
  const sheets = members.flatMap(({ record: { map }, frame }) => (map ? sheetOf(placedMap(frame, map)) : []));
  const artifacts = artifactsOf(members);
  const { member, name } = records[0].started.settings;
  const title = `Team report: ${member?.team ?? name}`;
  return page(
    title,
    html`<h1>${title}</h1>
${records.map(damageWarning)}
${strangersWarning(members)}
${achievement(members, sheets, artifacts)}
${roster(members)}
<h2>Joined map</h2>
${joinedFigure(members, sheets, artifacts)}
<h2>Progress</h2>
${teamProgress(members)}
<h2>Artifacts</h2>
${artifactList(artifacts)}
<h2>Timeline</h2>
${timeline(members, artifacts)}
<h2>Each robot</h2>
<p class="note">Times here are the robot's own. For all of its detail: <code>sortie report FOLDER/NAME.db</code></p>
${records.map((record) => html`<h3>${named(record)}</h3>${verdict(record)}${stretches(record)}`)}
<h2>Outcomes</h2>
${outcomes(records)}
${source(records)}`,
  );
}
