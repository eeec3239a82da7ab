import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { newsSchema } from '../../src/mission/news.ts';
import { startSortie } from '../radio/processes.ts';
import { scratchDir, sortie } from '../support/cli.ts';
import { call, eventually, TOKENS, writeMission } from './support.ts';
import { baseFor, member, redAndBlue } from './team-support.ts';

const TRIANGLE = [
  [11, 1],
  [13, 1],
  [13, 3],
];

async function base({ access = {}, news = undefined } = {}) {
  const [red, blue] = await redAndBlue();
  const dir = scratchDir();
  const url = await baseFor({ red: red.proxy.url, blue: blue.proxy.url }, access, { dir, news });
  const team = async () => (await call(url, 'team', undefined, { authorization: `Bearer ${TOKENS.token}` })).body;
  await eventually(async () => (await team()).robots.slice(0, 2).map(({ measures }) => measures?.areaM2 > 0)).toEqual([
    true,
    true,
  ]);
  const order = async (command, robots?) => (await call(url, 'team/commands', { command, robots })).body;
  const ctl = (...args) => sortie(['ctl', '--port', new URL(url).port, ...args]);
  return { red, blue, dir, url, team, order, ctl };
}

it("gives places in the team's frame, and sends each robot its own", async () => {
  const { red, blue, url, team, order, ctl } = await base();
  expect((await team()).robots.map(({ status }) => status.pose)).toMatchObject([
    { x: 5, y: 5, yaw: 0 },
    { x: 15, y: 5, yaw: expect.closeTo(Math.PI / 2) },
  ]);

  blue.proxy.cut('reset');
  await eventually(async () => (await team()).robots[1].radio.inContact).toBe(false);
  const receipt = await order({ name: 'add-zone', kind: 'keep-out', polygon: TRIANGLE });
  expect(receipt.fates.map(({ status }) => status)).toEqual(['recorded', 'waiting']);
  expect((await team()).zones).toMatchObject([{ id: 'team-1', polygon: TRIANGLE, robots: ['red'], waiting: ['blue'] }]);
  blue.proxy.mend();
  await eventually(async () => (await team()).zones).toMatchObject([{ robots: ['red', 'blue'], waiting: [] }]);
  expect(red.commands().at(-1).polygon).toEqual(TRIANGLE);
  expect(blue.commands().at(-1).polygon.flat()).toEqual([1, 9, 1, 7, 3, 7]);

  expect((await ctl('robots')).stdout).toMatch(/blue: [\s\S]*Last contact at \(15.00, 5.00\)/);
  const own = await ctl('--robot', 'blue', 'goto', '6,4');
  expect(own.stderr).toContain("(6.00, 4.00) on blue's own map is (16.00, 6.00) on the team's");
  const shared = await ctl('--robot', 'blue', '--team-frame', 'goto', '16,7');
  expect(shared.stdout).toContain('recorded by blue');
  expect(blue.commands().slice(-2)).toMatchObject([
    { x: 6, y: 4 },
    { x: 7, y: 4 },
  ]);
  await eventually(async () =>
    (await call(url, 'team?after=0,0')).body.robots[1].history.feed.map(({ text }) => text),
  ).toContain('Go to (16.00, 7.00) m (base)');
  const far = await call(red.url, 'team/commands', { command: { name: 'pause' } });
  expect(far.body.error).toMatch(/one mission's own console/);
  expect((await order({ name: 'pin', x: 1400, y: 300 })).fates).toMatchObject([
    { robot: 'blue', warnings: expect.arrayContaining([expect.stringMatching(/off the map/)]) },
  ]);
});

it('lists a thing that two robots saw once, beside one that was only passed on, and tells both the verdict', async () => {
  const heard = { name: 'green', ageS: 40, pose: { x: 30, y: 2, yaw: 0 }, goal: null };
  const news = { latest: () => [{ ...heard, artifacts: [{ id: 1, label: 'drill', x: 31, y: 2 }] }] };
  const { red, blue, url, team, ctl } = await base({ news });
  await red.run.command({ name: 'pin', x: 9.8, y: 5, label: 'backpack' }, 'library');
  await blue.run.command({ name: 'pin', x: 2, y: 2, label: 'phone' }, 'library');
  await blue.run.command({ name: 'pin', x: 5, y: 9.8, label: 'backpack' }, 'library');
  await eventually(async () => (await team()).artifacts).toMatchObject([
    { id: 'red:1', x: 10, y: 5, holders: [{ robot: 'red' }, { robot: 'blue', id: 2 }] },
    { id: 'blue:1', x: 18, y: 2 },
    { id: 'green:1', holders: [{ passedOn: true }] },
  ]);

  expect((await ctl('confirm', 'red:1')).stdout).toContain('recorded by red, blue');
  expect([red, blue].map((robot) => robot.commands().at(-1))).toMatchObject([
    { artifact: 1 },
    { name: 'confirm', artifact: 2 },
  ]);
  const toldBlue = async () => (await call(url, 'team?after=0,0')).body.robots[1].history.feed.at(-1).text;
  await eventually(toldBlue).toBe('Confirm red:1 (base)');
  expect((await ctl('artifacts')).stdout).toMatch(/green:1, "drill".*passed on by a teammate/);
  expect((await ctl('status')).stdout).toMatch(
    /red +Paused · α = 2 · In contact[\s\S]*green +Unknown · Heard of 0:40 ago/,
  );
  expect(await ctl('--all', 'alpha', '3')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('REFUSED by green'),
  });
});

