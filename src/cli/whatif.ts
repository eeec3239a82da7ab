import { type Command, Option } from 'commander';
import { type WhatIf, whatIf } from '../audit/whatif.ts';
import type { Reranked } from '../audit/whatif-share.ts';
import { clock, counted, place } from '../audit/words.ts';
import { describeEntropy, type EntropySpec } from '../entropy/entropy.ts';
import { InputError } from '../input/errors.ts';
import { printable } from '../input/text.ts';
import type { Candidate } from '../planner/types.ts';
import { entropySchema } from '../settings/shared-fields.ts';
import { quantile } from '../study/statistics.ts';
import { parseCount, parsePositive } from './options.ts';
import { printResult } from './output.ts';

interface Options {
  family?: string;
  alpha?: number;
  gamma?: number;
  decision?: number;
  all?: boolean;
  json?: boolean;
}

const MOST_ROWS = 10;
const LOG_EVERY_MS = 5000;
const CLEAR_LINE = '\r\u001b[K';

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

/** How the other choices differ from the recorded ones, taken together. */
function tendency(changes: Reranked[]): string[] {
  const pairs = changes.flatMap(({ recorded, alternative, apartM }) =>
    recorded && alternative ? [{ recorded, alternative, apartM }] : [],
  );
  if (pairs.length < 2) return [];
  const median = (of: (pair: (typeof pairs)[number]) => number | null) =>
    `${quantile(
      pairs.map((pair) => of(pair) ?? 0),
      0.5,
    ).toFixed(1)} m`;
  return [
    `The first change is at ${clock(changes[0].timeS)}, in decision ${changes[0].n}. At the median, the other goal lies ${median((pair) => pair.apartM)} ` +
      `from the recorded one, and takes a drive of ${median((pair) => pair.alternative.pathM)} in place of ${median((pair) => pair.recorded.pathM)}.`,
  ];
}

function describe({ entropy, decisions, changed, note, results }: WhatIf, all = false): string {
  const changes = results.filter((result) => result.changed || decisions === 1);
  const cut = !all && changes.length > MOST_ROWS;
  const furthest = new Set(
    changes.toSorted((a, b) => (b.apartM ?? Number.MAX_VALUE) - (a.apartM ?? Number.MAX_VALUE)).slice(0, MOST_ROWS),
  );
  const rows = changes
    .filter((result) => !cut || furthest.has(result))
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
    `With ${describeEntropy(entropy)} the choice changes in ${changed} of ${counted(decisions, 'decision')}.`,
    ...tendency(changes),
    note,
    ...(cut ? ['', `The ${MOST_ROWS} that differ most (--all lists every change):`] : rows.length > 0 ? [''] : []),
    ...(rows.length > 0 ? lines : []),
  ].join('\n');
}

/** A line that rewrites itself on a terminal, and a line now and then in a log. */
function progressPrinter() {
  const { stderr } = process;
  let loggedMs = performance.now();
  return {
    show(done: number, total: number) {
      const text = `Ranking again: ${done} of ${counted(total, 'decision')}`;
      if (stderr.isTTY) stderr.write(CLEAR_LINE + text);
      else if (performance.now() - loggedMs > LOG_EVERY_MS) {
        loggedMs = performance.now();
        stderr.write(`${text}\n`);
      }
    },
    clear: () => stderr.isTTY && stderr.write(CLEAR_LINE),
  };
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
    .option('--all', 'list every change, and not only the largest')
    .option('--json', 'print every result as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (path: string, options: Options) => {
      const progress = progressPrinter();
      const result = await whatIf(path, entropyOf(options), {
        decision: options.decision,
        onProgress: progress.show,
      }).finally(progress.clear);
      printResult(options, result, () => printable(describe(result, options.all)));
    });
}
