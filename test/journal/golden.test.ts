import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { explainDecision } from '../../src/audit/explain.ts';
import { renderReport } from '../../src/audit/report.ts';
import { verifyJournal } from '../../src/audit/verify.ts';
import { whatIf } from '../../src/audit/whatif.ts';
import { replaySubject } from '../../src/console/replay-subject.ts';
import { packagePath } from '../../src/input/package.ts';
import { JOURNAL_FORMAT } from '../../src/journal/migrate.ts';
import { JournalReader } from '../../src/journal/reader.ts';
import { PLANNER_VERSION } from '../../src/planner/types.ts';
import { resumeMission } from '../../src/runner/launch.ts';
import { scratchDir } from '../support/cli.ts';
import { describeGoal, digestOfMaps } from './support.ts';

const DIR = packagePath('test/journal/golden');
const names = readdirSync(DIR).filter((name) => name.endsWith('.db'));

it('there is a golden journal of the present versions ("npm run golden" records one)', () => {
  expect(names).toContain(`format-${JOURNAL_FORMAT}-planner-${PLANNER_VERSION}.db`);
});

describe.each(names)('%s', (name) => {
  const path = join(DIR, name);
  const held = JSON.parse(readFileSync(path.replace(/db$/, 'json'), 'utf8'));

  it('opens whole', async () => {
    const journal = JournalReader.open(path);
    const grids = [];
    const explained = [];
    for (const { event, map } of journal.replay()) {
      if (map) grids.push(structuredClone(map.grid));
      if (event.type === 'decision') explained.push(explainDecision(event, journal.started.settings));
    }
    expect(held).toMatchObject({ head: journal.head, decisions: explained.length, maps: digestOfMaps(grids) });
    expect(await renderReport([path])).toContain(held.head);
  });

  it('replays the goals and phases that it recorded', async () => {
    const replay = replaySubject(path);
    const statusAt = ({ seq }) => replay.momentAt({ seq }).status;
    const [goals, phases] = ['goal', 'phase'].map((type) => [...replay.journal.events({ types: [type] })]);
    expect(goals.map((goal) => describeGoal(statusAt(goal).goal))).toEqual(held.goals);
    expect(phases.map((event) => statusAt(event).phase)).toEqual(phases.map(({ phase }) => phase));
    await replay.close();
  });

  it('verifies; if a decision differs, give its strategy a new version; if the refold does, raise PLANNER_VERSION', async () => {
    const recomputed = name.startsWith('format-1-') ? 0 : held.decisions;
    expect(await verifyJournal(path, { head: held.head })).toMatchObject({ mismatch: null, recomputed });
  });
});

describe('a journal of format 1', () => {
  const path = join(DIR, 'format-1-interrupted.db');
  const select = (file, sql) => JournalReader.open(file).query((db) => db.prepare(sql).all());

  it('can be asked what another α would have chosen', async () => {
    expect(await whatIf(path, { family: 'shannon' })).toMatchObject({
      decisions: 20,
      note: expect.stringContaining('0.1.0'),
    });
  });

  it("resumes to its end under today's rules, with its own events, head and rows as they were", async () => {
    const copy = join(scratchDir(), 'mission.db');
    copyFileSync(path, copy);
    const run = resumeMission(copy, { speed: 'max' });
    expect(run.status).toMatchObject({ entropy: { alpha: 0.5 } });
    expect(JournalReader.open(copy).last('cancel')).toMatchObject({ goalId: 13, reason: 'resumed' });
    expect(await run.finished).toMatchObject({ endReason: 'time-limit', home: 'reached' });
    await run.close();

    const events = select(path, 'SELECT * FROM events');
    expect(select(copy, `SELECT * FROM events LIMIT ${events.length}`)).toEqual(events);
    expect(select(copy, 'SELECT * FROM utilities WHERE decision <= 20')).toMatchObject(
      select(path, 'SELECT * FROM utilities'),
    );
    expect(select(copy, 'PRAGMA user_version')).toEqual([{ user_version: JOURNAL_FORMAT }]);
    const { ok, decisions, recomputed } = await verifyJournal(copy);
    expect([ok, decisions - recomputed]).toEqual([true, 20]);
    expect(recomputed).toBeGreaterThan(0);
  });
});
