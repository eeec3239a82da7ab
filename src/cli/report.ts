import { writeFileSync } from 'node:fs';
import type { Command } from 'commander';
import { fillNewFiles } from '../audit/export/new-file.ts';
import { printable } from '../input/text.ts';
import { printResult } from './output.ts';

const EXAMPLES = `
Examples:
  sortie report run.db --out run.html
  sortie report low.db high.db --out compared.html`;

export function register(program: Command): void {
  program
    .command('report')
    .description('Write one self-contained HTML page on a mission, or comparing several.')
    .argument('<db...>', 'one journal, or up to eight to compare')
    .requiredOption('--out <file>', 'the page to write; an existing file is not overwritten')
    .option('--json', 'print the file written as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (paths: string[], options: { out: string; json?: boolean }) => {
      // Loaded on demand: the plotting library would slow "sortie --help".
      const { renderReport } = await import('../audit/report.ts');
      const page = await renderReport(paths);
      const files = await fillNewFiles([options.out], () => writeFileSync(options.out, page));
      printResult(options, { files }, () => `Wrote ${printable(options.out)}`);
    });
}
