import type { Command } from 'commander';
import { describeSequel, explainDecision, findDecision } from '../audit/explain.ts';
import { printable } from '../input/text.ts';
import { withJournal } from '../journal/reader.ts';
import { parseCount } from './options.ts';
import { printResult } from './output.ts';

const EXAMPLES = `
Examples:
  sortie explain run.db 12`;

export function register(program: Command): void {
  program
    .command('explain')
    .description('Say why one decision fell as it did, and what came of it.')
    .argument('<db>', 'the journal')
    .argument('<n>', 'the number of the decision, from 1', parseCount)
    .option('--json', 'print the explanation as JSON')
    .addHelpText('after', EXAMPLES)
    .action((path: string, n: number, options: { json?: boolean }) =>
      withJournal(path, (journal) => {
        const decision = findDecision(journal, n);
        const explanation = explainDecision(decision, journal.started.settings);
        const lines = [...explanation.lines, ...describeSequel(journal, decision)];
        printResult(options, { ...explanation, lines }, () => printable(lines.join('\n')));
      }),
    );
}
