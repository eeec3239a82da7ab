import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { writeMapFiles } from '../../src/grid/map-file.ts';
import { withJournal } from '../../src/journal/reader.ts';
import { paintedGrid } from '../planner/support.ts';
import { CLI, scratchDir, sortie } from '../support/cli.ts';
import { OFFICE, worldOf } from '../support/worlds.ts';

const FAST = ['--headless', '--speed', 'max'];

function folder() {
  const dir = scratchDir();
  writeMapFiles(worldOf(OFFICE, [2, 7]).grid, join(dir, 'office.yaml'));
  writeFileSync(join(dir, 'mission.yaml'), 'name: Büro 1\nrobot: { radius: 0.2 }\nsim: { map: office.yaml }\n');
  return dir;
}

test('run prints one JSON value, whose head verify accepts, and never overwrites its journal', async () => {
  const dir = folder();
  const { status, stdout } = await sortie(['run', 'mission.yaml', ...FAST, '--db', 'a.db', '--json'], dir);
  const summary = JSON.parse(stdout);
  expect([status, summary.home]).toEqual([0, 'reached']);
  expect(summary.coverage).toBeGreaterThan(0.95);
  expect(summary.milestones['95'].distanceM).toBeLessThan(summary.distanceM);
  expect((await sortie(['verify', 'a.db', '--head', summary.head], dir)).status).toBe(0);

  const before = readFileSync(join(dir, 'a.db'));
  const again = await sortie(['run', 'mission.yaml', ...FAST, '--db', 'a.db'], dir);
  expect([again.status, again.stderr]).toEqual([2, expect.stringContaining('never overwritten')]);
  const resumed = await sortie(['resume', 'a.db', ...FAST], dir);
  expect([resumed.status, resumed.stderr]).toEqual([2, expect.stringContaining('has ended')]);
  expect(readFileSync(join(dir, 'a.db')).equals(before)).toBe(true);
});

test('without --db the journal is named after the mission, and the summary is in words', async () => {
  const dir = folder();
  const { stdout } = await sortie(['run', 'mission.yaml', ...FAST, '--set', 'duration=10s'], dir);
  expect(stdout).toMatch(/Ended +Mapped [\d.]+%; time was up/);
  expect(readdirSync(join(dir, 'journals'))).toEqual([expect.stringMatching(/^Büro-1-\d{8}T\d{6}Z\.db$/)]);
});

test.each([
  ['sim.start=[0, 0]', 'in a wall'],
  ['goals.approve=true', 'needs an operator'],
  ['keepOutMask=absent.yaml', 'absent.yaml'],
])('%s is refused before any journal is made', async (override, words) => {
  const dir = folder();
  const { status, stderr } = await sortie(['run', 'mission.yaml', ...FAST, '--db', 'a.db', '--set', override], dir);
  expect([status, stderr, existsSync(join(dir, 'a.db'))]).toEqual([2, expect.stringContaining(words), false]);
});

test('Ctrl-C cancels the goal, ends the mission and closes the journal', async () => {
  const dir = folder();
  const child = spawn(process.execPath, [CLI, 'run', 'mission.yaml', '--headless', '--speed', '0.2', '--db', 'a.db'], {
    cwd: dir,
  });
  const types = () => withJournal(join(dir, 'a.db'), (journal) => [...journal.events()].map(({ type }) => type));
  await vi.waitFor(async () => expect(await types()).toContain('goal'), { timeout: 60_000, interval: 200 });
  child.kill('SIGINT');
  expect((await once(child, 'exit'))[0]).toBe(0);
  expect((await types()).filter((type) => !['phase', 'map', 'pose', 'tick'].includes(type)).slice(-4)).toEqual([
    'command',
    'cancel',
    'outcome',
    'mission.ended',
  ]);
  expect(readdirSync(dir).filter((name) => name.startsWith('a.db'))).toEqual(['a.db']);
});

test('decide lists every candidate, with null for those out of reach', async () => {
  const dir = scratchDir();
  const islands = paintedGrid(12, 6, [
    [1, 1, 3, 3, 0],
    [8, 1, 3, 3, 0],
  ]);
  writeMapFiles(islands, join(dir, 'map.yaml'));
  const { stdout } = await sortie(
    ['decide', 'map.yaml', '--pose', '2,2', '--set', 'strategy=paper', '--repeat', '2', '--json'],
    dir,
  );
  const { chosen, candidates, elapsedMs } = JSON.parse(stdout);
  for (const { x, gain, pathM, utility } of candidates) expect(utility).toBe(x > 6 ? null : gain / Math.max(1, pathM));
  expect(candidates[chosen].utility).toBe(Math.max(...candidates.map(({ utility }) => utility)));
  expect(elapsedMs).toBeGreaterThan(0);
});
