import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { isFolder } from '../audit/team/folder.ts';
import { DEFAULT_PORTS } from '../console/address.ts';
import { InputError } from '../input/errors.ts';
import { printable } from '../input/text.ts';
import { withJournal } from '../journal/reader.ts';
import { resumeWithRadio, startWithRadio } from '../radio/launch.ts';
import { startTeam } from '../radio/team.ts';
import { holdsTeam } from '../radio/team-file.ts';
import { readMissionFile } from '../settings/mission-file.ts';
import { printWarning } from './output.ts';
import { addRunOptions, checkOperator, launchOptions, type RunOptions, supervise } from './supervise.ts';
import { resumeTeamIn, superviseTeam } from './supervise-team.ts';

const EXAMPLES = `
Examples:
  sortie run mission.yaml --speed 20
  sortie run team.yaml --speed 20 --db team-1
  sortie run mission.yaml --headless --speed max --db run.db --set entropy.alpha=0.8

Ctrl-C cancels the goal and ends the mission. A second one leaves at once.`;

/** `ending` is empty for a team's folder. */
function freshJournalPath(missionName: string, ending: string): string {
  const slug =
    missionName
      .replace(/[^\p{L}\p{N}]+/gu, '-')
      .replace(/^-|-$/g, '')
      .slice(0, 40) || 'mission';
  const stem = join('journals', `${slug}-${new Date().toISOString().replace(/[-:]|\.\d+/g, '')}`);
  let path = stem + ending;
  for (let n = 2; existsSync(path); n++) path = `${stem}-${n}${ending}`;
  return path;
}

/** For a service manager, which gives the same command at every start. The journal has the mission's settings. */
async function goOn(missionPath: string, db: string, options: RunOptions): Promise<void> {
  const [{ settings }, ended] = await withJournal(
    db,
    (journal) => [journal.started, journal.last('mission.ended')] as const,
  );
  if (ended && options.stay) {
    console.error(`The mission in ${printable(db)} has ended (${ended.reason}). Serving its journal.`);
    const { serveReplay } = await import('./replay.ts');
    return serveReplay(db, { ...options, port: options.port ?? DEFAULT_PORTS.live });
  }
  checkOperator(db, settings, options);
  // A journal keeps no credentials, so an address that had them is read again.
  const url = readMissionFile(missionPath, options.set, printWarning).ros?.url;
  const overrides = url && settings.ros && url !== settings.ros.url ? [`ros.url=${JSON.stringify(url)}`] : [];
  await supervise(() => resumeWithRadio(db, { ...launchOptions(options), overrides }), options);
}

export function register(program: Command): void {
  const command = program
    .command('run')
    .description('Run a mission, on the simulator or a ROS robot, and journal it.')
    .argument('<mission>', 'a mission file')
    .option(
      '--db <file>',
      "the journal to write, which must not exist, or a team's folder (default: a new one in journals/)",
    )
    .option('--resume', 'if --db exists, resume it; if its mission has ended, serve it under --stay')
    .addHelpText('after', EXAMPLES);
  addRunOptions(command).action(async (path: string, options: RunOptions & { db?: string; resume?: boolean }) => {
    if (options.resume && options.db === undefined) throw new InputError('--resume needs --db');
    const { db, resume } = options;
    if (resume && db !== undefined && holdsTeam(db)) return resumeTeamIn(db, { ...options, set: [] });
    if (resume && db !== undefined && existsSync(db) && !isFolder(db)) return goOn(path, db, options);
    const settings = readMissionFile(path, options.set, printWarning);
    checkOperator(path, settings, options);
    const journalPath = db ?? freshJournalPath(settings.name, settings.team ? '' : '.db');
    if (settings.team)
      return superviseTeam(() => startTeam(settings, { ...launchOptions(options), dir: journalPath }), options);
    await supervise(() => startWithRadio(settings, { ...launchOptions(options), journalPath }), options);
  });
}
