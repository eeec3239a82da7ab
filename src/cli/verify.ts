import { type Command, InvalidArgumentError } from 'commander';
import { isFolder, journalsIn } from '../audit/team/folder.ts';
import { type Verification, verifyJournal } from '../audit/verify.ts';
import { counted } from '../audit/words.ts';
import { InputError } from '../input/errors.ts';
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
  ];
}

const HEAD_ADVICE = 'To rule out a rewrite of the whole chain, give --head the hash that the run printed.';

interface Options {
  head?: string;
  full?: boolean;
  json?: boolean;
}

async function verifyOne(path: string, options: Options): Promise<boolean> {
  const result = await verifyJournal(path, options);
  const headGiven = options.head !== undefined;
  const lines = [...describe(result, headGiven), headGiven || result.mismatch ? null : HEAD_ADVICE];
  printResult(options, result, () => printable(lines.filter((line) => line !== null).join('\n')));
  return result.ok;
}

/** A journal that cannot even be opened fails, and keeps no other from being checked. */
async function verifyFolder(dir: string, options: Options): Promise<boolean> {
  if (options.head) throw new InputError(`each journal has a head of its own: give --head with one NAME.db of ${dir}`);
  const robots: ({ name: string } & (Verification | { ok: false; error: string }))[] = [];
  for (const { name, path } of journalsIn(dir)) {
    const result = await verifyJournal(path, options).catch((error: unknown) => {
      if (error instanceof InputError) return { ok: false as const, error: error.message };
      throw error;
    });
    robots.push({ name, ...result });
  }
  const failed = robots.filter(({ ok }) => !ok).map(({ name }) => name);
  const total = (key: 'events' | 'decisions') =>
    robots.reduce((sum, each) => sum + ('error' in each ? 0 : each[key]), 0);
  const lines = robots.flatMap((each) => [
    each.name,
    ...('error' in each ? [`FAILED: ${each.error}`] : describe(each, false)).flatMap((line) =>
      line ? `  ${line}` : [],
    ),
  ]);
  const verdict = failed.length > 0 ? `FAILED: ${failed.join(', ')}.` : `OK: ${counted(robots.length, 'journal')}.`;
  const result = { ok: failed.length === 0, events: total('events'), decisions: total('decisions'), robots };
  printResult(options, result, () => printable([...lines, verdict].join('\n')));
  return result.ok;
}

const EXAMPLES = `
Examples:
  sortie verify run.db
  sortie verify run.db --head HASH --json
  sortie verify team-folder`;

export function register(program: Command): void {
  program
    .command('verify')
    .description("Check a journal's chain, maps and tables, and recompute every decision.")
    .argument('<db>', "the journal, or a team's folder")
    .option('--head <hash>', 'the hash printed at the end of the run', parseHash)
    .option('--full', 'fail unless every decision could be recomputed')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (path: string, options: Options) => {
      if (!(await (isFolder(path) ? verifyFolder : verifyOne)(path, options))) process.exitCode = 1;
    });
}
