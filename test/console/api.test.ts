import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../src/input/package.ts';
import { commandSchema } from '../../src/mission/commands.ts';
import { call, eventually, fetchMap, liveMission, puppet, SQUARE, show } from './support.ts';

/** A mission whose robot stands still, with a goal waiting for approval. */
async function waitingMission(set = []) {
  const mission = await liveMission({ set: ['goals.approve=true', ...set] });
  await eventually(() => mission.run.status.phase).toBe('awaitingApproval');
  return mission;
}

describe('commands', () => {
  it('takes every command as the manual writes it, and has journaled each when it answers', async () => {
    const manual = readFileSync(packagePath('docs/api.md'), 'utf8');
    const examples = [...manual.matchAll(/^\| `(\{"name".*?)` \|/gm)].map(([, json]) => JSON.parse(json));
    expect(examples.map(({ name }) => name).sort()).toEqual(
      commandSchema.options.map(({ shape }) => shape.name.value).sort(),
    );

    // Either of the last two can end a mission at once, so stop has one of its own.
    const [first, second] = [await waitingMission(), await waitingMission()];
    for (const example of examples) {
      const { url, run, events } = example.name === 'stop' ? second : first;
      if (example.name === 'approve') await eventually(() => run.status.phase).toBe('awaitingApproval');
      const { status, body } = await call(url, 'commands', example);
      expect({ status, body }).toMatchObject({ status: 200, body: { source: 'api', command: example } });
      expect(events('command').at(-1)).toEqual({ ...body, warnings: undefined });
    }
    expect(await first.run.finished).toMatchObject({ endReason: 'operator-stop', home: 'reached' });
    expect(await second.run.finished).toMatchObject({ endReason: 'operator-stop', home: 'not-asked' });
    expect(await call(second.url, 'commands', { name: 'resume' })).toEqual({
      status: 409,
      body: { error: 'the mission has ended' },
    });
  });

  it('names what is wrong with a command, and records nothing', async () => {
    const { url, commands } = await liveMission({ robot: puppet() });
    for (const [body, status, cause] of [
      ['{"name": ', 400, 'not JSON'],
      ['null', 400, 'expected keys and values'],
      [`${'['.repeat(50_000)}${']'.repeat(50_000)}`, 400, 'expected keys and values'],
      [{ name: 'fly' }, 400, "'pause'"],
      [{ name: 'entropy', entropy: { alpha: -1 } }, 400, 'entropy.alpha: expected more than 0'],
      [{ name: 'entropy', entropy: { alhpa: 3 } }, 400, 'unknown key "entropy.alhpa"'],
      [{ name: 'add-zone', kind: 'keep-out', polygon: [[0, 0]] }, 400, 'polygon: expected at least 3'],
      [{ name: 'add-zone', kind: 'boundary', polygon: JSON.parse('[[0,0],[4,0],[0,3],[4,3]]') }, 400, 'edges cross'],
      [{ name: 'approve' }, 409, 'no goal waits'],
      [{ name: 'remove-zone', id: 'x' }, 409, 'no zone "x"'],
    ]) {
      expect(await call(url, 'commands', body)).toEqual({ status, body: { error: expect.stringContaining(cause) } });
    }
    expect(commands()).toEqual([]);
  });

  it('warns of a place far off the map, before and after it is sent', async () => {
    const { url, commands } = await waitingMission();
    const warnings = [expect.stringMatching(/^That lies \d{4} m off the map/)];
    const far = { name: 'pin', x: 1250, y: 400 };
    expect((await call(url, 'check', far)).body).toEqual({ warnings });
    expect((await call(url, 'check', { name: 'pin', x: 12.5, y: 4 })).body).toEqual({ warnings: [] });
    expect(commands()).toEqual([]);
    expect((await call(url, 'commands', far)).body).toMatchObject({ command: far, warnings });
  });

  it('lets no caller pass for the schedule or a signal', async () => {
    const { url } = await liveMission({ robot: puppet() });
    const { body } = await call(url, 'commands', { name: 'pause' }, { 'x-sortie-source': 'signal' });
    expect(body.source).toBe('api');
  });
});

describe('reading', () => {
  it('previews the goal that applying the α then chooses, and records nothing for it', async () => {
    const robot = puppet();
    const { url, run, events } = await liveMission({ robot });
    show(robot, SQUARE);
    await eventually(() => run.status.phase).toBe('navigating');
    const { body: preview } = await call(url, 'preview', { alpha: 0.3 });
    expect(events('command')).toEqual([]);
    expect(events('decision').map(({ entropy }) => entropy.alpha)).toEqual([2]);
    expect(preview.candidates).not.toEqual((await call(url, 'preview', { alpha: 2 })).body.candidates);

    await call(url, 'commands', { name: 'entropy', entropy: { alpha: 0.3 } });
    await eventually(() => run.status.decisions).toBe(2);
    const { summary, ...decision } = preview;
    expect(events('decision')[1]).toMatchObject(decision);
    expect(summary).toMatch(/^Would (drive|keep its goal:) \d+ m to \(.*\), to map about \d+ m²\.$/);
  });

  it('serves the map, and the map as the planner perceives it', async () => {
    const { url, run } = await waitingMission();
    await run.command({ name: 'stop' }, 'library');
    expect(await fetchMap(url)).toMatchObject(run.fold.known.grid);
    const perceived = await fetchMap(url, '?layer=perceived');
    expect(new Set(run.fold.known.grid.cells)).toEqual(new Set([-1, 0, 100]));
    expect(perceived.cells.some((value) => value > 0 && value < 50)).toBe(true);
  });

  it('gives the status, the events, and the reasons for a decision', async () => {
    const { url, events } = await waitingMission(['confidence=off']);
    expect((await call(url, 'status')).body).toMatchObject({
      mode: 'live',
      mapKind: 'three-valued',
      alphaWarning: expect.stringContaining('no effect'),
      proposal: { decision: expect.any(Number) },
    });
    const [decision] = events('decision');
    expect((await call(url, `events?after=${decision.seq - 1}`)).body[0]).toEqual(decision);
    expect((await call(url, 'decisions/1')).body.winner).toMatchObject(decision.candidates[decision.chosen]);
    const { body: whatIf } = await call(url, 'whatif', { alpha: 5 });
    expect(whatIf.results[0]).toMatchObject({
      n: 1,
      changed: false,
      alternative: decision.candidates[decision.chosen],
    });
  });

  it('says so when there is nothing to give', async () => {
    const { url } = await liveMission({ robot: puppet() });
    const statuses = {
      map: 404,
      'decisions/1': 404,
      'decisions/x': 404,
      moment: 404,
      'events?after=x': 400,
      'map?seq=3': 400,
    };
    for (const [path, status] of Object.entries(statuses))
      expect(await call(url, path), path).toMatchObject({ status });
    expect(await call(url, 'preview', { alpha: 3 })).toMatchObject({ status: 409 });
  });
});
