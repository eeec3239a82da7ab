// Compares the strategies, and prints the tables in docs/benchmarks.md. Its parts are `courses`, `routes` and `maps`.
// Map files given as arguments take the place of the usual worlds.
import { parse, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { STRATEGIES } from '../../src/planner/types.ts';
import { WORLDS } from '../../src/settings/sim-settings.ts';
import { geometricMeanInterval, mean } from '../../src/study/statistics.ts';
import { compareOnCourses, compareWithKnownMap } from './strategy-courses.ts';
import { PUBLIC_MAPS, printTable, printTargets, TRIAL_OPTIONS, trialRunner, withInterval } from './trials.ts';

const LIMIT_S = 7200;
const BASELINE = 'explore-lite';
const { values: options, positionals: mapFiles } = parseArgs({
  allowPositionals: true,
  options: { ...TRIAL_OPTIONS, strategies: { type: 'string', default: STRATEGIES.join() } },
});
const trials = trialRunner(options);
if (mapFiles.length === 0 && trials.wants('courses')) await compareOnCourses(trials);
if (mapFiles.length === 0 && trials.wants('routes')) await compareWithKnownMap(trials);

// Distance and time to 95% coverage, for every strategy.
const usualWorlds = [...PUBLIC_MAPS, ...WORLDS.map((world) => ({ name: world, radius: 0.3, sim: { world } }))];
const givenWorlds = mapFiles.map((file) => ({ name: parse(file).name, radius: 0.2, sim: { map: resolve(file) } }));
const offered = givenWorlds.length > 0 ? givenWorlds : usualWorlds;
const cases = trials.wants('maps') ? trials.cases(offered, ['graded', 'trinary']) : [];
const worlds = [...new Set(cases.map(({ world }) => world))];
const strategies = options.strategies.split(',');
const keyOf = ({ world, seed, mapper }, strategy) => `${world.name} ${seed} ${mapper} ${strategy}`;
const results = new Map();

async function run(trial, strategy) {
  const { summary } = await trials.run(trial, { strategy, duration: LIMIT_S, returnHome: false }, { coverage: 0.95 });
  const mark = summary.milestones['95'];
  const whole = { timeS: summary.durationS, distanceM: summary.distanceM };
  results.set(keyOf(trial, strategy), { reached: mark !== null, ...(mark ?? whole) });
}
await Promise.all(cases.flatMap((trial) => strategies.map((strategy) => run(trial, strategy))));
await trials.close();

/** A miss counts against adaptive as the whole limit at full speed, and for a baseline only as far as it got. */
function figure(trial, strategy, measure) {
  const row = results.get(keyOf(trial, strategy));
  return row.reached || strategy !== 'adaptive' ? row[measure] : LIMIT_S;
}

function ratio(among, strategy, other, measure) {
  // The floor keeps a start that sees nearly all at once from giving 0 / 0.
  const floored = (trial, name) => Math.max(1, figure(trial, name, measure));
  return geometricMeanInterval(among.map((trial) => floored(trial, strategy) / floored(trial, other)));
}

const MEASURES = ['distanceM', 'timeS'];
const misses = (strategy) => cases.filter((trial) => !results.get(keyOf(trial, strategy)).reached).length;

if (cases.length > 0 && ['adaptive', BASELINE].every((strategy) => strategies.includes(strategy))) {
  const others = strategies.filter((strategy) => strategy !== 'adaptive');
  printTable([
    ['`adaptive` over', 'Distance', 'Time', 'Its runs that missed 95%'],
    ...others.map((other) => [
      `\`${other}\``,
      ...MEASURES.map((m) => withInterval(ratio(cases, 'adaptive', other, m))),
      `${misses(other)} of ${cases.length}`,
    ]),
  ]);
  console.log(`\`adaptive\` missed 95% in ${misses('adaptive')} of ${cases.length} runs.\n`);
  const rivals = strategies.filter((strategy) => strategy !== BASELINE);
  const casesOf = (world) => cases.filter((trial) => trial.world === world);
  printTable([
    ['Map', `\`${BASELINE}\`, mean`, ...rivals.map((strategy) => `\`${strategy}\``)],
    ...worlds.map((world) => {
      const [metres, seconds] = MEASURES.map((m) =>
        mean(casesOf(world).map((trial) => figure(trial, BASELINE, m))).toFixed(0),
      );
      const ratios = (strategy) =>
        MEASURES.map((m) => ratio(casesOf(world), strategy, BASELINE, m).mean.toFixed(2)).join(' / ');
      return [world.name, `${metres} m / ${seconds} s`, ...rivals.map(ratios)];
    }),
  ]);
  const worst = (among, other) => Math.max(...MEASURES.map((m) => ratio(among, 'adaptive', other, m).mean));
  printTargets({
    [`at most 0.80 of ${BASELINE}`]: worst(cases, BASELINE) <= 0.8,
    [`better than ${others.join(', ')}`]: others.every((other) => worst(cases, other) < 1),
    'on no map above 1.10': worlds.every((world) => worst(casesOf(world), BASELINE) <= 1.1),
  });
}
