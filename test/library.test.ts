import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { filter, firstValueFrom } from 'rxjs';
import { expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../src/input/package.ts';
import { scratchDir } from './support/cli.ts';

// The built package, because decisions are made in workers that load it.
const sortie = await import(packagePath('dist/index.js'));
const page = readFileSync(packagePath('docs/library.md'), 'utf8');

test('the example in docs/library.md runs as printed', async () => {
  const dir = scratchDir();
  mkdirSync(join(dir, 'node_modules'));
  symlinkSync(packagePath(''), join(dir, 'node_modules/sortie'));
  writeFileSync(join(dir, 'example.mjs'), page.split(/```(?:js)?\n/)[1]);
  const { stdout, stderr } = await promisify(execFile)(process.execPath, ['example.mjs'], { cwd: dir });
  const [summary, ...decisions] = stdout.trim().split('\n');
  expect(stderr).toBe('');
  expect(summary).toContain(`after ${decisions.length} decisions`);
  expect(decisions[2]).toContain('decision 3: α = 0.5');
  expect(decisions.at(-1)).toContain('α = 3,');
});

test('docs/library.md names every export', () => {
  expect(Object.keys(sortie).filter((name) => !page.includes(`\`${name}`))).toEqual([]);
});

test('bad keys and commands are refused, and a closed mission resumes', async () => {
  const journalPath = join(scratchDir(), 'mission.db');
  expect(() => sortie.startMission({ sim: { wrold: 'cave' } }, { journalPath })).toThrow(/did you mean "world"/);

  const mission = sortie.startMission(sortie.readMissionFile(packagePath('missions/supervised.yaml')), { journalPath });
  onTestFinished(() => mission.close());
  await firstValueFrom(mission.event$.pipe(filter((event) => event.type === 'decision')));
  const negative = { family: 'behavioral', alpha: -1 };
  await expect(mission.command({ name: 'entropy', entropy: negative })).rejects.toThrow(sortie.InputError);
  await expect(mission.preview(negative)).rejects.toThrow(/alpha: expected more than 0/);
  await expect(mission.command({ name: 'remove-zone', id: 'none' })).rejects.toThrow(sortie.CommandRefused);
  expect((await mission.preview({ family: 'shannon' })).verdict).toBe('goal');
  await mission.close();

  const resumed = sortie.resumeMission(journalPath);
  onTestFinished(() => resumed.close());
  expect(await resumed.command({ name: 'stop' })).toMatchObject({ type: 'command', source: 'library' });
  expect((await resumed.finished).endReason).toBe('operator-stop');
  await resumed.close();
  expect(await sortie.verifyJournal(journalPath)).toMatchObject({ ok: true });
});
