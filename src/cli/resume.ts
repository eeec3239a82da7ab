import type { Command } from 'commander';
import { isFolder } from '../audit/team/folder.ts';
import { withJournal } from '../journal/reader.ts';
import { resumeWithRadio } from '../radio/launch.ts';
import { addRunOptions, checkOperator, launchOptions, type RunOptions, supervise } from './supervise.ts';
import { resumeTeamIn } from './supervise-team.ts';

const EXAMPLES = `
The mission keeps its α, zones, failed goals and remaining time. --set takes ros.* keys and sim.map only.

Examples:
  sortie resume run.db
  sortie resume run.db --set ros.url=wss://user:password@robot:9090`;

export function register(program: Command): void {
  const command = program
    .command('resume')
    .description('Continue an interrupted mission in its own journal.')
    .argument('<db>', "a journal whose mission has not ended, or a simulated team's folder")
    .addHelpText('after', EXAMPLES);
  addRunOptions(command).action(async (path: string, options: RunOptions) => {
    if (isFolder(path)) return resumeTeamIn(path, options);
    checkOperator(path, await withJournal(path, (journal) => journal.started.settings), options);
    await supervise(() => resumeWithRadio(path, { ...launchOptions(options), overrides: options.set }), options);
  });
}
