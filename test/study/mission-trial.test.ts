import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { unknownGrid } from '../../src/grid/grid.ts';
import { writeMapFiles } from '../../src/grid/map-file.ts';
import { JournalReader } from '../../src/journal/reader.ts';
import { checkWorlds } from '../../src/study/check-worlds.ts';
import { runJob } from '../../src/study/run-job.ts';
import { readStudyFile } from '../../src/study/study-file.ts';
import { sortie } from '../support/cli.ts';
import { studyFile } from './support.ts';

/** Two rooms of 6 by 5 m with a door between them. */
function roomsStudy() {
  const file = studyFile(`
worlds: [{ map: rooms.yaml, starts: [[1, 1]] }]
sensors: [{ range: 3, beams: 120 }]
strategies: [paper]
entropies: [{ family: shannon }, { alpha: 0.5 }]
mission: { duration: 5m, robot: { radius: 0.2 } }`);
  const grid = unknownGrid({ width: 120, height: 50, resolutionM: 0.1, origin: { x: 0, y: 0, yaw: 0 } });
  const cells = grid.cells.map((_, cell) => (Math.abs((cell % 120) - 60) <= 1 && cell >= 120 * 14 ? 100 : 0));
  writeMapFiles({ ...grid, cells }, join(file.dir, 'rooms.yaml'));
  return file;
}

function lastTrial(...overrides) {
  const { setting, variant } = readStudyFile(roomsStudy().path, overrides).study.trials.at(-1);
  return runJob(setting.job(variant));
}

const marksOf = (figures) => Object.entries(figures).filter(([column]) => /_\d\d_/.test(column));

test('stopping at the last mark changes no mark', async () => {
  const [early, whole] = [await lastTrial(), await lastTrial('stopEarly=false')];
  expect(early.end_reason).toBe('marks-reached');
  expect(early.duration_s).toBeLessThan(whole.duration_s);
  expect(marksOf(early).filter(([, cost]) => cost !== null)).toHaveLength(16);
  expect(marksOf(early)).toEqual(marksOf(whole));
});

test('a trial that runs out of time keeps its row, with the missed marks empty', async () => {
  const figures = await lastTrial('mission.duration=5s', 'mission.returnHome=false');
  expect(figures).toMatchObject({ end_reason: 'time-limit', coverage_95_time_s: null, entropy_95_distance_m: null });
  expect(marksOf(figures)).toHaveLength(16);
});

test('a start in a wall is refused before any trial runs', () => {
  const { study } = readStudyFile(roomsStudy().path, ['worlds.0.starts=[[1, 1], [6.05, 3]]']);
  expect(() => checkWorlds(study.trials)).toThrow(/\[6.05, 3\] is in a wall/);
});

test('a mission trial run alone repeats its stored result, and leaves a journal of it', async () => {
  const { dir, path } = roomsStudy();
  const study = (...options) => sortie(['study', path, '--out', dir, '--json', ...options]);
  expect((await study('--jobs', '1')).status).toBe(0);
  expect(readFileSync(join(dir, 'index.html'), 'utf8')).toContain('To 95% coverage');

  const alone = JSON.parse((await study('--trial', '2')).stdout);
  expect(alone).toMatchObject({ world: 'rooms', alpha: 0.5, sameAsStored: true, journal: join(dir, 'trial-2.db') });
  const journal = JournalReader.open(alone.journal);
  const ticks = [...journal.events({ types: ['tick'] })];
  journal.close();
  expect(ticks.find(({ truth }) => truth.entropyRemoved >= 0.75).timeS).toBe(alone.entropy_75_time_s);
  expect(ticks.find(({ truth }) => truth.coverage >= 0.9).distanceM).toBe(alone.coverage_90_distance_m);
  expect((await study('--trial', '2')).status).toBe(2);
});

test('a study with a camera measures the floor searched and the artifacts found', async () => {
  const overrides = ['mission.search={range: 2}', 'worlds.0.artifacts=[{at: [1.5, 1]}, {at: [40, 1]}]'];
  const figures = await lastTrial(...overrides);
  expect(figures).toMatchObject({ artifacts_found: 1, artifacts_total: 2 });
  expect(figures.searched_50_time_s).toBeGreaterThan(figures.coverage_50_time_s);
  const { measures, headline } = readStudyFile(roomsStudy().path, overrides).study;
  expect(measures.filter(({ column }) => !(column in figures))).toEqual([]);
  expect([measures.length, headline.column]).toEqual([24, 'coverage_95_time_s']);
});