it('takes a plain stop for all, calls none stopped without poses, and leaves a folder to verify and report', async () => {
  const { red, blue, dir, team, ctl } = await base();
  const artifacts = [{ id: 4, label: 'drill', x: 31, y: 2, verdict: 'unreviewed' }];
  const item = {
    team: 'team',
    from: 'lost',
    run: 'a',
    n: 1,
    after: 0,
    ageS: 5,
    pose: null,
    goal: null,
    ground: [],
    disagrees: [],
    artifacts,
  };
  red.run.hear([newsSchema.parse(item)]);
  blue.proxy.cut('reset');
  await eventually(async () => (await team()).robots[1].radio.inContact).toBe(false);
  const stopping = ctl('stop');
  await eventually(() => red.run.status.phase).toMatch(/stopping|ended/);
  red.stand(3);
  const first = await stopping;
  expect(first.status).toBe(1);
  expect(first.stdout).toMatch(/Only 1 of 2 robots seen to stop.\n.*NOT reached.*: blue.\n +Seen to stop: red/);

  blue.proxy.mend();
  await eventually(() => blue.run.status.phase).toMatch(/stopping|ended/);
  blue.stand(3);
  expect(await ctl('--all', 'stop', '--wait', '60')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Every robot'),
  });
  await eventually(async () => (await team()).robots.every(({ radio }) => radio.copy.complete)).toBe(true);

  const out = join(scratchDir(), 'team.html');
  expect((await sortie(['report', dir, '--out', out])).status).toBe(0);
  // Each map is 100 m² less its block of 20 by 20 cells.
  expect(readFileSync(out, 'utf8')).toContain(`2 robots mapped ${96 + 75} m²`);
  expect(readFileSync(out, 'utf8')).toContain('passed on by a teammate</td><td>lost:4');
  expect((await team()).artifacts).toMatchObject([{ id: 'lost:4' }]);
  expect(await sortie(['log', dir])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("one robot's journal"),
  });
  writeFileSync(join(dir, 'green.db'), 'not a journal');
  const verified = await sortie(['verify', dir, '--json']);
  expect(verified.status).toBe(1);
  expect(JSON.parse(verified.stdout).robots.map(({ name, ok }) => `${name} ${ok}`)).toEqual([
    'blue true',
    'green false',
    'red true',
  ]);
});

it('knows a robot in the news although the base follows it under another name', async () => {
  const red = await member('red', [0, 0]);
  const news = { latest: () => [{ name: 'red', ageS: 1, pose: null, goal: null, artifacts: [] }] };
  const url = await baseFor({ husky: red.url }, {}, { news });
  await eventually(async () => (await call(url, 'team')).body.robots.map(({ name }) => name)).toEqual(['husky']);
});

it('serves a simulated team, also after a resume with one robot ended, and stops all of it', async () => {
  const dir = scratchDir();
  const db = join(dir, 'team');
  const serving = async (...args) => {
    const child = startSortie([...args, '--port', '0', '--speed', '5']);
    onTestFinished(async () => void (await child.kill()));
    const url = await child.url;
    return { ...child, url, team: async () => (await call(url, 'team')).body };
  };
  const first = await serving('run', writeMission(dir), '--db', db, '--set', 'team=[{name: red}, {name: blue}]');
  await call(first.url, 'team/commands', { command: { name: 'stop' }, robots: ['red'] });
  await eventually(async () => (await first.team()).robots.map(({ halt }) => halt)).toEqual(['stopped', 'untold']);
  await eventually(first.team).toMatchObject({
    name: 'rooms',
    stopAsked: false,
    truth: { coverage: expect.any(Number) },
  });
  await first.kill();

  const second = await serving('resume', db);
  const stopped = await sortie(['ctl', '--port', new URL(second.url).port, 'stop']);
  expect(stopped.stdout).toBe('Stop: recorded by blue; too late for red.\nEvery robot has been seen to stop.\n');
  expect([stopped.status, (await second.exited).status]).toEqual([0, 0]);
});

it("keeps the guards on a team's routes, and records nothing that it refuses", async () => {
  const { red, blue, url } = await base({ access: TOKENS });
  const as = (token) => async (path, body?) =>
    (await call(url, path, body, { authorization: `Bearer ${token}` })).status;
  const [operator, viewer] = [as(TOKENS.token), as(TOKENS.viewToken)];
  const before = [red.commands(), blue.commands()];
  expect([
    await as('')('team'),
    await viewer('team/commands', { command: { name: 'stop' } }),
    await viewer('commands', { name: 'stop' }),
    await operator('team/commands', { name: 'stop' }),
    await operator('team/commands', { command: { name: 'stop' }, robots: [] }),
    await operator('team/commands', { command: { name: 'stop' }, robots: ['red', 'green'] }),
    await operator('team/commands', { command: { name: 'confirm', artifact: 1 } }),
    await operator('team/commands', { command: { name: 'confirm', artifact: 'red:7' } }),
    await operator('team/commands', { command: { name: 'remove-zone', id: 'shaft' } }),
    await operator('team?after=x'),
    await operator('team/picture?widthPx=0'),
    await viewer('team/check', { command: { name: 'home' } }),
  ]).toEqual([401, 403, 403, 400, 400, 400, 400, 409, 409, 400, 400, 200]);
  expect([red.commands(), blue.commands()]).toEqual(before);
});
