import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SMALL_POC, studyFile } from '../study/support.ts';
import { CLI, sortie } from '../support/cli.ts';

function workspace(text = SMALL_POC) {
  const { dir, path } = studyFile(text);
  const study = async (out, ...options) => {
    const result = await sortie(['study', path, '--out', out, '--json', '--jobs', '1', ...options], dir);
    return { ...result, json: result.stdout ? JSON.parse(result.stdout) : null };
  };
  const read = (...parts) => readFileSync(join(dir, ...parts), 'utf8');
  const outputs = (out) => ['trials.csv', 'summary.csv', 'index.html'].map((name) => read(out, name));
  return { dir, path, study, read, outputs };
}

test('merged shards, and a continued run, equal the single run, byte for byte', async () => {
  const { study, read, outputs } = workspace();
  expect((await study('whole', '--jobs', '2')).json).toMatchObject({ trials: 16, ran: 16, missing: [] });
  await Promise.all([study('a', '--shard', '1/3'), study('a', '--shard', '2/3')]);
  expect((await study('b', '--shard', '3/3')).status).toBe(0);
  expect(read('b', 'trials.csv').trim().split('\n')).toHaveLength(1 + 6);

  const partial = await study('merged', '--merge', 'a');
  expect([partial.status, partial.json.missing.length, partial.json.ran]).toEqual([1, 6, 0]);
  expect((await study('merged', '--merge', 'a', 'b')).status).toBe(0);
  expect(outputs('merged')).toEqual(outputs('whole'));
  expect((await study('a')).json).toMatchObject({ finished: 16, ran: 6 });
  expect(outputs('a')).toEqual(outputs('whole'));
  expect(read('whole', 'trials.csv').trim().split('\n')).toHaveLength(1 + 16);
});

test.each(['SIGINT', 'SIGKILL'])('after %s a study continues, and redoes only what is lost', async (signal) => {
  // Far too long to finish before the signal comes. Only its first trial is run again, as a shard of one.
  const { dir, path, study, read } = workspace(`seeds: 500${SMALL_POC}`);
  const child = spawn(process.execPath, [CLI, 'study', path, '--out', 'out', '--jobs', '1'], { cwd: dir });
  child.stderr.on('data', (text) => /^1 of 8000 trials .* left/m.test(text) && child.kill(signal));
  expect(await once(child, 'close')).toEqual(signal === 'SIGINT' ? [1, null] : [null, signal]);
  const kept = readdirSync(join(dir, 'out/results')).filter((name) => name.endsWith('.json')).length;
  expect((await study('out', '--shard', '1/8000')).json).toMatchObject({ finished: kept, ran: 0 });

  const first = read('out/results/1.json');
  writeFileSync(join(dir, 'out/results/1.json'), first.slice(0, 50));
  expect((await study('out', '--shard', '1/8000')).json).toMatchObject({ finished: kept, ran: 1 });
  expect(read('out/results/1.json')).toBe(first);
});

test('a trial run alone gives its stored result, and a different one is reported', async () => {
  const { dir, study, read } = workspace();
  await study('a', '--shard', '1/16');
  await study('b', '--shard', '1/16');
  expect((await study('a', '--trial', '1')).json).toMatchObject({ trial: 1, family: 'shannon', sameAsStored: true });

  writeFileSync(join(dir, 'b/results/1.json'), read('b/results/1.json').replace('"iterations":', '"iterations":1'));
  expect(await study('b', '--trial', '1')).toMatchObject({ status: 1, json: { sameAsStored: false } });
  expect(await study('a', '--merge', 'b')).toMatchObject({ status: 2, stderr: expect.stringMatching(/trial 1 has/) });
});

test("another study's folder, and a user's own files, are left alone", async () => {
  const { dir, study, read } = workspace();
  await study('out', '--shard', '1/16');
  const before = read('out/trials.csv');
  const other = await study('out', '--set', 'seeds=[2]');
  expect([other.status, read('out/trials.csv')]).toEqual([2, before]);
  expect(other.stderr).toMatch(/holds another study/);

  mkdirSync(join(dir, 'site'));
  writeFileSync(join(dir, 'site/index.html'), 'mine');
  expect([(await study('site')).status, readdirSync(join(dir, 'site'))]).toEqual([2, ['index.html']]);
});

test.each([
  [['--shard', '0/2'], /I from 1 to N/],
  [['--shard', '3/2'], /I from 1 to N/],
  [['--trial', '17'], /1 to 16/],
  [['--merge', 'nowhere'], /not a study's folder/],
])('%j is bad usage', async (options, message) => {
  expect(await workspace().study('out', ...options)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});
