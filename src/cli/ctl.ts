import { Argument, type Command, Option } from 'commander';
import { DEFAULT_HOST, DEFAULT_PORTS } from '../console/address.ts';
import { callConsole } from '../console/client.ts';
import type { Preview } from '../console/protocol.ts';
import { statusText } from '../console/status-text.ts';
import { teamText } from '../console/team/team-text.ts';
import { InputError } from '../input/errors.ts';
import { validated } from '../input/problems.ts';
import { printable } from '../input/text.ts';
import { entropySchema } from '../settings/shared-fields.ts';
import { registerArtifactVerbs } from './ctl-artifacts.ts';
import { registerBaseVerbs } from './ctl-base.ts';
import { parseCorner, parseGoal } from './ctl-points.ts';
import { type CtlOptions, send, stop } from './ctl-send.ts';
import { statusOrTeam } from './ctl-team.ts';
import { parseCount, parsePort, parsePositive, parseSeconds } from './options.ts';
import { printResult } from './output.ts';

type Corner = [number, number];

const EXAMPLES = `
Examples:
  sortie ctl preview 3
  sortie ctl alpha 3
  sortie ctl goto 12.5,-4
  sortie ctl keep-out 0,0 4,0 4,3 0,3 --id shaft
  sortie ctl alpha-zone 0.3 10,0 20,0 20,8 10,8
  sortie ctl time-limit 45m
  sortie ctl pin 14,2 backpack
  sortie ctl --robot red pause
  sortie ctl --all home`;

function entropyOf(family: string, parameter: number | undefined) {
  if ((parameter === undefined) !== (family === 'shannon')) {
    throw new InputError(
      family === 'shannon' ? 'shannon takes no parameter' : `${family} needs its parameter, such as: ${family} 2`,
    );
  }
  return { family, [family === 'renyi' ? 'gamma' : 'alpha']: parameter };
}

export function register(program: Command): void {
  const ctl = program
    .command('ctl')
    .description('Command a running mission, or ask how it stands.')
    .option('--port <n>', "the mission's console port", parsePort, DEFAULT_PORTS.live)
    .option('--host <address>', "the console's address", DEFAULT_HOST)
    .addOption(new Option('--token <secret>', "the console's token, if it has one").env('SORTIE_TOKEN'))
    .option('--robot <name>', 'at a base or in a team: the robot to command, with places on its own map')
    .addOption(new Option('--all', "command every robot, with places in the team's frame").conflicts('robot'))
    .option('--team-frame', "with --robot: places are in the team's frame")
    .option('--check', 'send nothing: only say whether the command would be taken, and with what warnings')
    .option('--json', 'print the answer as JSON')
    .configureHelp({ showGlobalOptions: true })
    .addHelpText('after', EXAMPLES);
  const options = () => ctl.opts<CtlOptions>();
  const verb = (name: string, description: string) => ctl.command(name).description(description);

  verb('status', 'show the state, alerts, time, entropy, goal and zones').action(async () => {
    const status = await statusOrTeam(options());
    printResult(options(), status, () => printable('robots' in status ? teamText(status) : statusText(status)));
  });
  verb('preview', 'show the goal that an α would choose, and change nothing')
    .argument('<alpha>', 'above 0', parsePositive)
    .action(async (alpha: number) => {
      const decision = await callConsole<Preview>(options(), 'preview', validated(entropySchema, { alpha }));
      printResult(options(), decision, () => decision.summary);
    });
  verb('alpha', 'use Behavioral entropy with this α, and decide again')
    .argument('<alpha>', 'low is thorough, high pushes on', parsePositive)
    .action((alpha: number) => send(options(), { name: 'entropy', entropy: { alpha } }));
  verb('entropy', 'change the entropy family, and decide again')
    .addArgument(new Argument('<family>').choices(['behavioral', 'shannon', 'renyi']))
    .argument('[parameter]', 'α for behavioral, γ for renyi', parsePositive)
    .action((family: string, parameter?: number) =>
      send(options(), { name: 'entropy', entropy: entropyOf(family, parameter) }),
    );

  for (const [name, description] of [
    ['pause', 'halt the robot until resumed'],
    ['resume', 'go on after a pause or a hold, or turn back from the way home'],
    ['home', 'drive back to the start and end the mission'],
    ['skip', 'give up this goal and choose another, or withdraw a queued go-to'],
  ] as const) {
    verb(name, description).action(() => send(options(), { name }));
  }
  verb('stop', 'halt the robot, or without --robot a whole team, end the mission, and wait for confirmation')
    .option('--force', 'end the mission even if the robot has not confirmed')
    .option('--wait <time>', 'the longest to wait; 0 only sends the command', parseSeconds, 30)
    .action((how: { force?: boolean; wait: number }, self: Command) =>
      stop(options(), { ...how, insists: self.getOptionValueSource('wait') === 'cli' }),
    );
  verb('approve', 'approve the goal that is waiting')
    .argument('[decision]', 'only if it is the goal of this decision', parseCount)
    .action((decision?: number) => send(options(), { name: 'approve', decision }));

  // Commander would take a point such as -3,4 for an option.
  verb('goto', 'drive to a point, then explore on')
    .allowUnknownOption()
    .argument('<x,y>', 'metres in the map frame; a third value is the heading, as 1.57 or 90deg', parseGoal)
    .action((point: ReturnType<typeof parseGoal>) => send(options(), { name: 'goto', ...point }));
  const withCorners = (command: Command) =>
    command
      .allowUnknownOption()
      .argument('<x,y...>', 'three or more corners, in order round the outline', (text, earlier: Corner[] = []) => [
        ...earlier,
        parseCorner(text),
      ])
      .option('--id <name>', 'a name to remove it by');
  for (const [kind, description] of [
    ['keep-out', 'add a polygon to stay out of'],
    ['boundary', 'add a polygon to stay inside'],
  ]) {
    withCorners(verb(kind, description)).action((polygon: Corner[], { id }: { id?: string }) =>
      send(options(), { name: 'add-zone', kind, id, polygon }),
    );
  }
  withCorners(
    verb('alpha-zone', 'add a polygon whose ground is valued with an α of its own').argument(
      '<alpha>',
      'above 0',
      parsePositive,
    ),
  ).action((alpha: number, polygon: Corner[], { id }: { id?: string }) =>
    send(options(), { name: 'add-zone', kind: 'alpha', id, alpha, polygon }),
  );
  verb('remove-zone', 'remove a zone; status lists them')
    .argument('<id>')
    .action((id: string) => send(options(), { name: 'remove-zone', id }));
  verb('time-limit', 'change the time limit')
    .argument('<duration>', "counted from the mission's start: 2700, 45m, 1h")
    .action((durationS: string) => send(options(), { name: 'time-limit', durationS }));
  verb('note', 'write a note in the journal')
    .argument('<text...>')
    .action((words: string[]) => send(options(), { name: 'note', text: words.join(' ') }));
  registerArtifactVerbs(ctl);
  registerBaseVerbs(ctl);
}
