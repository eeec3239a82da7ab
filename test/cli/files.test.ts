import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { parsePoint, parsePort, parseSpeed } from '../../src/cli/options.ts';
import { readMissionFile } from '../../src/settings/mission-file.ts';
import { FIXTURES } from '../grid/map-files.ts';
import { CLI, scratchDir, sortie } from '../support/cli.ts';

describe('sortie map', () => {
  test('prints one JSON value, with its warning on standard error', async () => {
    const path = join(scratchDir(), 'map.yaml');
    writeFileSync(path, `image: ${FIXTURES}/grey.png\nresolution: 0.5\norigin: [0, 0, 0]\nfree_thresh: 0.25`);
    const { status, stdout, stderr } = await sortie(['map', path, '--json']);
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      width: 13,
      height: 7,
      resolution: 0.5,
      free: 52,
      occupied: 39,
      unknown: 0,
    });
    expect(stderr).toContain('grey 205');
    expect((await sortie(['map', path])).stdout).toContain('13 × 7 cells, 6.5 × 3.5 m');
  });

  test('bad input exits with 2 and one line, free of control characters', async () => {
    expect(await sortie(['map', 'no\x1b[2J.yaml', '--json'])).toEqual({
      status: 2,
      stdout: '',
      stderr: 'sortie: no\\x1b[2J.yaml: no such file or folder\n',
    });
  });
});

describe('sortie entropy', () => {
  test.each([
    [['1/3,1/3,1/3', '--family', 'Shannon'], { family: 'shannon', nats: expect.closeTo(Math.log(3), 12) }],
    [['0.2,0.2,0.2,0.2,0.2,0', '--alpha', '5'], { family: 'behavioral', nats: expect.closeTo(1.8374, 4) }],
    [
      ['0.1,0.9', '--gamma', '2', '--measures'],
      { nats: expect.closeTo(-Math.log(0.82), 12), sensitivity: expect.closeTo(0.4292, 4) },
    ],
  ])('%j', async (args, result) => {
    expect(JSON.parse((await sortie(['entropy', ...args, '--json'])).stdout)).toMatchObject(result);
  });

  test.each([
    [['0.3,0.3'], /sum is 0.6, not 1/],
    [['1.5,-0.5'], /not between 0 and 1/],
    [['0.5,0.5', '--alpha', '0,8'], /decimal comma, write 0.8/],
  ])('refuses %j', async (args, cause) => {
    expect(await sortie(['entropy', ...args])).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(cause) });
  });
});

test('sortie init writes a mission that loads and names its schema, and never overwrites', async () => {
  const dir = scratchDir();
  const path = join(dir, 'mission.yaml');
  expect((await sortie(['init'], dir)).status).toBe(0);
  expect(readMissionFile(path).sim?.world).toBe('urban');
  expect(existsSync(new URL(readFileSync(path, 'utf8').split(/\$schema=|\n/)[1]))).toBe(true);
  writeFileSync(path, 'mine');
  expect(await sortie(['init'], dir)).toMatchObject({ status: 2, stderr: expect.stringContaining('already exists') });
  expect(readFileSync(path, 'utf8')).toBe('mine');
});

test('a misspelt command is a usage error, with a suggestion', async () => {
  expect(await sortie(['entorpy'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean entropy?'),
  });
});

test('a reader that leaves early causes no error', async () => {
  const child = spawn(process.execPath, [CLI, 'entropy', '--help']);
  child.stdout.destroy();
  const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
});

test('option parsers', () => {
  expect([parseSpeed('MAX'), parseSpeed('2.5'), parsePort('0')]).toEqual(['max', 2.5, 0]);
  expect([parsePoint('-1.5, 2'), parsePoint('1,2,3')]).toEqual([
    { x: -1.5, y: 2 },
    { x: 1, y: 2, yaw: 3 },
  ]);
  for (const text of ['', '0', '-1', 'fast']) expect(() => parseSpeed(text)).toThrow(/Expected/);
  for (const text of ['', '65536', '1.5']) expect(() => parsePort(text)).toThrow(/Expected/);
  for (const text of ['1', '1,', '1,5,2,5', 'a,b']) expect(() => parsePoint(text)).toThrow(/Expected/);
});
