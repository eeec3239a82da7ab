import { once } from 'node:events';
import { connect } from 'node:net';
import { hostname } from 'node:os';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { checkAccess } from '../../src/console/access.ts';
import { consoleApp, siteOf } from '../../src/console/app.ts';
import { MAX_BODY_BYTES, RateLimit, Turnstile } from '../../src/console/limits.ts';
import { liveSubject } from '../../src/console/live-subject.ts';
import { call, liveMission, puppet, TOKENS } from './support.ts';

const NOTE = { name: 'note', text: 'hello' };
const bearer = (token) => ({ authorization: `Bearer ${token}` });

/** Hands requests straight to the app as if it were bound as `access` says. No socket is involved. */
async function appBoundTo(access) {
  const mission = await liveMission({ robot: puppet() });
  const subject = liveSubject(mission.run);
  onTestFinished(() => subject.close());
  const app = consoleApp(siteOf(subject), access);
  const post = async (headers) => {
    const init = {
      method: 'POST',
      body: JSON.stringify(NOTE),
      headers: { 'content-type': 'application/json', ...headers },
    };
    return (await app.request('/api/commands', init)).status;
  };
  return { ...mission, app, post };
}

describe('Host and Origin', () => {
  it('on loopback, accepts only loopback names and its own pages', async () => {
    const { post, commands, app } = await appBoundTo({ host: '127.0.0.1', allowHost: ['Proxy.test'] });
    const host = '127.0.0.1:8420';
    for (const headers of [
      {},
      { host: 'other.test' },
      { host: '127.0.0.1.other.test:8420' },
      { host: 'other.test:8420', origin: 'http://other.test:8420' },
      { host: '192.0.2.7:8420' },
      { host, origin: 'http://other.test' },
      { host, origin: 'http://127.0.0.1:3000' },
      { host, origin: 'null' },
      { host, 'sec-fetch-site': 'cross-site' },
    ]) {
      expect(await post(headers), JSON.stringify(headers)).toBe(403);
    }
    expect(await post({ host, 'content-type': 'text/plain' })).toBe(415);
    expect((await app.request('/api/status', { headers: { host: 'other.test' } })).status).toBe(403);
    expect(commands()).toEqual([]);

    for (const own of [host, 'localhost:9000', '[::1]:8420', 'proxy.test']) {
      expect(await post({ host: own, origin: `http://${own}` }), own).toBe(200);
    }
  });

  it('serves the page under a policy that allows nothing from outside', async () => {
    const { url } = await liveMission({ robot: puppet() });
    const { headers } = await fetch(url);
    expect(headers.get('content-security-policy')).toMatch(/default-src 'self'.*frame-ancestors 'none'/);
    expect(headers.get('access-control-allow-origin')).toBeNull();
  });
});

describe('tokens', () => {
  it.each([
    [{ host: '0.0.0.0' }, 'needs --token'],
    [{ host: '::' }, 'needs --token'],
    [{ host: '' }, 'needs --token'],
    [{ host: 'robot.test' }, 'needs --token'],
    [{ host: '0.0.0.0', token: '' }, 'at least 12'],
    [{ host: 'localhost', viewToken: TOKENS.viewToken }, 'needs --token too'],
    [{ host: '::1', token: TOKENS.token, viewToken: TOKENS.token }, 'must differ'],
  ])('refuses to serve %j', (access, cause) => {
    expect(() => checkAccess(access)).toThrow(cause);
  });

  it('on another address, demands the token and still refuses foreign names', async () => {
    const { post, commands } = await appBoundTo({ host: '0.0.0.0', ...TOKENS });
    const host = '192.0.2.7:8420';
    expect(await post({ host })).toBe(401);
    expect(await post({ host: 'localhost' })).toBe(401);
    expect(await post({ host, ...bearer('operator-token-2') })).toBe(401);
    expect(await post({ host: 'other.test', ...bearer(TOKENS.token) })).toBe(403);
    expect(commands()).toEqual([]);
    expect(await post({ host, ...bearer(TOKENS.token) })).toBe(200);
    expect(await post({ host: hostname(), ...bearer(TOKENS.token) })).toBe(200);
  });

  it('lets the view token read, and not command', async () => {
    const { url, commands } = await liveMission({ robot: puppet(), access: TOKENS });
    for (const path of ['status', 'view', 'events', 'map', 'decisions/1'])
      expect((await call(url, path)).status).toBe(401);
    expect((await call(url, 'view', undefined, bearer(TOKENS.viewToken))).body.canCommand).toBe(false);
    expect((await call(url, 'view', undefined, bearer(TOKENS.token))).body.canCommand).toBe(true);
    expect((await call(url, 'commands', { name: 'stop' }, bearer(TOKENS.viewToken))).status).toBe(403);
    expect(commands()).toEqual([]);
  });
});

