import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { rounded } from '../grid/geometry.ts';
import { InputError } from '../input/errors.ts';
import { printable } from '../input/text.ts';
import { checkWorlds } from '../study/check-worlds.ts';
import { trialRow } from '../study/csv-files.ts';
import { writeOutputs } from '../study/outputs.ts';
import { Progress } from '../study/progress.ts';
import { ResultStore } from '../study/result-store.ts';
import { runJob } from '../study/run-job.ts';
import { inShard, runTrials, type Shard } from '../study/run-trials.ts';
import { readStudyFile } from '../study/study-file.ts';
import type { Study, Trial } from '../study/types.ts';
import { collect, parseCount } from './options.ts';
import { printResult } from './output.ts';

interface Options {
  out: string;
  jobs: number;
  set: string[];
  shard?: Shard;
  merge?: string[];
  trial?: number;
  db?: string;
  json?: boolean;
}

const MAX_JOBS = 1024;
const MISSING_LISTED = 10;

const EXAMPLES = `
Examples:
  sortie study missions/studies/poc.yaml --out poc       run it, or continue it
  sortie study site.yaml --out part-2 --shard 2/8        run an eighth of it
  sortie study site.yaml --out site --merge part-*       put the parts together
  sortie study site.yaml --out site --trial 17           run one again, with a journal`;

function parseShard(text: string): Shard {
  const [index, count] = (/^(\d{1,9})\/(\d{1,9})$/.exec(text.trim()) ?? []).slice(1).map(Number);
  if (!(index >= 1 && index <= count)) throw new InvalidArgumentError('Expected I/N with I from 1 to N, such as 2/8.');
  return { index, count };
}

/** Runs those of `trials` that have no stored result, until they are done or a signal comes. Returns how many ran. */
async function runMissing(trials: Trial[], store: ResultStore, jobs: number): Promise<number> {
  const stored = store.read();
  const missing = trials.filter(({ n }) => !stored.has(n));
  const threads = Math.min(jobs, missing.length, MAX_JOBS);
  console.error(
    `${trials.length - missing.length} trials are stored; running ${missing.length}, ${threads} at a time.`,
  );
  const progress = new Progress(process.stderr, trials.length - missing.length, trials.length);
  const interrupt = new AbortController();
  const abort = () => interrupt.abort();
  process.once('SIGINT', abort).once('SIGTERM', abort);
  let ran = 0;
  try {
    await runTrials(missing, threads, interrupt.signal, (trial, figures) => {
      store.add(trial.n, figures);
      progress.advance();
      ran++;
    });
  } finally {
    process.off('SIGINT', abort).off('SIGTERM', abort);
    progress.close();
  }
  return ran;
}

async function runStudy(study: Study, options: Options): Promise<void> {
  const parts = options.merge?.map((folder) => ResultStore.open(folder, study));
  const trials = options.shard ? inShard(study.trials, options.shard) : study.trials;
  if (!parts) checkWorlds(trials);
  const store = ResultStore.openOrCreate(options.out, study);
  if (parts) store.merge(parts);
  const ran = parts ? 0 : await runMissing(trials, store, options.jobs);
  const { results, files } = await writeOutputs(study, store, { shard: options.shard !== undefined });

  const missing = trials.filter(({ n }) => !results.has(n)).map(({ n }) => n);
  const { user, system } = process.cpuUsage();
  const [wallS, cpuS] = [process.uptime(), (user + system) / 1e6].map((seconds) => rounded(seconds, 1));
  const outcome = { trials: study.trials.length, finished: results.size, ran, missing, wallS, cpuS, files };
  printResult(options, outcome, () =>
    printable(
      `${study.name}: ${results.size} of ${study.trials.length} trials have finished; ` +
        `${ran} ran now, in ${wallS} s (${cpuS} s of CPU).\n${files.join('\n')}`,
    ),
  );
  if (missing.length === 0) return;
  const listed = missing.slice(0, MISSING_LISTED).join(', ') + (missing.length > MISSING_LISTED ? '…' : '');
  const remedy = parts
    ? 'Run their shards again, which keeps what has finished, and merge every folder; or run without --merge.'
    : 'Run the same command to continue.';
  throw new Error(`${missing.length} trials have no result (${listed}). ${remedy}`);
}

async function runAlone(study: Study, n: number, options: Options): Promise<void> {
  const trial = study.trials.at(n - 1);
  if (!trial) throw new InputError(`--trial ${n}: this study's trials are 1 to ${study.trials.length}`);
  const job = trial.setting.job(trial.variant);
  if (options.db && job.kind === 'poc') throw new InputError('--db: a proof-of-concept trial has no journal');
  checkWorlds([trial]);
  const stored = ResultStore.openOrCreate(options.out, study).read().get(n);
  const name = job.kind === 'team' ? `trial-${n}` : `trial-${n}.db`;
  const journal = job.kind === 'poc' ? null : (options.db ?? join(options.out, name));
  const figures = await runJob(job, journal ?? undefined);

  const row = trialRow(trial, figures);
  const sameAsStored = stored ? isDeepStrictEqual(stored, figures) : null;
  const lines = Object.entries({ ...row, journal }).map(([name, value]) => `${name.padEnd(24)}${value ?? '-'}`);
  if (sameAsStored) lines.push('The same as its stored result.');
  printResult(options, { ...row, journal, sameAsStored }, () => printable(lines.join('\n')));
  if (sameAsStored === false) throw new Error(`trial ${n} differs from its stored result, which is left as it is`);
}

export function register(program: Command): void {
  const shard = new Option('--shard <i/n>', 'run only part i of n, counting from 1').argParser(parseShard);
  const merge = new Option('--merge <dirs...>', "gather these shards' results, and run nothing");
  const trial = new Option('--trial <n>', 'run one trial alone; a mission leaves a journal').argParser(parseCount);
  program
    .command('study')
    .description('Run many simulated trials, and compare entropies, strategies and teams.')
    .argument('<file>', 'the study, as YAML')
    .requiredOption('--out <dir>', 'the folder for results, trials.csv, summary.csv and index.html')
    .option('--jobs <n>', 'trials to run at a time', parseCount, availableParallelism())
    .option('--set <key=value>', 'change a key of the file; repeatable', collect, [])
    .addOption(shard)
    .addOption(merge.conflicts('shard'))
    .addOption(trial.conflicts(['shard', 'merge']))
    .option('--db <file>', "with --trial: the journal, or a team's folder (default: <dir>/trial-<n>.db)")
    .option('--json', 'print the outcome as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, options: Options) => {
      if (options.db && !options.trial) throw new InputError('--db needs --trial');
      const { study, warnings } = readStudyFile(file, options.set);
      for (const warning of warnings) console.error(`warning: ${printable(warning)}`);
      await (options.trial ? runAlone(study, options.trial, options) : runStudy(study, options));
    });
}
