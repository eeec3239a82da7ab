import type { Command } from 'commander';
import { isFolder } from '../audit/team/folder.ts';
import { replaySubject } from '../console/replay-subject.ts';
import { addConsoleOptions, announceSite, type ConsoleOptions } from './console-options.ts';

const EXAMPLES = `
Examples:
  sortie replay run.db --open
  sortie replay run.db --port 0
  sortie replay team-folder`;

/** Serves a journal, or a folder of them, until told to leave. A base can copy it meanwhile. */
export async function serveReplay(db: string, options: ConsoleOptions & { json?: boolean }): Promise<void> {
  const interrupted = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  // Loaded on demand: other commands have no use for a web server.
  const [{ siteOf }, { folderSite }] = await Promise.all([
    import('../console/app.ts'),
    import('../console/team/mission-site.ts'),
  ]);
  const served = await announceSite(isFolder(db) ? await folderSite(db) : siteOf(replaySubject(db)), options);
  if (options.json) console.log(JSON.stringify({ url: served.url }));
  console.error('Press Ctrl-C to stop.');
  await interrupted;
  await served.close();
}

export function register(program: Command): void {
  const command = program
    .command('replay')
    .description('Open the console on a journal: scrub, play, and ask why or what if. It never writes.')
    .argument('<db>', "the journal of a finished, interrupted or running mission, or a team's or a base's folder")
    .option('--json', "print the console's address as JSON")
    .addHelpText('after', EXAMPLES);

  addConsoleOptions(command, 'replay').action(serveReplay);
}
