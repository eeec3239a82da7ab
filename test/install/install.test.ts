import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../src/input/package.ts';

// Real installs, with every install script on. They need the npm registry: run them with `npm run test:install`.
// One step is spared: better-sqlite3 would compile three times, for two minutes each. Its installer takes a prebuilt
// binary from a local folder if there is one, so it is given the binary that `npm ci` built in this checkout.

const ROOT = packagePath('');
const SQLITE = packagePath('node_modules/better-sqlite3');
const sqliteVersion = JSON.parse(readFileSync(join(SQLITE, 'package.json'), 'utf8')).version;
const work = mkdtempSync(join(tmpdir(), 'sortie-install-'));
const source = join(work, 'source');
const servers: ChildProcess[] = [];
const env = {
  ...process.env,
  npm_config_better_sqlite3_local_prebuilds: work,
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};

async function run(cwd: string, command: string, ...args: string[]) {
  return (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 1 << 26 })).stdout;
}

beforeAll(async () => {
  const prebuild = `better-sqlite3-v${sqliteVersion}-node-v${process.versions.modules}-${process.platform}-${process.arch}`;
  await run(SQLITE, 'tar', '-czf', join(work, `${prebuild}.tar.gz`), 'build/Release/better_sqlite3.node');

  // A repository of the files as they are now, with nothing built.
  cpSync(ROOT, source, {
    recursive: true,
    filter: (path) => !/^(node_modules|dist|\.git)$/.test(relative(ROOT, path)),
  });
  await run(source, 'git', 'init', '--quiet');
  await run(source, 'git', 'add', '--all');
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  await run(source, 'git', ...identity, 'commit', '--quiet', '--message', 'Snapshot');
});

afterAll(() => {
  for (const server of servers) server.kill('SIGKILL');
  rmSync(work, { recursive: true, force: true, maxRetries: 3 });
});

async function packedTarball() {
  symlinkSync(packagePath('node_modules'), join(source, 'node_modules'));
  return join(work, (await run(source, 'npm', 'pack', '--pack-destination', work)).trim().split('\n').at(-1) ?? '');
}

/** Starts a command that serves the console, and checks that the page and its script arrive. */
async function expectConsole(cwd: string, ...args: string[]) {
  const child = spawn(join(cwd, 'node_modules/.bin/sortie'), [...args, '--port', '0'], { cwd });
  servers.push(child);
  const closed = once(child, 'close');
  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        output += chunk;
        const match = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec(output);
        if (match) resolve(match[0]);
      });
    }
    closed.then(() => reject(new Error(`sortie ${args[0]} ended early:\n${output}`)), reject);
  });
  const page = await (await fetch(url)).text();
  const script = await fetch(new URL(/<script[^>]* src="([^"]+)"/.exec(page)?.[1] ?? 'no-script', url));
  expect(script.headers.get('content-type')).toContain('javascript');
  expect((await script.text()).length).toBeGreaterThan(10_000);
  const status = await (await fetch(`${url}/api/status`)).text();
  expect(status).toContain('first-mission');
  child.kill('SIGINT');
  await closed;
}

test.concurrent.each([
  ['npm pack', packedTarball],
  ['a git URL', async () => `git+${pathToFileURL(source)}`],
])('installed from %s, it runs a mission, serves the console and replays', { timeout: 600_000 }, async (name, spec) => {
  const folder = join(work, `from ${name}`);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{}');
  await run(folder, 'npm', 'install', await spec(), `better-sqlite3@${sqliteVersion}`);
  const sortie = (...args: string[]) => run(folder, join(folder, 'node_modules/.bin/sortie'), ...args);

  await sortie('init');
  const short = ['--set', 'duration=60', '--speed', 'max', '--headless'];
  const summary = JSON.parse(await sortie('run', 'mission.yaml', '--db', 'short.db', ...short, '--json'));
  expect(summary.decisions).toBeGreaterThan(0);
  expect(JSON.parse(await sortie('verify', 'short.db', '--json'))).toMatchObject({
    ok: true,
    decisions: summary.decisions,
  });
  await expectConsole(folder, 'run', 'mission.yaml', '--db', 'live.db');
  await expectConsole(folder, 'replay', 'short.db');

  // Help loads every command, and so every dependency that must have been installed.
  expect(await sortie('--help')).toContain('study');
  const library = "import { entropy } from 'sortie'; console.log(entropy([0.5, 0.5], { family: 'shannon' }))";
  expect(Number(await run(folder, process.execPath, '--input-type=module', '--eval', library))).toBe(Math.LN2);
  for (const file of ['LICENSE', 'dist/index.d.ts', 'dist/mission.schema.json', 'missions/subt.yaml']) {
    expect(existsSync(join(folder, 'node_modules/sortie', file)), file).toBe(true);
  }
});
