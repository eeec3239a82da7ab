import { type Command, InvalidArgumentError, Option } from 'commander';
import { z } from 'zod';
import { InputError } from '../input/errors.ts';
import { seconds } from '../input/fields.ts';
import { printable } from '../input/text.ts';
import { parseYaml } from '../input/yaml-file.ts';
import { readMissionFile } from '../settings/mission-file.ts';
import { DIALECTS, type Dialect, FAULTS, type Fault, type FaultKind, quirksSchema } from '../sim/bridge/quirks.ts';
import { serveBridge } from '../sim/bridge/server.ts';
import { Simulator } from '../sim/simulator.ts';
import { collect, parsePort, parseSpeed } from './options.ts';
import { printResult, printWarning } from './output.ts';

interface Options {
  port: number;
  dialect: Dialect;
  speed: number | 'max';
  set?: string[];
  quirk?: string[];
  fault?: Fault[];
  json?: boolean;
}

const time = seconds(z.number().min(0).max(86_400));
const faultSchema = z.object({
  kind: z.enum(Object.keys(FAULTS) as FaultKind[]),
  atS: time,
  durationS: time.default(0),
});

const table = (rows: [string, string | undefined][]) =>
  rows.map(([key, text]) => `  ${key.padEnd(19)}${text}`).join('\n');

const HELP = `
Quirks:
${table(Object.entries(quirksSchema.shape).map(([key, schema]) => [key, schema.description]))}

Faults (AT is simulated time from the first connection; FOR, the duration, is wall time):
${table(Object.entries(FAULTS))}

Examples:
  sortie sim missions/subt.yaml --port 9090 --speed 10
  sortie sim missions/subt.yaml --port 9090 --dialect ros2 --quirk bridge=2.1 --fault freeze@60+10`;

export function register(program: Command): void {
  program
    .command('sim')
    .description('Serve the simulated robot over the rosbridge protocol, on loopback, until interrupted.')
    .argument('<mission>', 'a mission file with a "sim" section')
    .option('--port <n>', 'the port to listen on; 0 picks a free one', parsePort, 9090)
    .addOption(new Option('--dialect <name>', 'move_base on ROS 1, or Nav2 on ROS 2').choices(DIALECTS).default('ros1'))
    .option('--speed <n>', 'times real time, or "max"', parseSpeed, 1)
    .option('--set <key=value>', 'override a mission key; repeatable', collect)
    .option('--quirk <key=value>', 'behave as some real stacks do; repeatable', collect)
    .option('--fault <kind@at[+for]>', 'make something go wrong; repeatable', collectFault)
    .option('--json', 'print the address as JSON')
    .addHelpText('after', HELP)
    .action(serve);
}

function collectFault(text: string, earlier: Fault[] = []): Fault[] {
  const [, kind, atS, durationS] = /^(.*?)@(.*?)(?:\+(.*))?$/.exec(text) ?? [];
  const fault = faultSchema.safeParse({ kind, atS, durationS }).data;
  if (fault) return [...earlier, fault];
  throw new InvalidArgumentError(
    `Expected KIND@AT or KIND@AT+FOR, such as freeze@60+10. Kinds: ${Object.keys(FAULTS).join(', ')}.`,
  );
}

async function serve(path: string, options: Options): Promise<void> {
  const { port, dialect, speed, fault: faults = [] } = options;
  const settings = readMissionFile(path, options.set, printWarning);
  if (!settings.sim) throw new InputError(`${path}: there is no "sim" section, so no world to serve`);
  const quirks = parseYaml('', '--quirk', quirksSchema, options.quirk);
  if (quirks.wallTime && speed !== 1) throw new InputError('--quirk wallTime=true needs --speed 1');
  const simulator = Simulator.create(settings);
  for (const warning of simulator.world.warnings) console.error(`sortie: warning: ${printable(warning)}`);

  const server = await serveBridge(simulator, settings, { port, dialect, speed, quirks, faults });
  const { url } = server;
  printResult(options, { url, dialect }, () => `Serving a simulated ${dialect} robot at ${url}. Ctrl-C stops it.`);
  await new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  await server.close();
  console.error(
    `Coverage ${(100 * simulator.truth().coverage).toFixed(1)}% after ${simulator.timeS} s of simulated time.`,
  );
}
