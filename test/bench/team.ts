// What a team buys in 30 minutes on the SubT courses. Prints the tables in docs/benchmarks.md. Its parts are `ground`,
// `alpha` and `cost`.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { geometricMeanInterval, mean } from '../../src/study/statistics.ts';
import { percent, printTable, printTargets, SUBT, TRIAL_OPTIONS, trialRunner, withInterval } from './trials.ts';

const NAMES = ['red', 'blue', 'green', 'amber', 'violet', 'cyan', 'pink', 'white'];
const { values: options } = parseArgs({ options: TRIAL_OPTIONS });
const trials = trialRunner(options, 'team-trial.js');
const cases = trials.cases(SUBT);
const teamOf = (robots) => robots.map((own, i) => ({ name: NAMES[i], ...own }));

/** `label` tells apart the runs that differ only in `sim`. */
async function summaries(label, keysOf) {
  const runs = await Promise.all(cases.map((trial) => trials.run(trial, { name: label, ...keysOf(trial) })));
  return runs.map(({ summary }) => summary);
}

const ratios = (runs, others, measure) =>
  geometricMeanInterval(runs.map((run, i) => measure(run) / measure(others[i])));
const coverage = (run) => run.coverage;

async function ground() {
  const three = (label, radio, lost) =>
    summaries(label, () => ({ team: teamOf([lost ? { sim: { lostAt: 600 } } : {}, {}, {}]), sim: { radio } }));
  const [one, deaf, perfect, ranged, lost] = await Promise.all([
    summaries('one', () => ({})),
    three('deaf', { range: 0 }),
    three('perfect'),
    three('ranged', { range: 100 }),
    three('lost', undefined, true),
  ]);
  const row = (label, runs, withoutRadio) => {
    const robots = runs
      .flatMap((run) => run.robots ?? run)
      .filter(({ durationS, endReason }) => !(endReason === 'fault' && durationS <= 610));
    return [
      label,
      percent(mean(runs.map(coverage))),
      runs === one ? '' : withInterval(ratios(runs, one, coverage)),
      withoutRadio ? withInterval(ratios(runs, withoutRadio, coverage)) : '',
      `${robots.filter(({ home }) => home === 'reached').length} of ${robots.length}`,
    ];
  };
  printTable([
    [`${cases.length} runs each`, 'Mapped', 'Over one robot', 'Over three with no radio', 'Home in time'],
    row('One robot', one),
    row('Three, no radio', deaf),
    row('Three, perfect radio', perfect, deaf),
    row('Three, 100 m radio', ranged, deaf),
    row('Three, perfect radio, one lost at 10:00', lost, deaf),
  ]);
  const kbps = ranged.map(({ newsBytes, durationS }) => (8 * newsBytes) / 1000 / durationS / 3);
  console.log(
    `News by the 100 m radio, for each robot: a mean ${mean(kbps).toFixed(1)} kbit/s, at most ${Math.max(...kbps).toFixed(1)}.\n`,
  );
  printTargets({
    'three map at least 2.3 times what one does': ratios(perfect, one, coverage).mean >= 2.3,
    'and 1.1 times what three with no radio do': ratios(perfect, deaf, coverage).mean >= 1.1,
    'a 100 m radio is no worse than none': ratios(ranged, deaf, coverage).mean >= 1,
    'losing one is no worse than having no radio': ratios(lost, deaf, coverage).mean >= 1,
  });
}

async function alpha() {
  const plans = [[5, 2, 0.5], ...[0.5, 2, 5].map((each) => [each, each, each])];
  const all = await Promise.all(
    plans.map((alphas) =>
      summaries('search', ({ world }) => ({
        team: teamOf(alphas.map((each) => ({ entropy: { alpha: each } }))),
        search: { range: 3 },
        sim: { artifacts: world.artifacts },
      })),
    ),
  );
  const [mixed] = all;
  const sum = (runs, key) => runs.reduce((total, { artifacts }) => total + artifacts[key], 0);
  const over = (runs, measure) => (runs === mixed ? '' : withInterval(ratios(mixed, runs, measure)));
  printTable([
    [`α, ${cases.length} runs each`, 'Mapped', 'Mixed over it', 'Searched', 'Mixed over it', 'Artifacts'],
    ...all.map((runs, i) => [
      plans[i].join(', '),
      percent(mean(runs.map(coverage))),
      over(runs, coverage),
      percent(mean(runs.map(({ searched }) => searched))),
      over(runs, ({ searched }) => searched),
      `${sum(runs, 'found')} of ${sum(runs, 'total')}`,
    ]),
  ]);
}

/** The command as a user gives it, journals and all. */
function cost() {
  const dir = mkdtempSync(join(tmpdir(), 'sortie-team-'));
  const cpuAtExit =
    'data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))';
  const costOf = ({ world }, size, radio) => {
    const [file, db] = [join(dir, 'mission.yaml'), join(dir, `${world.name}-${size}-${radio?.range}`)];
    const team = size > 1 ? teamOf(Array(size).fill({})) : undefined;
    writeFileSync(file, JSON.stringify({ robot: { radius: world.radius }, sim: { ...world.sim, radio }, team }));
    const args = ['--import', cpuAtExit, 'dist/cli/main.js', 'run', file, '--headless', '--speed', 'max', '--db', db];
    const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
    if (status !== 0) throw new Error(stderr);
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trim().split('\n').at(-1));
    return { cpuS: (userCPUTime + systemCPUTime) / 1e6 / size, residentMB: maxRSS / 1024 / size };
  };
  const pairs = cases
    .filter(({ seed }) => seed === cases[0].seed)
    .map((trial) => [trial.world.name, costOf(trial, 1), costOf(trial, 8)]);
  rmSync(dir, { recursive: true });
  const words = ({ cpuS, residentMB }) => `${cpuS.toFixed(1)} s, ${residentMB.toFixed(0)} MB`;
  printTable([
    ['Course', 'One alone', 'Each of eight', 'CPU ratio'],
    ...pairs.map(([name, one, each]) => [name, words(one), words(each), (each.cpuS / one.cpuS).toFixed(2)]),
  ]);
  printTargets({
    'each of eight costs at most 1.5 times one alone': pairs.every(([, one, each]) => each.cpuS <= 1.5 * one.cpuS),
  });
}

if (cases.length === 0) console.log('This needs the SubT courses in ../shared/courses.');
else for (const part of [ground, alpha, cost]) if (trials.wants(part.name)) await part();
await trials.close();
