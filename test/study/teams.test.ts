import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { unknownGrid } from '../../src/grid/grid.ts';
import { writeMapFiles } from '../../src/grid/map-file.ts';
import { JournalReader } from '../../src/journal/reader.ts';
import { checkWorlds } from '../../src/study/check-worlds.ts';
import { eachVariant, paperGroups } from '../../src/study/cohorts.ts';
import { readStudyFile } from '../../src/study/study-file.ts';
import { sortie } from '../support/cli.ts';
import { studyFile, studyOf } from './support.ts';

/** A corridor of 40 m, entered in its middle, with an artifact on each side. */
function corridorStudy() {
  const file = studyFile(`
worlds: [{ map: corridor.yaml, start: [20, 1], artifacts: [{ at: [12, 1] }, { at: [28, 1] }] }]
sensors: [{ range: 3, beams: 120 }]
mission: { duration: 15s, returnHome: false, robot: { radius: 0.2 }, search: { range: 2 } }
teams: [{ robots: 1 }, { robots: 2 }]`);
  const grid = unknownGrid({ width: 400, height: 20, resolutionM: 0.1, origin: { x: 0, y: 0, yaw: 0 } });
  writeMapFiles({ ...grid, cells: grid.cells.map(() => 0) }, join(file.dir, 'corridor.yaml'));
  return file;
}

test("teams are crossed with the study's entropies, unless every robot has its own", () => {
  const { variants, trials } = studyOf(`
worlds: [{ world: cave, radio: { range: 50 } }]
entropies: [{ alpha: 2 }, { alpha: 5 }]
teams:
  - { robots: 2 }
  - { robots: [{}, { entropy: { alpha: 0.3 } }], radio: { range: 0 } }
  - { name: mixed, robots: [{ entropy: { alpha: 9 } }, { entropy: { alpha: 0.3 } }] }`);
  expect(eachVariant(variants).map(({ label }) => label)).toEqual([
    '2 robots, Behavioral α = 2',
    '2 robots, Behavioral α = 5',
    '2 robots, no radio, Behavioral α = 2',
    '2 robots, no radio, Behavioral α = 5',
    'mixed',
  ]);
  expect(paperGroups(variants).map(({ members }) => members)).toEqual([variants.slice(0, 2), variants.slice(2, 4)]);
  expect(trials.map(({ setting, variant }) => setting.job(variant).settings.sim.radio.range)).toEqual([
    50, 50, 0, 0, 50,
  ]);
});

test.each([
  ['teams: [{ robots: 9 }]', /line 2: teams\[0\].robots: .*count from 1 to 8/],
  ['teams: [{ robots: [{ sim: { world: urban } }] }]', /robots\[0\].sim.world: a team has one world/],
  ['teams: [{ robots: [{ goals: { approve: true } }] }]', /no operator/],
  ['teams: [{ robots: 2 }]\nstopEarly: true', /line 3: stopEarly/],
  ['mission: { team: [{ name: red }] }', /under "teams"/],
])('%s is refused', (text, message) => {
  expect(() => studyOf(`worlds: [{ world: cave }]\n${text}`)).toThrow(message);
});

test("a robot's own start is checked before any trial runs", () => {
  const { study } = readStudyFile(corridorStudy().path, ['teams.1.robots=[{}, { sim: { start: [90, 1] } }]']);
  expect(() => checkWorlds(study.trials)).toThrow(/robot2.*off the map/);
});

test("a study measures the whole team, and one trial leaves the team's folder", async () => {
  const { dir, path } = corridorStudy();
  const study = (...options) => sortie(['study', path, '--out', dir, '--json', ...options]);
  expect((await study('--jobs', '1')).status).toBe(0);
  expect(readFileSync(join(dir, 'summary.csv'), 'utf8')).toMatch(
    /^artifacts_found,all,2 robots,1,0,2,.*,1 robot,1,1,/m,
  );
  expect(readFileSync(join(dir, 'index.html'), 'utf8')).toMatch(/2 robots<.*Behavioral α = 2.*More is better/s);

  const row = JSON.parse((await study('--trial', '2')).stdout);
  expect(row).toMatchObject({ team: '2 robots', robots: 2, sameAsStored: true, journal: join(dir, 'trial-2') });
  const journal = JournalReader.open(join(row.journal, 'robot2.db'));
  const { truth, distanceM } = journal.last('tick');
  journal.close();
  expect(row.coverage).toBeGreaterThan(1.4 * truth.coverage);
  expect(row.distance_m).toBeGreaterThan(1.4 * distanceM);
  expect(row.coverage_50_distance_m).toBeGreaterThan(row.coverage_50_time_s);
});
