import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer as createHttpsServer } from 'node:https';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { filter, firstValueFrom } from 'rxjs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WebSocketServer } from 'ws';
import { InputError } from '../../src/input/errors.ts';
import { Bridge } from '../../src/ros/link/bridge.ts';
import { RosRobot } from '../../src/ros/ros-robot.ts';
import { rosSchema } from '../../src/settings/ros-settings.ts';
import { scratchDir } from '../support/cli.ts';
import { rosMission } from './support/rig.ts';
import { PATIENT, serveTinyWorld } from './support/served.ts';

const hasOpenssl = spawnSync('openssl', ['version']).status === 0;
const connect = (ros) => firstValueFrom(new Bridge(rosSchema.parse({ timeouts: PATIENT, ...ros })).connect$());

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
}

test.skipIf(!hasOpenssl)('wss:// trusts the CA file and nothing else, and passes the credentials on', async () => {
  const dir = scratchDir();
  const [key, caFile] = [join(dir, 'key.pem'), join(dir, 'ca.pem')];
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=robot -addext';
  spawnSync('openssl', [...request.split(' '), 'subjectAltName=IP:127.0.0.1', '-keyout', key, '-out', caFile]);
  const server = createHttpsServer({ key: readFileSync(key), cert: readFileSync(caFile) });
  const seen = [];
  new WebSocketServer({ server }).on('connection', (_socket, { url, headers }) =>
    seen.push(url, headers.authorization),
  );
  const url = `wss://me:p%40ss@127.0.0.1:${await listen(server)}/ros?token=abc`;

  await expect(connect({ url })).rejects.toThrow(/self-signed certificate/);
  await connect({ url, caFile });
  expect(seen).toEqual(['/ros?token=abc', `Basic ${btoa('me:p@ss')}`]);
});

test('a CA file that is missing or holds no certificate is bad input', () => {
  const caFile = join(scratchDir(), 'ca.pem');
  const open = () => new Bridge(rosSchema.parse({ url: 'wss://rig.invalid', caFile }));
  expect(open).toThrow(new InputError(`${caFile}: no such file or folder`));
  writeFileSync(caFile, 'hello');
  expect(open).toThrow(new InputError(`${caFile}: ros.caFile holds no PEM certificate`));
});

test('a server that accepts and says nothing misses the handshake deadline', async () => {
  const port = await listen(createServer((socket) => socket.on('error', () => {}).resume()));
  await expect(connect({ url: `ws://127.0.0.1:${port}`, timeouts: { connect: 0.2 } })).rejects.toThrow(
    'no WebSocket handshake within 0.2 s',
  );
});

test('a frozen bridge is found by ping', async () => {
  const { url, bridge } = await serveTinyWorld();
  const link$ = new Bridge(rosSchema.parse({ url, timeouts: { ...PATIENT, ping: 0.3 } })).link$();
  const lost$ = link$.pipe(
    filter(({ connection, detail }) => {
      if (connection) bridge.inject('freeze', 5);
      return !connection && detail !== 'connecting';
    }),
  );
  expect(await firstValueFrom(lost$)).toEqual({ connection: null, detail: 'the bridge answered no ping for 0.3 s' });
});

test("mission time ignores a jump of this machine's date", async () => {
  const { url } = await serveTinyWorld();
  const robot = new RosRobot(rosMission({ url, clock: 'wall', timeouts: PATIENT }), 'test');
  onTestFinished(() => robot.close());
  onTestFinished(() => void vi.useRealTimers());
  robot.start();
  let lastS = await firstValueFrom(robot.time$);
  for (const date of ['2099-01-01', '1999-01-01']) {
    vi.setSystemTime(date);
    const nowS = await firstValueFrom(robot.time$);
    expect(nowS).toBeGreaterThan(lastS);
    expect(nowS).toBeLessThan(3600);
    lastS = nowS;
  }
});
