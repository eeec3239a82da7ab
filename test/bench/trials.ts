// What the benchmarks of exploring share: their worlds, a pool of threads, and tables.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { sharedCourses, sharedMaps } from '../support/shared.ts';

export const TRIAL_OPTIONS = {
  starts: { type: 'string', default: '5' },
  'first-seed': { type: 'string', default: '1' },
  // Names of worlds, and of the benchmark's parts, with commas between.
  only: { type: 'string' },
  parts: { type: 'string' },
  // A JSON Lines file of finished trials, which are not run again.
  keep: { type: 'string' },
  jobs: { type: 'string', default: String(availableParallelism()) },
};

const asWorld = ({ name, path, start, radius = 0.2, artifacts }) => ({
  name,
  radius,
  artifacts,
  sim: { map: path, start },
});
const courses = (prefix) =>
  sharedCourses()
    .filter(({ name }) => name.startsWith(prefix))
    .map(asWorld);
export const [KTH, SUBT] = [courses('kth_'), courses('subt_')];
export const PUBLIC_MAPS = sharedMaps()
  .filter(({ name, start }) => start && name !== 'tb3_world')
  .map((map) => asWorld({ ...map, radius: 0.2 }));

export function trialRunner(options, trialFile = 'strategy-trial.js') {
  const kept = options.keep && existsSync(options.keep) ? readFileSync(options.keep, 'utf8').split('\n') : [];
  const results = new Map(
    kept
      .filter(Boolean)
      .map((line) => JSON.parse(line))
      .map((row) => [row.key, row]),
  );
  const threads = Number(options.jobs);
  const filename = new URL(trialFile, import.meta.url).href;
  const pool = new Piscina({ filename, minThreads: threads, maxThreads: threads, execArgv: [] });
  const seeds = Array.from({ length: Number(options.starts) }, (_, i) => Number(options['first-seed']) + i);
  async function runAnew(key, { world, seed, mapper }, keys, until) {
    const mission = { seed, robot: { radius: world.radius }, ...keys, sim: { ...world.sim, mapper, ...keys.sim } };
    const row = { key, ...(await pool.run({ mission, ownStart: seed === 1, until })) };
    if (options.keep) appendFileSync(options.keep, `${JSON.stringify(row)}\n`);
    console.error(`${key}: ${row.summary.distanceM} m, ${row.summary.durationS ?? '-'} s`);
    return row;
  }
  return {
    wants: (part) => options.parts?.split(',').includes(part) ?? true,
    /** Each world from each start. Without `mappers`, odd seeds have the graded mapper and even ones the three-valued. */
    cases: (worlds, mappers) =>
      seeds.flatMap((seed) =>
        worlds
          .filter(({ name }) => options.only?.split(',').includes(name) ?? true)
          .flatMap((world) =>
            (mappers ?? [seed % 2 ? 'graded' : 'trinary']).map((mapper) => ({ world, seed, mapper })),
          ),
      ),
    /** Seed 1 starts at the world's own start, and the others at seeded places. `until` stops the mission early. */
    async run({ world, seed, mapper }, keys, until = {}) {
      const key = `${world.name} ${seed} ${mapper} ${JSON.stringify({ ...keys, ...until, sim: undefined })}`;
      if (!results.has(key)) results.set(key, runAnew(key, { world, seed, mapper }, keys, until));
      return results.get(key);
    },
    close: () => pool.destroy(),
  };
}

/** The first second at which a trial's coverage reached a share; null if it never did. */
export function timeToCover({ seconds }, share) {
  return seconds.find(({ coverage }) => coverage >= share)?.timeS ?? null;
}

export function printTable([headings, ...rows]) {
  const lines = [headings, headings.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`);
  console.log(`${lines.join('\n')}\n`);
}

export function printTargets(targets) {
  for (const [target, met] of Object.entries(targets)) console.log(`${met ? 'met' : 'MISSED'}: ${target}`);
  console.log();
}

export function withInterval({ mean, low, high }, decimals = 2) {
  return `${mean.toFixed(decimals)} (${low.toFixed(decimals)} to ${high.toFixed(decimals)})`;
}

export const percent = (share) => `${(100 * share).toFixed(1)}%`;
