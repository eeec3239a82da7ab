import type { Command } from 'commander';
import { replaySubject } from '../console/replay-subject.ts';
import { addConsoleOptions, announceConsole, type ConsoleOptions } from './console-options.ts';

const EXAMPLES = `
Examples:
  sortie replay run.db --open
  sortie replay run.db --port 0`;

/** Serves a journal until told to leave. A base can copy it meanwhile. */
export async function serveReplay(db: string, options: ConsoleOptions & { json?: boolean }): Promise<void> {
  const interrupted = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  const served = await announceConsole(replaySubject(db), options);
  if (options.json) console.log(JSON.stringify({ url: served.url }));
  console.error('Press Ctrl-C to stop.');
  await interrupted;
  await served.close();
}

export function register(program: Command): void {
  const command = program
    .command('replay')
    .description('Open the console on a journal: scrub, play, and ask why or what if. It never writes.')
    .argument('<db>', 'the journal of a finished, interrupted or running mission')
    .option('--json', "print the console's address as JSON")
    .addHelpText('after', EXAMPLES);

  addConsoleOptions(command, 'replay').action(serveReplay);
}
