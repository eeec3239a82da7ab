import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { verifyJournal } from '../../src/audit/verify.ts';
import { withJournal } from '../../src/journal/reader.ts';
import { resumeTeam, startTeam } from '../../src/radio/team.ts';
import { runTrial } from '../../src/runner/trial.ts';
import { startSortie } from '../radio/processes.ts';
import { scratchDir, sortie } from '../support/cli.ts';
import { forkKeys, forkMission, named } from './support.ts';

const THREE = named('red', 'blue', 'green');

async function explore(keys, options = {}) {
  const events = {};
  const onEvent = (name, event) => {
    events[name] ??= [];
    events[name].push(event);
  };
  const team = startTeam(forkMission(scratchDir(), { team: THREE, ...keys }), { speed: 'max', onEvent, ...options });
  const summary = await team.finished;
  await team.close();
  const of = (name, type) => events[name].filter((event) => event.type === type);
  return { summary, events, of };
}

/** The arms of the fork that a robot went more than halfway down. */
function armsOf(poses) {
  const arms = poses.flatMap(({ x, y }) => (y > 40 ? 'north' : y < 14 ? 'south' : x > 27 ? 'east' : []));
  return [...new Set(arms)];
}

describe('a simulated team', () => {
  it.each([
    ['a perfect radio', undefined],
    ['a radio of 20 m', { range: 20 }],
  ])('splits up at a fork, and repeats from its seed, with %s', async (_, radio) => {
    const [first, second] = [await explore({ sim: { radio } }), await explore({ sim: { radio } })];
    expect(new Set(THREE.map(({ name }) => armsOf(first.of(name, 'pose'))[0])).size).toBe(3);
    expect(first.summary.coverage).toBeGreaterThan(0.98);
    expect(first.summary.robots.map(({ home }) => home)).toEqual(Array(3).fill('reached'));
    for (const { name } of THREE) expect(second.events[name].slice(1)).toEqual(first.events[name].slice(1));
  });

  it('does with no radio just what its robots do alone, and takes longer than with one', async () => {
    const [deaf, heard] = [await explore({ sim: { radio: { range: 0 } } }), await explore({})];
    const alone = await runTrial(forkMission(scratchDir(), {}));
    const { coverage, distanceM, decisions } = alone;
    expect(deaf.summary.robots[0]).toMatchObject({ coverage, distanceM, decisions });
    expect(deaf.of('red', 'news')).toEqual([]);
    expect(heard.summary.durationS).toBeLessThan(0.75 * deaf.summary.durationS);
  });

  it('passes news on through a robot in between, and only then', async () => {
    const at = (name, y) => ({ name, sim: { start: [14, y] } });
    const line = async (team) => {
      const { of } = await explore(
        { duration: 20, returnHome: false, team, sim: { radio: { range: 15, at: [39, 27] } } },
        { paused: true },
      );
      return [...new Set(of('red', 'news').map(({ from }) => from))].sort();
    };
    expect(await line([at('red', 5), at('blue', 17), at('green', 29)])).toEqual(['blue', 'green']);
    expect(await line([at('red', 5), at('green', 29)])).toEqual([]);
  });

  it("finishes a lost robot's work, and counts the artifacts of all", async () => {
    const artifacts = [
      [14, 3],
      [14, 51],
      [38, 27],
    ].map((at) => ({ kind: 'drill', at }));
    const team = [{ name: 'red' }, { name: 'blue', sim: { lostAt: 20 } }];
    const { summary, of } = await explore({ team, search: { range: 2 }, entropy: { alpha: 1 }, sim: { artifacts } });
    expect(summary).toMatchObject({ endReason: 'fault', artifacts: { found: 3, total: 3 } });
    expect(summary.coverage).toBeGreaterThan(0.98);
    expect(of('red', 'news').at(-1).timeS).toBeLessThanOrEqual(21);
    expect(of('red', 'news.sent').flatMap((news) => news.artifacts.map(({ label }) => label))).toContain('drill');
  });

  it('raises an alert for a wrong frame, on which both set the news aside, and none for half a metre', async () => {
    const outcome = async (frame) => {
      const { of } = await explore({ duration: 60, team: [{ name: 'red' }, { name: 'blue', member: { frame } }] });
      const alerts = ['red', 'blue'].flatMap((name) => of(name, 'alert.raised').map(({ kind }) => kind));
      const ignored = ['red', 'blue'].map(
        (name) => of(name, 'request').flatMap(({ changes }) => changes.set.team?.ignored ?? [])[0],
      );
      return [alerts.includes('maps-disagree'), ...ignored];
    };
    expect(await outcome([0.35, 0.35])).toEqual([false, undefined, undefined]);
    expect(await outcome([1.5, 1.5])).toEqual([true, 'blue', 'red']);
  });
});

