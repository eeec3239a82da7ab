import { percent } from '../../audit/end-words.ts';
import { clock, counted, place } from '../../audit/words.ts';
import { shortEntropyText, zoneKindText } from '../wording.ts';
import type { MemberView, TeamArtifact, TeamView } from './protocol.ts';
import { contactOf, holdersText, originText, phaseOf, rollCall, troublesOf } from './wording.ts';

function robotLines(robot: MemberView, nameWidth: number): string[] {
  const { name, status, passedOn } = robot;
  const pose = passedOn?.pose ?? status?.pose;
  const facts = [
    phaseOf(robot).text,
    status && shortEntropyText(status.entropy),
    contactOf(robot)?.text,
    status?.battery && `battery ${Math.round(100 * status.battery.charge)}%`,
    pose && `at ${place(pose)}`,
  ];
  return [
    `${name.padEnd(nameWidth)}${facts.filter(Boolean).join(' · ')}`,
    ...troublesOf(robot).map(({ text, advice = '' }) => `${' '.repeat(nameWidth)}ALERT: ${text} ${advice}`.trimEnd()),
  ];
}

export function rollCallText(robots: readonly MemberView[]): string {
  const { text, groups } = rollCall(robots);
  return [text, ...groups.map((group) => `  ${group.text}`)].join('\n');
}

/** A team's status for a terminal. */
export function teamText({ name, mode, timeS, truth, robots, artifacts, zones, stopAsked }: TeamView): string {
  const nameWidth = Math.max(...robots.map((robot) => robot.name.length)) + 2;
  const totals = [clock(timeS), truth && `${percent(truth.coverage)} coverage`, counted(artifacts.length, 'artifact')];
  return [
    `${name}${mode === 'replay' ? ' (a replay)' : ''}: ${totals.filter(Boolean).join(', ')}`,
    ...robots.flatMap((robot) => robotLines(robot, nameWidth)),
    ...zones.map((zone) => `Zone ${zone.id} (${zoneKindText(zone)}): ${holdersText(zone, robots.length)}`),
    ...(stopAsked ? [rollCallText(robots)] : []),
  ].join('\n');
}

export function teamArtifactsText(artifacts: readonly TeamArtifact[]): string {
  const lines = artifacts.map(
    (artifact) =>
      `${artifact.id}, "${artifact.label}", at ${place(artifact)}: ${artifact.verdict} · ${originText(artifact)}`,
  );
  return lines.join('\n') || 'No artifacts yet.';
}
