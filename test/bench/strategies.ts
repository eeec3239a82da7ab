// Distance and time to 95% coverage for every strategy. Prints the tables in docs/benchmarks.md.
// Map files given as arguments take the place of the usual worlds.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { parse, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { Piscina } from 'piscina';
import { STRATEGIES } from '../../src/planner/types.ts';
import { WORLDS } from '../../src/settings/sim-settings.ts';
import { geometricMeanInterval, mean } from '../../src/study/statistics.ts';
import { sharedMaps } from '../support/shared.ts';

const LIMIT_S = 7200;
const BASELINE = 'explore-lite';
const { values: options, positionals: mapFiles } = parseArgs({
  allowPositionals: true,
  options: {
    starts: { type: 'string', default: '5' },
    'first-seed': { type: 'string', default: '1' },
    only: { type: 'string' },
    strategies: { type: 'string', default: STRATEGIES.join() },
    // A JSON Lines file of finished trials, which are not run again.
    keep: { type: 'string' },
    jobs: { type: 'string', default: String(availableParallelism()) },
  },
});

const usualWorlds = [
  ...sharedMaps()
    .filter(({ name, start }) => start && name !== 'tb3_world')
    .map(({ name, path, start }) => ({ name, radius: 0.2, sim: { map: path, start } })),
  ...WORLDS.map((world) => ({ name: world, radius: 0.3, sim: { world } })),
];
const givenWorlds = mapFiles.map((file) => ({ name: parse(file).name, radius: 0.2, sim: { map: resolve(file) } }));
const worlds = (givenWorlds.length > 0 ? givenWorlds : usualWorlds).filter(
  ({ name }) => options.only?.split(',').includes(name) ?? true,
);
const strategies = options.strategies.split(',');
const seeds = Array.from({ length: Number(options.starts) }, (_, i) => Number(options['first-seed']) + i);
const cases = seeds.flatMap((seed) =>
  worlds.flatMap((world) => ['graded', 'trinary'].map((mapper) => ({ world, seed, mapper }))),
);
const keyOf = ({ world, seed, mapper }, strategy) => `${world.name} ${seed} ${mapper} ${strategy}`;

const kept = options.keep && existsSync(options.keep) ? readFileSync(options.keep, 'utf8').trim().split('\n') : [];
const results = new Map(
  kept
    .filter(Boolean)
    .map((line) => JSON.parse(line))
    .map((row) => [row.key, row]),
);
const threads = Number(options.jobs);
const pool = new Piscina({
  filename: new URL('strategy-trial.js', import.meta.url).href,
  minThreads: threads,
  maxThreads: threads,
  execArgv: [],
});

async function run(trial, strategy) {
  const { world, seed, mapper } = trial;
  const key = keyOf(trial, strategy);
  if (results.has(key)) return;
  const mission = {
    strategy,
    seed,
    duration: LIMIT_S,
    returnHome: false,
    robot: { radius: world.radius },
    sim: { ...world.sim, mapper },
  };
  const row = { key, ...(await pool.run({ mission, ownStart: seed === 1 })) };
  results.set(key, row);
  if (options.keep) appendFileSync(options.keep, `${JSON.stringify(row)}\n`);
  console.error(`${key}: ${row.distanceM} m, ${row.timeS} s${row.reached ? '' : ', missed'}`);
}
await Promise.all(cases.flatMap((trial) => strategies.map((strategy) => run(trial, strategy))));
await pool.destroy();

/** A miss counts against adaptive as the whole limit at full speed, and for a baseline only as far as it got. */
function figure(trial, strategy, measure) {
  const row = results.get(keyOf(trial, strategy));
  return row.reached || strategy !== 'adaptive' ? row[measure] : LIMIT_S;
}

function ratio(trials, strategy, other, measure) {
  // The floor keeps a start that sees nearly all at once from giving 0 / 0.
  const floored = (trial, name) => Math.max(1, figure(trial, name, measure));
  return geometricMeanInterval(trials.map((trial) => floored(trial, strategy) / floored(trial, other)));
}

const printTable = (rows) =>
  console.log(
    `${[rows[0], rows[0].map(() => '---'), ...rows.slice(1)].map((row) => `| ${row.join(' | ')} |`).join('\n')}\n`,
  );
const withInterval = ({ mean, low, high }) => `${mean.toFixed(2)} (${low.toFixed(2)} to ${high.toFixed(2)})`;
const MEASURES = ['distanceM', 'timeS'];
const misses = (strategy) => cases.filter((trial) => !results.get(keyOf(trial, strategy)).reached).length;

if (STRATEGIES.every((strategy) => strategies.includes(strategy))) {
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
  const worst = (trials, other) => Math.max(...MEASURES.map((m) => ratio(trials, 'adaptive', other, m).mean));
  const targets = {
    [`at most 0.80 of ${BASELINE}`]: worst(cases, BASELINE) <= 0.8,
    'better than nearest and paper': Math.max(worst(cases, 'nearest'), worst(cases, 'paper')) < 1,
    'on no map above 1.10': worlds.every((world) => worst(casesOf(world), BASELINE) <= 1.1),
  };
  for (const [target, met] of Object.entries(targets)) console.log(`${met ? 'met' : 'MISSED'}: ${target}`);
}