describe('limits', () => {
  it('refuses a body past the limit, with or without a stated length, and takes the largest zone', async () => {
    const { url, app } = await appBoundTo({ host: '127.0.0.1' });
    const body = JSON.stringify({ name: 'note', text: 'x'.repeat(MAX_BODY_BYTES) });
    expect((await call(url, 'commands', body)).status).toBe(413);
    const headers = { host: 'localhost', 'content-type': 'application/json', 'transfer-encoding': 'chunked' };
    expect((await app.request('/api/commands', { method: 'POST', headers, body })).status).toBe(413);

    const polygon = Array.from({ length: 1000 }, (_, i) => [50 + Math.cos(i / 160), 50 + Math.sin(i / 160)]);
    expect((await call(url, 'commands', { name: 'add-zone', kind: 'keep-out', polygon })).status).toBe(200);
  });

  it('limits the rate of commands, but lets the operator halt the robot', async () => {
    const { url, run } = await liveMission({ robot: puppet() });
    const send = async (name) => (await call(url, 'commands', { name })).status;
    // With the clock held, no credit comes back however slow the machine is.
    const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now());
    onTestFinished(() => clock.mockRestore());
    for (let i = 0; i < 100; i++) expect(await send('approve')).toBe(409);
    expect([await send('approve'), await send('pause'), await send('pause'), await send('stop')]).toEqual([
      429, 200, 429, 200,
    ]);
    expect(run.status.phase).toBe('ended');
  });

  it('gives credit back at the stated rate', () => {
    let nowMs = 0;
    const limit = new RateLimit('commands', 2, 10, () => nowMs);
    limit.spend();
    limit.spend();
    expect(() => limit.spend()).toThrow('too many commands');
    nowMs += 100;
    limit.spend();
    expect(() => limit.spend()).toThrow('too many commands');
  });

  it('runs costly work in turn, turns away a long queue, and outlives a failure', async () => {
    const turnstile = new Turnstile('previews', 1);
    const order = [];
    const first = turnstile.pass(async () => {
      await new Promise(setImmediate);
      order.push('first');
      throw new Error('failed');
    });
    const second = turnstile.pass(async () => order.push('second'));
    await expect(turnstile.pass(async () => order.push('third'))).rejects.toThrow('too many previews');
    await expect(first).rejects.toThrow('failed');
    await second;
    await turnstile.pass(async () => order.push('later'));
    expect(order).toEqual(['first', 'second', 'later']);
  });

  it('runs a mission to its end past clients that stall or leave', async () => {
    const { url, run, served } = await liveMission({ speed: 'max', set: ['duration=60'] });
    const get = 'GET /api/map HTTP/1.1\r\nHost: localhost\r\n\r\n';
    const halfPost =
      'POST /api/commands HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: 50\r\n\r\n{';
    for (const [text, leaves] of [
      [get, false],
      [get, true],
      [halfPost, false],
      [halfPost, true],
    ]) {
      const socket = connect(Number(new URL(url).port), '127.0.0.1').on('error', () => {});
      onTestFinished(() => void socket.destroy());
      await once(socket, 'connect');
      socket.write(text, () => leaves && socket.destroy());
    }
    expect((await run.finished).endReason).toBe('time-limit');
    expect((await call(url, 'status')).body.phase).toBe('ended');
    await served.close();
  });
});
