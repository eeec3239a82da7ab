import type { Command } from 'commander';
import { withJournal } from '../journal/reader.ts';
import { resumeWithRadio } from '../radio/launch.ts';
import { addRunOptions, checkOperator, launchOptions, type RunOptions, supervise } from './supervise.ts';

const EXAMPLES = `
The mission keeps its α, zones, failed goals and remaining time. --set takes ros.* keys and sim.map only.

Examples:
  sortie resume run.db
  sortie resume run.db --set ros.url=wss://user:password@robot:9090`;

export function register(program: Command): void {
  const command = program
    .command('resume')
    .description('Continue an interrupted mission in its own journal.')
    .argument('<db>', 'a journal whose mission has not ended')
    .addHelpText('after', EXAMPLES);
  addRunOptions(command).action(async (path: string, options: RunOptions) => {
    checkOperator(path, await withJournal(path, (journal) => journal.started.settings), options);
    await supervise(() => resumeWithRadio(path, { ...launchOptions(options), overrides: options.set }), options);
  });
}
