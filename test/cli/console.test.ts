import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import {
  call,
  eventually,
  journalEvents,
  liveMission,
  puppet,
  SQUARE,
  show,
  TOKENS,
  writeMission,
} from '../console/support.ts';
import { CLI, scratchDir, sortie } from '../support/cli.ts';

/** Starts a command that serves, on a free port, and waits for its address. */
async function serving(args) {
  const child = spawn(process.execPath, [CLI, ...args, '--port', '0'], { stdio: ['ignore', 'ignore', 'pipe'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  const exited = once(child, 'exit').then(([status]) => status);
  let stderr = '';
  child.stderr.on('data', (text) => {
    stderr += text;
  });
  await eventually(() => stderr).toMatch(/Console: http:\/\/127\.0\.0\.1:\d+\//);
  const [url, port] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(stderr);
  return { child, exited, url, port };
}

describe('run, ctl and replay', () => {
  it('commands a mission from the terminal, then replays it', async () => {
    const dir = scratchDir();
    const db = join(dir, 'journal.db');
    const run = await serving([
      'run',
      writeMission(dir),
      '--db',
      db,
      '--set',
      'goals.approve=true',
      '--set',
      'confidence=off',
    ]);
    const ctl = (line) => sortie(['ctl', '--port', run.port, ...line.split(' ')]);
    const awaitsApproval = () =>
      eventually(async () => (await call(run.url, 'status')).body.phase).toBe('awaitingApproval');

    await awaitsApproval();
    expect((await ctl('preview 3')).stdout).toMatch(/^Would (drive|keep its goal:) \d+ m to \(/);
    expect((await ctl('alpha 3')).stderr).toContain('α has no effect');
    const lines = {
      skip: {},
      approve: {},
      'entropy renyi 4': { entropy: { family: 'renyi', gamma: 4 } },
      'goto -3,3': { x: -3, y: 3 },
      pause: {},
      'keep-out -9,-5 -7,-5 -7,-3 --id shaft': {
        name: 'add-zone',
        id: 'shaft',
        polygon: [
          [-9, -5],
          [-7, -5],
          [-7, -3],
        ],
      },
      'boundary -12,-6 36,-6 36,18 -12,18': { name: 'add-zone', kind: 'boundary' },
      'remove-zone zone-1': { id: 'zone-1' },
      'time-limit 45m': { durationS: 2700 },
      'note smoke \x1b[31mahead': { text: 'smoke \x1b[31mahead' },
      'alpha-zone 0.3 0,0 150cm,0 2,2 --id lab': { name: 'add-zone', kind: 'alpha', alpha: 0.3 },
      'pin -2,4 red pack': { x: -2, label: 'red pack' },
      'rename 1 drill': { artifact: 1, label: 'drill' },
      resume: {},
    };
    for (const [line, fields] of Object.entries(lines)) {
      if (line === 'skip' || line === 'approve') await awaitsApproval();
      const { status, stdout } = await ctl(line);
      expect([status, stdout], line).toEqual([0, expect.stringMatching(/^Recorded at [ -~αγ]+\n$|^Recorded .*Rényi/)]);
      expect(journalEvents(db, ['command']).at(-1)).toMatchObject({
        source: 'ctl',
        command: { name: line.split(' ')[0], ...fields },
      });
    }
    expect((await ctl('status')).stdout).toMatch(
      /Time +\d+:\d\d of 45:00.*\nEntropy +Rényi γ = 4.*Zones +shaft \(keep-out\)/s,
    );
    expect(await ctl('remove-zone nowhere')).toMatchObject({
      status: 1,
      stderr: 'sortie: refused: there is no zone "nowhere"\n',
    });
    expect((await ctl('artifacts')).stdout).toMatch(/^artifact 1, "drill", at \(-2.00, 4.00\): confirmed/);
    expect((await ctl('time-limit 3000')).stdout).toMatch(
      /set the time limit to 50 min from the start, which leaves 4\d:/,
    );
    expect(await ctl('--check keep-out 2,2 4,2 4,4 2,4')).toMatchObject({
      stdout: expect.stringMatching(/^Not sent/),
      stderr: expect.stringMatching(/Warning: .*covers home/),
    });
    expect(JSON.parse((await ctl('stop --json')).stdout)).toMatchObject({
      command: { name: 'stop' },
      end: { stopped: true },
    });
    expect(await run.exited).toBe(0);

    const replay = await serving(['replay', db]);
    expect((await call(replay.url, 'status')).body).toMatchObject({ mode: 'replay', durationS: 3000, phase: 'ended' });
    replay.child.kill('SIGINT');
    expect(await replay.exited).toBe(0);
  });

  it('does not call a robot stopped that has not confirmed', async () => {
    const robot = puppet();
    const { url, run } = await liveMission({ robot, supervised: true });
    const stop = (...args) => sortie(['ctl', '--port', new URL(url).port, 'stop', ...args]);
    show(robot, SQUARE);
    await eventually(() => run.status.phase).toBe('navigating');
    expect(await stop('--wait', '0.3')).toMatchObject({ status: 1, stderr: expect.stringContaining('NOT confirmed') });
    expect(run.status.phase).toBe('stopping');
    expect(await stop('--force')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/may still be driving\.\n$/),
    });
  });

  it('serves on after the end for as long as a page is open', async () => {
    const dir = scratchDir();
    const run = await serving(['run', writeMission(dir), '--db', join(dir, 'journal.db')]);
    const asPage = { 'x-sortie-page': 'one' };
    await call(run.url, 'commands', { name: 'stop' }, asPage);
    const phase = async () => (await call(run.url, 'view', undefined, asPage)).body.latest.status.phase;
    await eventually(phase).toBe('ended');
    for (let poll = 0; poll < 8; poll++) {
      await new Promise((resolve) => setTimeout(resolve, 100));
      expect(await phase()).toBe('ended');
    }
    expect(await run.exited).toBe(0);
  });

  it('passes the token, and says what is wrong in one line', async () => {
    const { url, commands } = await liveMission({ robot: puppet(), access: TOKENS });
    const { port } = new URL(url);
    const dir = scratchDir();
    const db = join(dir, 'journal.db');
    const run = ['run', writeMission(dir), '--db', db];
    writeFileSync(join(dir, 'other.db'), 'not a journal');

    for (const [args, status, cause] of [
      [['ctl', '--port', port, 'pause'], 1, 'pass --token'],
      [['ctl', '--port', port, '--token', TOKENS.token, 'home'], 1, 'home is not known yet'],
      [['ctl', '--port', port, 'alpha', '0,8'], 2, 'decimal comma'],
      [['ctl', '--port', port, 'keep-out', '0,0', '1,1'], 2, 'at least 3'],
      [['ctl', '--port', port, 'keep-out', '0,0', '4,0', '0,3', '4,3'], 2, 'its edges cross'],
      [['ctl', '--port', port, 'keep-out', '0,0', '1,5,2', '0,3'], 2, 'Expected X,Y'],
      [[...run, '--port', port], 2, `port ${port}: it is in use`],
      [[...run, '--port', '0', '--view-token', TOKENS.viewToken], 2, 'needs --token'],
      [['replay', join(dir, 'other.db'), '--port', '0'], 2, 'not a Sortie journal'],
    ]) {
      const result = await sortie(args);
      expect(result, args.join(' ')).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(cause) });
      expect(result.stderr).not.toMatch(/\n +at /);
    }
    expect(existsSync(db)).toBe(false);
    expect(commands()).toEqual([]);
  });
});
