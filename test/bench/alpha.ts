// What α buys, by the simulator's truth. Prints the tables in docs/method.md. Its parts are `trade-off`, `artifacts`
// and `smoke`; `--plot FILE` says where the trade-off is drawn.
import { parseArgs } from 'node:util';
import { geometricMeanInterval, mean, meanInterval } from '../../src/study/statistics.ts';
import { tradeOff } from './alpha-trade-off.ts';
import { KTH, percent, printTable, SUBT, TRIAL_OPTIONS, timeToCover, trialRunner, withInterval } from './trials.ts';

const ALPHAS = [0.2, 0.5, 1, 2, 5];
const search = { range: 3 };
const { values: options } = parseArgs({
  options: { ...TRIAL_OPTIONS, plot: { type: 'string', default: 'docs/alpha.svg' } },
});
const trials = trialRunner(options);
const runAll = (cases, keysOf) => Promise.all(cases.map((trial) => trials.run(trial, keysOf(trial))));

/** Thirty minutes on the SubT courses, with their own artifacts, and home in time. */
async function artifacts() {
  const plans = [
    ...ALPHAS.map((alpha) => [`${alpha}`, { entropy: { alpha } }]),
    ['5, then 0.2 from 15:00', { entropy: { alpha: 5 }, schedule: [{ at: 900, alpha: 0.2 }] }],
  ];
  const cases = trials.cases(SUBT);
  if (cases.length === 0) return;
  const all = await Promise.all(
    plans.map(([, keys]) => runAll(cases, ({ world }) => ({ ...keys, search, sim: { artifacts: world.artifacts } }))),
  );
  const boldest = all[ALPHAS.length - 1];
  const found = ({ summary }) => summary.artifacts.found;
  const rows = all.map((runs, i) => {
    const of = (pick) => runs.map(({ summary }) => pick(summary));
    const total = (key) => runs.reduce((sum, { summary }) => sum + summary.artifacts[key], 0);
    return [
      plans[i][0],
      `${total('found')} of ${total('total')}`,
      runs === boldest ? '' : withInterval(meanInterval(runs.map((run, k) => found(run) - found(boldest[k]))), 1),
      ...[(summary) => summary.coverage, (summary) => summary.searched].map((pick) => percent(mean(of(pick)))),
      `${of(({ home }) => home).filter((home) => home === 'reached').length} of ${runs.length}`,
    ];
  });
  printTable([['α', 'Artifacts found', 'More than α = 5, a mission', 'Mapped', 'Searched', 'Home in time'], ...rows]);
}

/** The two smaller KTH floors, full of smoke, with the graded mapper and no camera. */
async function smoke() {
  const everywhere = [
    [-999, -999],
    [999, -999],
    [999, 999],
    [-999, 999],
  ];
  const cases = trials.cases(
    KTH.filter(({ name }) => !name.includes('PLAN')),
    ['graded'],
  );
  if (cases.length === 0) return;
  const keys = { name: 'smoke', duration: 7200, returnHome: false, sim: { smoke: [{ polygon: everywhere }] } };
  const byAlpha = await Promise.all(ALPHAS.map((alpha) => runAll(cases, () => ({ ...keys, entropy: { alpha } }))));
  const shannon = byAlpha[ALPHAS.indexOf(1)];
  const [to90, toEnd] = [(run) => timeToCover(run, 0.9) ?? keys.duration, (run) => run.summary.durationS];
  const rows = byAlpha.map((runs, i) => [
    ALPHAS[i],
    ...[to90, toEnd].map((time) =>
      runs === shannon
        ? `${mean(runs.map(time)).toFixed(0)} s`
        : withInterval(geometricMeanInterval(runs.map((run, k) => time(run) / time(shannon[k])))),
    ),
    ...['coverage', 'entropyRemoved'].map((share) => percent(mean(runs.map(({ summary }) => summary[share])))),
  ]);
  printTable([['α, in smoke', 'Time to 90%, over α = 1', 'Time to the end', 'Mapped', 'Entropy removed'], ...rows]);
}

if (trials.wants('trade-off')) await tradeOff(trials, { alphas: ALPHAS, search, plotPath: options.plot });
if (trials.wants('artifacts')) await artifacts();
if (trials.wants('smoke')) await smoke();
await trials.close();
