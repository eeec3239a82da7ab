import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { unknownGrid } from '../../src/grid/grid.ts';
import { writeMapFiles } from '../../src/grid/map-file.ts';
import { InputError } from '../../src/input/errors.ts';
import { packagePath } from '../../src/input/package.ts';
import { inShard } from '../../src/study/run-trials.ts';
import { readStudyFile } from '../../src/study/study-file.ts';
import { SMALL_POC, studyFile, studyOf } from './support.ts';

const shipped = (name) => readStudyFile(packagePath(`missions/studies/${name}.yaml`)).study;
const jobsOf = (study) => study.trials.map(({ setting, variant }) => setting.job(variant));

test("the shipped proof of concept is the paper's 840 trials, and 60 at α = 10", () => {
  const { trials } = shipped('poc');
  expect(trials.filter(({ variant }) => !variant.besides)).toHaveLength(840);
  expect(trials.filter(({ variant }) => variant.besides && variant.entropy.alpha === 10)).toHaveLength(60);
});

test('the shipped SubT study is 7 entropies, 2 starts and 10 seeds of 30 minutes in one urban world', () => {
  const missions = jobsOf(shipped('subt')).map(({ settings }) => settings);
  const distinct = (pick) => new Set(missions.map((mission) => JSON.stringify(pick(mission)))).size;
  expect([(m) => m, (m) => m.entropy, (m) => m.sim, (m) => m.seed].map(distinct)).toEqual([140, 7, 2, 10]);
  for (const mission of missions) {
    expect(mission).toMatchObject({ duration: 1800, strategy: 'paper', sim: { world: 'urban', worldSeed: 1 } });
  }
});

test('a mission study crosses its lists, and variants share all else', () => {
  const study = studyOf(`
worlds:
  - { world: cave, starts: [[1, 2], [3, 4, 1]], mapper: trinary }
  - { world: cave }
seeds: 2
sensors: [{ range: 5 }, { fov: 90 }]
strategies: [paper, nearest]
entropies: [{ alpha: 2 }]
mission: { duration: 5m, robot: { radius: 0.1 } }`);
  const missions = jobsOf(study).map(({ settings }) => settings);
  expect(missions).toHaveLength(3 * 2 * 2 * 2);
  expect(missions[0]).toMatchObject({ duration: 300, robot: { radius: 0.1 }, sim: { start: [1, 2] }, seed: 1 });
  expect(missions[1]).toEqual({ ...missions[0], strategy: 'nearest' });
  expect(new Set(study.settings.map(({ columns }) => columns.world))).toEqual(new Set(['cave #1', 'cave #2']));
});

test('the digest follows the trials and the cells of a map, not names, folders or spelling', () => {
  const onMap = (value) => {
    const { dir, path } = studyFile('worlds: [{ map: site.yaml }]');
    const grid = unknownGrid({ width: 2, height: 2, resolutionM: 1, origin: { x: 0, y: 0, yaw: 0 } });
    writeMapFiles({ ...grid, cells: grid.cells.fill(value) }, join(dir, 'site.yaml'));
    return readStudyFile(path).study.digest;
  };
  expect(onMap(0)).toBe(onMap(0));
  expect(onMap(0)).not.toBe(onMap(100));

  const { digest } = studyOf(SMALL_POC);
  expect(studyOf(SMALL_POC, ['proofOfConcept.minPath=2']).digest).not.toBe(digest);
  const { path } = studyFile('');
  const respelt = `\ufeffname: é\nseeds: "1"${SMALL_POC}`.replace('shannon', 'Shannon').replace('1.5', '"1.50"');
  writeFileSync(path, respelt.replaceAll('\n', '\r\n'), 'utf16le');
  expect(readStudyFile(path).study.digest).toBe(digest);
});

test.each([
  ['name: empty', /exactly one of "worlds" and "proofOfConcept"/],
  ['worlds: [{ world: cave }]\nentropys: []', /line 2.*entropys.*entropies/],
  ['worlds: [{ world: cave, strats: [] }]', /strats.*starts/],
  ['worlds: [{ world: cave }]\nseeds: [1, 2, 1]', /line 2.*repeats an earlier entry/],
  ['worlds: [{ world: cave }]\nseeds: 0', /line 2.*seeds.*count from 1 to 1000/],
  ['worlds: [{ world: cave }]\nentropies:\n  - alpha: 0,8', /line 3.*decimal comma/],
  ['worlds: [{ world: cave }]\nmission: { goals: { approve: true } }', /no operator/],
  ['worlds: [{ world: cave, start: [0, 0], starts: [[1, 1]] }]', /one of "start" and "starts"/],
  ['worlds: [{ map: gone.yaml }]', /gone.yaml: no such file/],
  [`${SMALL_POC}strategies: [paper]`, /strategies.*no meaning/],
  [SMALL_POC.replace('[4, 6]', '[4, 7]'), /line 7.*outside the world/],
  [SMALL_POC.replace('alpha: 10', 'alpha: 2'), /already in "entropies"/],
  [`seeds: 1000${SMALL_POC.replace('[1.5]', '[1, 2, 3, 4, 5, 6, 7]')}`, /112000 trials are over the limit/],
])('a bad study is refused with its cause: %#', (text, message) => {
  expect(() => studyOf(text)).toThrow(message);
  expect(() => studyOf(text)).toThrow(InputError);
});

test.each([1, 2, 15, 64, 1000])('%i shards hold each trial once, and are even', (count) => {
  const { trials } = shipped('poc');
  const shards = Array.from({ length: count }, (_, i) => inShard(trials, { index: i + 1, count }));
  expect(shards.flatMap((shard) => shard.map(({ n }) => n)).sort((a, b) => a - b)).toEqual(trials.map(({ n }) => n));
  const sizes = shards.map((shard) => shard.length);
  expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(1);
});
