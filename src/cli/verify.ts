import { type Command, InvalidArgumentError } from 'commander';
import { type Verification, verifyJournal } from '../audit/verify.ts';
import { counted } from '../audit/words.ts';
import { printable } from '../input/text.ts';
import { printResult } from './output.ts';

const STATES: Record<Verification['state'], string | null> = {
  ended: null,
  running: 'The mission is still running; it was checked up to its last commit.',
  interrupted: 'The mission has no end: it was interrupted. "sortie resume" continues it.',
};

function parseHash(text: string): string {
  const hash = text.trim().toLowerCase();
  if (!/^[0-9a-f]{64}$/.test(hash)) throw new InvalidArgumentError('Expected the 64 hex digits that the run printed.');
  return hash;
}

function describe(result: Verification, headGiven: boolean): (string | null)[] {
  const { mismatch, notRecomputed } = result;
  if (mismatch) {
    return [
      `FAILED${mismatch.seq === null ? '' : ` at event ${mismatch.seq}`}: ${mismatch.what}`,
      `  expected: ${mismatch.expected}`,
      `  found:    ${mismatch.found}`,
      notRecomputed,
    ];
  }
  return [
    result.ok
      ? null
      : `FAILED: --full was given, and ${result.recomputed} of ${counted(result.decisions, 'decision')} could be recomputed.`,
    `${result.ok ? 'OK: the' : 'The'} chain of ${counted(result.events, 'event')}, the maps and the reading tables are intact.`,
    notRecomputed ?? `The statechart refolds, and ${counted(result.recomputed, 'decision')} came out as recorded.`,
    STATES[result.state],
    `Head ${result.head}${headGiven ? ' is the one given.' : ''}`,
    headGiven ? null : 'To rule out a rewrite of the whole chain, give --head the hash that the run printed.',
  ];
}

const EXAMPLES = `
Examples:
  sortie verify run.db
  sortie verify run.db --head HASH --json`;

export function register(program: Command): void {
  program
    .command('verify')
    .description("Check a journal's chain, maps and tables, and recompute every decision.")
    .argument('<db>', 'the journal')
    .option('--head <hash>', 'the hash printed at the end of the run', parseHash)
    .option('--full', 'fail unless every decision could be recomputed')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (path: string, options: { head?: string; full?: boolean; json?: boolean }) => {
      const result = await verifyJournal(path, options);
      const lines = describe(result, options.head !== undefined).filter((line) => line !== null);
      printResult(options, result, () => printable(lines.join('\n')));
      if (!result.ok) process.exitCode = 1;
    });
}
