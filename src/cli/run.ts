import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { startMission } from '../runner/launch.ts';
import { readMissionFile } from '../settings/mission-file.ts';
import { printWarning } from './output.ts';
import { addRunOptions, checkOperator, launchOptions, type RunOptions, supervise } from './supervise.ts';

const EXAMPLES = `
Examples:
  sortie run mission.yaml --speed 20
  sortie run mission.yaml --headless --speed max --db run.db --set entropy.alpha=0.8

Ctrl-C cancels the goal and ends the mission. A second one leaves at once.`;

function freshJournalPath(missionName: string): string {
  const slug =
    missionName
      .replace(/[^\p{L}\p{N}]+/gu, '-')
      .replace(/^-|-$/g, '')
      .slice(0, 40) || 'mission';
  const stem = join('journals', `${slug}-${new Date().toISOString().replace(/[-:]|\.\d+/g, '')}`);
  let path = `${stem}.db`;
  for (let n = 2; existsSync(path); n++) path = `${stem}-${n}.db`;
  return path;
}

export function register(program: Command): void {
  const command = program
    .command('run')
    .description('Run a mission, on the simulator or a ROS robot, and journal it.')
    .argument('<mission>', 'a mission file')
    .option('--db <file>', 'the journal to write, which must not exist (default: a new file in journals/)')
    .addHelpText('after', EXAMPLES);
  addRunOptions(command).action(async (path: string, options: RunOptions & { db?: string }) => {
    const settings = readMissionFile(path, options.set, printWarning);
    checkOperator(path, settings, options);
    const journalPath = options.db ?? freshJournalPath(settings.name);
    await supervise(() => startMission(settings, { ...launchOptions(options), journalPath }), options);
  });
}
