import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { verifyJournal } from '../../src/audit/verify.ts';
import { parseRobots } from '../../src/cli/base-robots.ts';
import { wallClock } from '../../src/radio/clock.ts';
import { Follower } from '../../src/radio/follower.ts';
import { httpLink } from '../../src/radio/http-link.ts';
import { RADIO_TYPE } from '../../src/radio/messages.ts';
import { call, eventually, journalEvents, liveMission, TOKENS, writeMission } from '../console/support.ts';
import { scratchDir, sortie } from '../support/cli.ts';
import { startSortie } from './processes.ts';
import { radioProxy } from './proxy.ts';
import { rowsOf } from './rig.ts';

function start(args) {
  const started = startSortie(args);
  onTestFinished(() => started.kill());
  return started;
}

async function proxyTo(url, kbps) {
  const proxy = await radioProxy(url, kbps);
  onTestFinished(() => proxy.close());
  return proxy;
}

describe('sortie base', () => {
  it('supervises through cuts and a kill of either side, and the ended mission waits to be copied', async () => {
    const dir = scratchDir();
    const [db, copies] = [join(dir, 'robot.db'), join(dir, 'copies')];
    const runArgs = [
      'run',
      writeMission(dir),
      '--db',
      db,
      '--resume',
      '--port',
      '0',
      '--speed',
      '4',
      '--token',
      TOKENS.token,
    ];
    let robot = start(runArgs);
    const proxy = await proxyTo(await robot.url, 400);
    const baseArgs = ['base', '--robot', `red=${proxy.url}`, '--dir', copies, '--robot-token', TOKENS.token];
    let base = start([...baseArgs, '--port', '0']);
    const ctl = async (...args) => sortie(['ctl', '--port', new URL(await base.url).port, '--robot', 'red', ...args]);
    const report = async () => (await call(await base.url, 'robots')).body[0];

    await eventually(async () => (await report()).copy.events).toBeGreaterThan(20);
    await eventually(async () => (await ctl('preview', '5')).stdout).toMatch(/^Would /);
    expect(await ctl('remove-zone', 'none')).toMatchObject({ status: 1, stderr: expect.stringContaining('no zone') });
    proxy.cut('stall');
    await eventually(async () => (await report()).inContact).toBe(false);
    expect((await ctl('alpha', '5')).stdout).toContain('command 2. Set Behavioral α = 5: waiting for contact');
    await ctl('home');
    expect((await ctl('withdraw', '3')).stdout).toBe('3. Return home: withdrawn\n');
    expect((await ctl('status')).stdout).toMatch(/Radio +No contact for 0:.*Last contact at \(.*Outbox +2\. .*α = 2/s);

    await Promise.all([base.kill(), robot.kill()]);
    expect(await verifyJournal(join(copies, 'red.db'), { threads: 1 })).toMatchObject({
      ok: true,
      state: 'interrupted',
    });
    [robot, base] = [start(runArgs), start([...baseArgs, '--port', '0'])];
    proxy.pointAt(await robot.url);
    proxy.mend();
    await eventually(async () => (await report()).outbox[1].status).toBe('delivered');

    await base.kill();
    await call(await robot.url, 'commands', { name: 'stop' }, { authorization: `Bearer ${TOKENS.token}` });
    await eventually(() => robot.output.stderr).toContain('for the base');
    const headless = await start([...baseArgs, '--headless', '--json']).exited;
    expect([headless.status, (await robot.exited).status]).toEqual([0, 0]);
    expect(JSON.parse(headless.stdout).robots).toMatchObject([{ complete: true, head: rowsOf(db).at(-1).hash }]);
    expect(readdirSync(copies)).toEqual(['red.db', 'red.outbox']);
    const sources = journalEvents(db, ['command']).map(({ source, command }) => `${source} ${command.name}`);
    expect(sources).toEqual(['base entropy', 'api stop']);

    // As after a reboot, and with a base that has lost everything.
    proxy.pointAt(await start([...runArgs, '--stay']).url);
    expect((await start([...baseArgs, '--dir', join(dir, 'anew'), '--headless']).exited).status).toBe(0);
    expect(rowsOf(join(dir, 'anew/red.db'))).toEqual(rowsOf(db));
  });

  it('fails at once, and says why, when its token is wrong', async () => {
    const { url } = await liveMission({ access: TOKENS });
    const result = await sortie([
      'base',
      '--robot',
      `red=${url}#token=not-the-token`,
      '--dir',
      scratchDir(),
      '--headless',
    ]);
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('red: the robot says: wrong token') });
    expect(result.stdout + result.stderr).not.toContain('not-the-token');
  });

  it.each([
    [['http://127.0.0.1:1/?a=b'], 'takes NAME=URL'],
    [['..=127.0.0.1:1'], 'the name'],
    [['red=ws://127.0.0.1:1'], 'the address of its console'],
    [['red=http://me:secret@127.0.0.1:1'], /^(?!.*secret).*the address of its console/],
    [['red=127.0.0.1:1', 'RED=127.0.0.1:2'], 'the same name'],
    [['red=127.0.0.1:1', 'blue=http://127.0.0.1:1/'], 'the same address'],
  ])('refuses --robot %s', (texts, cause) => {
    expect(() => parseRobots(texts)).toThrow(cause);
  });
});

describe('a bad peer', () => {
  const endless = (response) => {
    const more = () => !response.destroyed && response.write(Buffer.alloc(65536), more);
    more();
  };

  it.each([
    ['never ends its answer', endless, 'over 131072 bytes'],
    ['is a web page', (response) => response.end('<html>Log in</html>'), 'not a Sortie radio message'],
    ['redirects', (response) => response.writeHead(302, { location: '/elsewhere' }).end(), 'HTTP status 302'],
  ])('that %s is named, and leaves the base empty-handed', async (_, answer, cause) => {
    const server = createServer((_, response) => answer(response)).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const [dir, url] = [scratchDir(), new URL(`http://127.0.0.1:${server.address().port}`)];
    const follower = new Follower({ name: 'red', address: url.href, dir }, httpLink(url), wallClock);
    onTestFinished(() => {
      follower.close();
      server.close().closeAllConnections();
    });
    void follower.follow();
    await eventually(() => follower.problem?.text).toContain(cause);
    expect([follower.inContact, follower.holdings.hearsay.last]).toEqual([false, null]);
  });

  it('that is silent, slow or malformed leaves no mark on the mission, which takes its stop', async () => {
    const { url, run, events } = await liveMission();
    const { port } = new URL(url);
    const head = `POST /api/radio HTTP/1.1\r\nHost: 127.0.0.1:${port}\r\nContent-Type: ${RADIO_TYPE}\r\nContent-Length: 900\r\n\r\n`;
    for (const text of ['', head.slice(0, 30), `${head}half a call`]) {
      const socket = connect(Number(port), '127.0.0.1', () => socket.write(text)).on('error', () => {});
      onTestFinished(() => socket.destroy());
    }
    const post = async (body, headers = {}) =>
      (await call(url, 'radio', body, { 'content-type': RADIO_TYPE, ...headers })).status;
    expect(await post('garbage')).toBe(400);
    expect(await post('x'.repeat(200_000))).toBe(413);
    expect(await post('{}', { 'content-type': 'text/plain' })).toBe(415);
    expect(await post('{}', { origin: 'http://example.com' })).toBe(403);
    await eventually(() => run.status.distanceM).toBeGreaterThan(1);
    await call(url, 'commands', { name: 'stop' });
    expect(await run.finished).toMatchObject({ endReason: 'operator-stop' });
    expect(events('contact', 'command.refused')).toEqual([]);
  });
});
