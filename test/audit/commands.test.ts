import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, describe, expect, it } from 'vitest';
import { whatIf } from '../../src/audit/whatif.ts';
import { JournalWriter } from '../../src/journal/writer.ts';
import { runTrial } from '../../src/runner/trial.ts';
import { forge, pose } from '../journal/support.ts';
import { CLI, scratchDir, sortie } from '../support/cli.ts';
import { sampleJournal } from './sample-mission.ts';

const sample = await sampleJournal();
afterAll(sample.remove);
const { path, events, all } = sample;

const jsonLines = (stdout) =>
  stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
const behavioral = (alpha) => ({ family: 'behavioral', alpha }) as const;

describe('sortie log', () => {
  it('prints every event, with no raw control character', async () => {
    const { stdout } = await sortie(['log', path]);
    expect(jsonLines(stdout)).toEqual(events);
    expect(stdout).not.toMatch(/[^\P{Cc}\n]/u);
  });

  it('filters by type and time, as one array', async () => {
    const { stdout } = await sortie(['log', path, '--type', 'command,goal', '--from', '5', '--to', '14s', '--json']);
    const expected = events.filter(
      ({ type, timeS }) => ['command', 'goal'].includes(type) && timeS >= 5 && timeS <= 14,
    );
    expect(JSON.parse(stdout)).toEqual(expected);
  });

  it('follows a mission until its writer leaves', async () => {
    const live = join(scratchDir(), 'live.db');
    const writer = JournalWriter.create(live);
    writer.append(pose(1));
    writer.commit();
    const child = spawn(process.execPath, [CLI, 'log', live, '--follow']);
    await once(child.stdout, 'readable');
    writer.append(pose(2));
    writer.close();
    expect(jsonLines(await text(child.stdout)).map(({ seq }) => seq)).toEqual([1, 2]);
  });

  it('leaves quietly when its reader does', async () => {
    const child = spawn(process.execPath, [CLI, 'log', path]);
    child.stdout.destroy();
    expect(await Promise.all([text(child.stderr), once(child, 'exit')])).toEqual(['', [0, null]]);
  });
});

describe('sortie explain', () => {
  it('says what came of the decision', async () => {
    const { stdout } = await sortie(['explain', path, '1']);
    expect(stdout).toMatch(/^Decision 1 was made at 0:00/);
    expect(stdout).toMatch(new RegExp(`Goal 1 \\(frontier\\) was sent[^]*outcome at .*: ${all('outcome')[0].status}`));
  });
});

describe('what if', () => {
  it('gives the recorded winner back under the recorded entropy, and others elsewhere', async () => {
    const { results, changed, decisions } = await whatIf(path, behavioral(0.5), { threads: 2 });
    expect(results.map(({ n }) => n)).toEqual(all('decision').map(({ n }) => n));
    const same = results.filter(({ recordedEntropy }) => recordedEntropy.alpha === 0.5);
    expect(same.length).toBeGreaterThan(2);
    for (const result of same) expect(result).toMatchObject({ changed: false, alternative: result.recorded });
    expect(results[0].alternative.gain).not.toBe(results[0].recorded.gain);
    expect([decisions, changed]).toEqual([results.length, results.filter((result) => result.changed).length]);
  });

  it('gives the first decision of a mission really run with that entropy', async () => {
    let first;
    await runTrial(
      { ...sample.journal.started.settings, entropy: behavioral(0.1) },
      { onEvent: (event) => (first ??= event.type === 'decision' ? event : undefined), stopWhen: () => true },
    );
    const { stdout } = await sortie(['whatif', path, '--alpha', '0.1', '--decision', '1', '--json']);
    const { decisions, results, note } = JSON.parse(stdout);
    expect([decisions, results[0].alternative]).toEqual([1, first.candidates[first.chosen]]);
    expect(note).toMatch(/not on a new trajectory/);
  });

  it('counts a winner elsewhere as a change, and warns of another planner', async () => {
    const { seq, chosen, candidates } = all('decision')[0];
    const moved = candidates.with(chosen, { ...candidates[chosen], x: candidates[chosen].x + 3 });
    const other = forge(sample.journal, join(scratchDir(), 'other.db'), (event) => {
      if (event.seq === 1) return { ...event, versions: { ...event.versions, planner: 1 } };
      return event.seq === seq ? { ...event, candidates: moved } : event;
    });
    const { changed, results, note } = await whatIf(other, all('decision')[0].entropy, { decision: 1 });
    expect([changed, results[0].apartM]).toEqual([1, 3]);
    expect(note).toMatch(/may be due to the planner/);
  });

  it('prints its summary first', async () => {
    const { stdout } = await sortie(['whatif', path, '--alpha', '0.1']);
    expect(stdout).toMatch(/^With Behavioral α = 0.1 the choice changes in \d+ of \d+ decisions/);
    expect(stdout.split('\n').length).toBeLessThan(18);
  });

  it('can be called off', async () => {
    await expect(whatIf(path, behavioral(3), { signal: AbortSignal.abort() })).rejects.toThrow(/abort/i);
  });
});

it.each([
  [['log', path, '--type', 'decisions'], /no event is called "decisions"/],
  [['explain', path, '9999'], /has no decision 9999: it holds \d+ decisions/],
  [['whatif', path], /say what to try/],
  [['whatif', path, '--family', 'shannon', '--alpha', '2'], /--alpha does not go with the shannon family/],
])('refuses bad usage %#', async (args, message) => {
  expect(await sortie(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});