describe('sortie run, with a team', () => {
  function missionIn(dir, keys) {
    writeFileSync(join(dir, 'team.yaml'), JSON.stringify(forkKeys(dir, keys)));
    return join(dir, 'team.yaml');
  }
  const reachedS = (path) => withJournal(path, (journal) => journal.last('tick')?.timeS ?? 0).catch(() => 0);

  it('is killed and resumed, with one robot already ended, and each journal verifies alone', async () => {
    const dir = scratchDir();
    const team = [{ name: 'red' }, { name: 'blue' }, { name: 'green', duration: 22, returnHome: false }];
    const db = join(dir, 'out');
    const args = [
      'run',
      missionIn(dir, { team, sim: { radio: { range: 30 } } }),
      '--db',
      db,
      '--headless',
      '--resume',
      '--json',
    ];
    const killed = startSortie([...args, '--speed', '15']);
    while ((await reachedS(join(db, 'red.db'))) < 30) await sleep(50);
    await killed.kill();

    const { status, stdout } = await sortie([...args, '--speed', 'max']);
    const { coverage, robots } = JSON.parse(stdout);
    expect(status).toBe(0);
    expect(coverage).toBeGreaterThan(0.98);
    expect(robots.map(({ name, home }) => `${name} ${home}`)).toEqual([
      'red reached',
      'blue reached',
      'green not-asked',
    ]);
    for (const { journal } of robots)
      expect(await verifyJournal(journal, { threads: 1 })).toMatchObject({ ok: true, notRecomputed: null });
    const heardAfter = await withJournal(
      robots[0].journal,
      (red) => red.last('news').seq > red.last('mission.resumed').seq,
    );
    expect(heardAfter).toBe(true);
    expect(await sortie(['resume', db, '--headless'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('nothing to resume'),
    });
  });

  it('goes on if it was killed before every journal began, but not without one that had', async () => {
    const dir = join(scratchDir(), 'out');
    await startTeam(forkMission(scratchDir(), { team: THREE, duration: 5, returnHome: false }), {
      dir,
      speed: 'max',
    }).close();
    writeFileSync(join(dir, 'blue.db'), '');
    rmSync(join(dir, 'green.db'));
    const resumed = resumeTeam(dir, { speed: 'max' });
    expect((await resumed.finished).robots.map(({ endReason }) => endReason)).toEqual(Array(3).fill('time-limit'));
    await resumed.close();
    rmSync(join(dir, 'green.db'));
    expect(() => resumeTeam(dir)).toThrow(/green\.db is missing or empty, though the team had set off/);
  });

  it('names the line of a team.json that was spoilt by hand', async () => {
    const dir = join(scratchDir(), 'out');
    await startTeam(forkMission(scratchDir(), { team: THREE }), { dir, speed: 'max' }).close();
    const text = readFileSync(join(dir, 'team.json'), 'utf8');
    const line = text.slice(0, text.indexOf('"duration"')).split('\n').length;
    writeFileSync(join(dir, 'team.json'), text.replace('"duration": 400', '"duration": soon'));
    expect(() => resumeTeam(dir)).toThrow(`team.json, line ${line}: duration`);
  });

  it.each([
    [named(...'abcdefghi'), /team.*at most 8 robots/],
    [[{ name: 'red', frame: [1, 2] }], /did you mean "team\.member\.frame"/],
    [named('red', 'Red'), /team\[1\]\.name.*has that name too/],
    [named('../red'), /team\[0\]\.name.*must be up to 40 letters/],
    [[{ name: 'red', sim: { world: 'cave' } }], /team\[0\]\.sim\.world.*one world/],
    [[{ name: 'red', sim: { start: [30, 5] } }], /team\[0\] \(red\)/],
  ])('refuses %j before it makes a file', async (team, message) => {
    const dir = scratchDir();
    const { status, stderr } = await sortie(['run', missionIn(dir, { team }), '--db', join(dir, 'out'), '--headless']);
    expect([status, stderr, existsSync(join(dir, 'out'))]).toEqual([2, expect.stringMatching(message), false]);
  });

  it('overwrites nothing', () => {
    const dir = scratchDir();
    const settings = forkMission(scratchDir(), { team: THREE });
    writeFileSync(join(dir, 'green.db'), 'a record');
    expect(() => startTeam(settings, { dir })).toThrow(/green\.db already exists/);
    expect(readdirSync(dir)).toEqual(['green.db']);
  });
});
