import { type Command, Option } from 'commander';
import { type WhatIf, whatIf } from '../audit/whatif.ts';
import { clock, counted, place } from '../audit/words.ts';
import { describeEntropy, type EntropySpec } from '../entropy/entropy.ts';
import { InputError } from '../input/errors.ts';
import { printable } from '../input/text.ts';
import type { Candidate } from '../planner/types.ts';
import { entropySchema } from '../settings/shared-fields.ts';
import { parseCount, parsePositive } from './options.ts';
import { printResult } from './output.ts';

interface Options {
  family?: string;
  alpha?: number;
  gamma?: number;
  decision?: number;
  json?: boolean;
}

function entropyOf({ family, alpha, gamma }: Options): EntropySpec {
  if (family === undefined && alpha === undefined && gamma === undefined) {
    throw new InputError('say what to try: --alpha A, --gamma G or --family shannon');
  }
  const parsed = entropySchema.safeParse({ family: family ?? (gamma ? 'renyi' : 'behavioral'), alpha, gamma });
  if (!parsed.success)
    throw new InputError(`--${parsed.error.issues[0].path.join()}: ${parsed.error.issues[0].message}`);
  const unused = Object.entries({ alpha, gamma }).find(([name, value]) => value && !(name in parsed.data));
  if (unused) throw new InputError(`--${unused[0]} does not go with the ${parsed.data.family} family`);
  return parsed.data;
}

const goal = (winner: Candidate | null) => (winner ? `${place(winner)}, ${winner.pathM?.toFixed(1)} m` : 'no goal');

function describe({ entropy, decisions, changed, note, results }: WhatIf): string {
  const rows = results
    .filter((result) => result.changed || decisions === 1)
    .map((r) => [`${r.n}`, clock(r.timeS), describeEntropy(r.recordedEntropy), goal(r.recorded), goal(r.alternative)]);
  const table = [['Decision', 'Time', 'Recorded with', 'It chose (place, path)', 'It would choose'], ...rows];
  const widths = table[0].map((_, column) => table.reduce((most, row) => Math.max(most, row[column].length), 0));
  const lines = table.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  );
  return [
    ...(rows.length > 0 ? [...lines, ''] : []),
    `With ${describeEntropy(entropy)} the choice changes in ${changed} of ${counted(decisions, 'decision')}.`,
    note,
  ].join('\n');
}

const EXAMPLES = `
Examples:
  sortie whatif run.db --alpha 3
  sortie whatif run.db --family shannon --decision 12`;

export function register(program: Command): void {
  program
    .command('whatif')
    .description('Rank the recorded decisions again under another α or entropy, and show where the choice changes.')
    .argument('<db>', 'the journal')
    .addOption(new Option('--alpha <a>', 'Behavioral entropy with this α').argParser(parsePositive).conflicts('gamma'))
    .option('--gamma <g>', 'Rényi entropy with this γ', parsePositive)
    .option('--family <family>', 'behavioral, shannon or renyi')
    .option('--decision <n>', 'only this decision', parseCount)
    .option('--json', 'print every result as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (path: string, options: Options) => {
      const result = await whatIf(path, entropyOf(options), { decision: options.decision });
      printResult(options, result, () => printable(describe(result)));
    });
}
