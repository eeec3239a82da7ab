import { writeFileSync } from 'node:fs';
import type { Command } from 'commander';
import { fillNewFiles } from '../audit/export/new-file.ts';
import { isFolder } from '../audit/team/folder.ts';
import { InputError } from '../input/errors.ts';
import { printable } from '../input/text.ts';
import { printResult } from './output.ts';

const EXAMPLES = `
Examples:
  sortie report run.db --out run.html
  sortie report low.db high.db --out compared.html
  sortie report team-folder --out team.html`;

// The reports are loaded on demand: the plotting library would slow "sortie --help".
async function pageOn(paths: string[]): Promise<string> {
  const folder = paths.find(isFolder);
  if (folder === undefined) return (await import('../audit/report.ts')).renderReport(paths);
  if (paths.length > 1) throw new InputError(`${folder} is a folder: give it alone, or name the journals to compare`);
  return (await import('../audit/team/report.ts')).renderTeamReport(folder);
}

export function register(program: Command): void {
  program
    .command('report')
    .description('Write one self-contained HTML page on a mission or a team, or comparing several missions.')
    .argument('<db...>', "one journal, up to eight to compare, or a team's folder")
    .requiredOption('--out <file>', 'the page to write; an existing file is not overwritten')
    .option('--json', 'print the file written as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (paths: string[], options: { out: string; json?: boolean }) => {
      const page = await pageOn(paths);
      const files = await fillNewFiles([options.out], () => writeFileSync(options.out, page));
      printResult(options, { files }, () => `Wrote ${printable(options.out)}`);
    });
}
