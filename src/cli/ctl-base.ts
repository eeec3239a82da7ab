import type { Command } from 'commander';
import type { OutboxLine, RobotReport } from '../console/base/protocol.ts';
import { contactWord, outboxText, pictureText } from '../console/base/wording.ts';
import { callConsole } from '../console/client.ts';
import type { TeamView } from '../console/team/protocol.ts';
import { PHASE_WORDS } from '../console/wording.ts';
import { printable } from '../input/text.ts';
import type { CtlOptions } from './ctl-send.ts';
import { askTeam } from './ctl-team.ts';
import { parseCount } from './options.ts';
import { printResult } from './output.ts';

/** The place is in the team's frame, as in `ctl status`. */
function robotText(robot: RobotReport, team: TeamView | null): string {
  const pose = team?.robots.find(({ name }) => name === robot.name)?.status?.pose ?? null;
  const notes = [
    !robot.direct && pictureText(robot, pose),
    robot.problem,
    ...(robot.heard?.alerts ?? []).map(({ cause }) => `ALERT: ${cause}`),
  ];
  return [
    `${robot.name}: ${robot.direct && robot.heard ? PHASE_WORDS[robot.heard.phase] : contactWord(robot)}`,
    ...notes.filter(Boolean),
  ].join('\n  ');
}

export function registerBaseVerbs(ctl: Command): void {
  const options = () => ctl.opts<CtlOptions>();
  const verb = (name: string, description: string) => ctl.command(name).description(`at a base: ${description}`);

  verb('robots', "show each robot's contact and alerts").action(async () => {
    const robots = await callConsole<RobotReport[]>({ ...options(), robot: undefined }, 'robots');
    const team = robots.length > 0 && !options().json ? await askTeam(options()) : null;
    const text = robots.map((robot) => robotText(robot, team)).join('\n');
    printResult(options(), robots, () => printable(text) || 'That console is not a base.');
  });
  verb('outbox', 'list the commands, and what became of each').action(async () => {
    const robots = options().robot === undefined ? await callConsole<RobotReport[]>(options(), 'robots') : [];
    const several = robots.length > 1;
    const lines = several
      ? robots.flatMap(({ outbox }) => outbox)
      : await callConsole<OutboxLine[]>(options(), 'outbox');
    const texts = lines.map((line) => `${several ? `${line.robot}: ` : ''}${outboxText(line)}`);
    printResult(options(), lines, () => printable(texts.join('\n')) || 'No commands yet.');
  });
  verb('withdraw', 'take back a command that is waiting')
    .argument('<n>', 'its number in the outbox', parseCount)
    .action(async (n: number) => {
      if (options().check) ctl.error('withdraw has no --check; "sortie ctl outbox" shows what waits');
      const line = await callConsole<OutboxLine>(options(), 'withdraw', { n });
      printResult(options(), line, () => printable(outboxText(line)));
      if (line.status === 'delivered') process.exitCode = 1;
    });
}
