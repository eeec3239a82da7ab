import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { withJournal } from '../../src/journal/reader.ts';
import { httpLink } from '../../src/radio/http-link.ts';
import { decodeNews, encodeNews, NEWS_PATH } from '../../src/radio/news-messages.ts';
import { startSortie } from '../radio/processes.ts';
import { scratchDir, sortie } from '../support/cli.ts';
import { forkKeys } from './support.ts';

const TOKENS = ['--token', 'a-secret-of-the-team', '--view-token', 'a-secret-for-onlookers'];

const children = [];

async function started(args) {
  const child = startSortie([...args, '--port', '0', ...TOKENS]);
  children.push(child);
  onTestFinished(() => child.kill());
  return new URL(await child.url).origin;
}

it('passes news from robot to robot, and on through a base, for those with the token', async () => {
  const dir = scratchDir();
  const robot = (name, keys) => {
    writeFileSync(join(dir, `${name}.yaml`), JSON.stringify(forkKeys(dir, { member: { name, ...keys } })));
    return started(['run', join(dir, `${name}.yaml`), '--db', join(dir, `${name}.db`), '--paused']);
  };
  const [red, blue] = [await robot('red'), await robot('blue')];
  await robot('green', { peers: [blue] });
  await started(['base', '--robot', `red=${red}`, `blue=${blue}`, '--dir', join(dir, 'base')]);

  const heardBy = (name) =>
    withJournal(join(dir, `${name}.db`), (journal) =>
      [...new Set([...journal.events({ types: ['news'] })].map(({ from }) => from))].sort(),
    );
  const everyoneHeard = async () =>
    expect(await Promise.all(['red', 'blue', 'green'].map(heardBy))).toEqual([
      ['blue', 'green'],
      ['green', 'red'],
      ['blue', 'red'],
    ]);
  await vi.waitFor(everyoneHeard, { timeout: 120_000, interval: 500 });

  const call = (token, bytes) => httpLink(new URL(red), token, NEWS_PATH)(bytes, new AbortController().signal);
  const { news } = decodeNews(await call(TOKENS[1], encodeNews({ held: [], news: [] })));
  const foreign = encodeNews({ held: [], news: [{ ...news[0], team: 'rivals', from: 'stranger' }] });
  await expect(call(TOKENS[3], foreign)).rejects.toThrow(/needs the token that commands/);
  await expect(call(undefined, foreign)).rejects.toThrow(/Give a team one --token/);
  await expect(call(TOKENS[1], Buffer.from('static'))).rejects.toThrow(/damaged/);
  expect(decodeNews(await call(TOKENS[1], foreign)).held).toContainEqual([
    'rivals',
    'stranger',
    news[0].run,
    Number.MAX_SAFE_INTEGER,
  ]);
  expect(await heardBy('red')).toEqual(['blue', 'green']);
  await vi.waitFor(
    () => expect(children[0].output.stderr).toMatch(/news from stranger is ignored: its member.team is "rivals"/),
    { timeout: 60_000 },
  );

  const base = await started(['base', '--robot', `blue=${blue}`, '--dir', join(dir, 'one')]);
  const ctl = (...args) => sortie(['ctl', '--port', new URL(base).port, '--token', TOKENS[1], ...args]);
  const headers = { authorization: `Bearer ${TOKENS[1]}` };
  const listed = async () => (await (await fetch(`${base}/api/team`, { headers })).json()).robots;
  await vi.waitFor(async () => expect(await listed()).toHaveLength(3), { timeout: 60_000, interval: 500 });
  expect((await ctl('stop', '--wait', '0')).stderr).toMatch(
    /NOT told to stop.*follows only blue: (red, green|green, red)/,
  );
});
