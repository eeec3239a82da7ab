import { endSentence, percent } from '../audit/end-words.ts';
import { clock } from '../audit/words.ts';
import { printable } from '../input/text.ts';
import { type LaunchedTeam, resumeTeam } from '../radio/team.ts';
import { readTeamFile } from '../radio/team-file.ts';
import type { RobotSummary, TeamSummary } from '../radio/team-summary.ts';
import type { MissionRun } from '../runner/mission-run.ts';
import { openTeamConsole } from './console-options.ts';
import { printResult } from './output.ts';
import { describeRows, showAlerts, showLine } from './progress.ts';
import { serveOn } from './serve-on.ts';
import { checkOperator, launchOptions, type RunOptions, stopOnSignal } from './supervise.ts';

function progressLine(running: { name: string; run: MissionRun }[]): string {
  const statuses = running.map(({ run }) => run.status);
  const [timeS, durationS] = [
    Math.max(...statuses.map((each) => each.timeS)),
    Math.max(...statuses.map((each) => each.durationS)),
  ];
  const robots = statuses.map(
    ({ phase, alerts }, i) => `${running[i].name} ${phase}${alerts.length > 0 ? ' ALERT' : ''}`,
  );
  return [`${clock(timeS)} / ${clock(durationS)}`, ...robots].join(' · ');
}

function describeRobot(robot: RobotSummary): string {
  const { endReason: reason, distanceM, durationS } = robot;
  const work = `${distanceM.toFixed(0)} m in ${clock(durationS)}.`;
  return reason ? `${work} ${endSentence({ reason }, robot)}` : work;
}

function describeTeam(
  { name, coverage, searched, artifacts, distanceM, durationS, robots }: TeamSummary,
  dir?: string,
): string {
  return describeRows([
    ['Mission', name],
    ['Driven', `${distanceM.toFixed(0)} m in ${clock(durationS)}`],
    ['Mapped', percent(coverage)],
    ['Searched', searched === undefined ? null : percent(searched)],
    ['Artifacts', artifacts && `${artifacts.found} of ${artifacts.total}`],
    ...robots.map((robot): [string, string] => [robot.name, describeRobot(robot)]),
    ['Journals', dir],
  ]);
}

export async function superviseTeam(launch: () => LaunchedTeam, options: RunOptions): Promise<void> {
  const team = launch();
  const running = team.robots.flatMap(({ name, launched }) => (launched ? { name, run: launched.run } : []));
  const leaving = new AbortController();
  const stopListening = stopOnSignal(
    running.map(({ run }) => run),
    leaving,
  );
  let served: Awaited<ReturnType<typeof openTeamConsole>> | undefined;
  try {
    console.error(`Journals: ${printable(team.dir ?? '')}`);
    const stops = running.map(({ name, run }) => showAlerts(run, `${name}: `));
    if (!options.headless) served = await openTeamConsole(team, options);
    stops.push(showLine(() => progressLine(running)));
    const summary = await team.finished;
    for (const stop of stops) stop();
    printResult(options, { ...summary, journal: team.dir }, () => describeTeam(summary, team.dir));
    for (const { name, endDetail } of summary.robots.filter(({ endReason }) => endReason === 'fault')) {
      console.error(`sortie: ${printable(`${name}'s mission failed: ${endDetail}`)}`);
      process.exitCode = 1;
    }
    if (served) await serveOn(served, leaving.signal, { stay: options.stay, hadBase: false });
  } finally {
    await served?.close();
    await team.close();
    stopListening();
  }
}

export function resumeTeamIn(dir: string, options: RunOptions): Promise<void> {
  checkOperator(dir, readTeamFile(dir), options);
  return superviseTeam(() => resumeTeam(dir, { ...launchOptions(options), overrides: options.set }), options);
}
