import { copyFileSync, truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { verifyJournal } from '../../src/audit/verify.ts';
import { packagePath } from '../../src/input/package.ts';
import { JournalWriter } from '../../src/journal/writer.ts';
import { PLANNER_VERSION } from '../../src/planner/types.ts';
import { folderState, forge, rechain, tamper } from '../journal/support.ts';
import { scratchDir, sortie } from '../support/cli.ts';
import { sampleJournal } from './sample-mission.ts';

const sample = await sampleJournal();
afterAll(sample.remove);
const { events, all, summary } = sample;
const decision = all('decision')[2];

const FORMAT_1 = packagePath('test/journal/golden/format-1-planner-1.db');

function tampered(edit, source = sample.path) {
  const path = join(scratchDir(), 'tampered.db');
  copyFileSync(source, path);
  tamper(path, edit);
  return path;
}
const forged = (edit) => forge(sample.journal, join(scratchDir(), 'forged.db'), edit);
const editAt = (seq, edit) => forged((event) => (event.seq === seq ? edit(event) : event));

async function mismatchIn(path, options = {}) {
  const { ok, mismatch } = await verifyJournal(path, options);
  expect(ok).toBe(false);
  return mismatch;
}

describe('an untouched journal', () => {
  it.each([1, 2])('verifies with %i threads', async (threads) => {
    expect(await verifyJournal(sample.path, { head: summary.head, threads })).toEqual({
      ok: true,
      events: events.length,
      decisions: summary.decisions,
      recomputed: summary.decisions,
      head: summary.head,
      state: 'ended',
      mismatch: null,
      notRecomputed: null,
    });
    expect(summary.decisions).toBeGreaterThan(5);
  });

  it('verifies while it is unfinished, and says so', async () => {
    const resumedAt = all('mission.resumed')[0].seq;
    const path = forged((event) => (event.seq < resumedAt ? event : []));
    expect(await verifyJournal(path)).toMatchObject({ ok: true, state: 'interrupted' });
    const writer = JournalWriter.reopen(path);
    expect(await verifyJournal(path)).toMatchObject({ ok: true, state: 'running' });
    writer.close();
  });
});

describe('an edit with a SQLite client', () => {
  const firstOfEachType = [...new Set(events.map(({ type }) => type))].map((type) => [type, all(type)[0].seq]);

  it.each(firstOfEachType)('is placed when a %s event is changed, removed or moved', async (_type, seq) => {
    const edits = [
      `UPDATE events SET payload = json_set(payload, '$.extra', 1) WHERE seq = ${seq}`,
      `DELETE FROM events WHERE seq = ${seq}`,
      `UPDATE events SET seq = -1 WHERE seq = ${seq}; UPDATE events SET seq = ${seq} WHERE seq = ${seq + 1};
       UPDATE events SET seq = ${seq + 1} WHERE seq = -1`,
    ];
    for (const sql of edits) expect((await mismatchIn(tampered(sql))).seq, sql).toBe(seq);
  });

  const [map, outcome] = [all('map')[3], all('outcome')[0]];
  it.each([
    ['UPDATE events SET time_s = time_s + 0.001 WHERE seq = 9', 9, /hash/],
    ["UPDATE events SET type = 'fault' WHERE seq = 9", 9, /hash/],
    ["UPDATE events SET payload = '{' WHERE seq = 9", 9, /hash/],
    ["UPDATE events SET hash = 'abc' WHERE seq = 9", 9, /hash/],
    ['DELETE FROM events WHERE seq >= 20', 20, /last events are missing/],
    ['DELETE FROM events', 1, /last events are missing/],
    ["INSERT INTO events VALUES (0, 'pose', 0, '{}', '')", 1, /misplaced/],
    ['DROP VIEW utilities; CREATE VIEW utilities AS SELECT 1 AS decision', null, /a view is not/],
    ['DROP VIEW utilities; CREATE TABLE utilities (decision)', null, /a view is not/],
    [`UPDATE decisions SET alpha = 9 WHERE n = ${decision.n}`, decision.seq, /decisions table .* alpha/],
    [`DELETE FROM decisions WHERE n = ${decision.n}`, decision.seq, /decisions table/],
    [`UPDATE outcomes SET status = 'lost' WHERE seq = ${outcome.seq}`, outcome.seq, /outcomes table .* status/],
    [`DELETE FROM outcomes WHERE seq = ${outcome.seq}`, outcome.seq, /outcomes table/],
    ["INSERT INTO outcomes (seq, time_s, goal_id, status) VALUES (2, 0, 1, 'lost')", null, /row of no event/],
    [`UPDATE map_tiles SET tiles = zeroblob(length(tiles)) WHERE seq = ${map.seq}`, map.seq, /digest/],
    [`UPDATE map_tiles SET tiles = (SELECT tiles FROM map_tiles LIMIT 1) WHERE seq = ${map.seq}`, map.seq, /digest/],
    [`DELETE FROM map_tiles WHERE seq = ${map.seq}`, map.seq, /tiles are missing/],
    ["INSERT INTO map_tiles VALUES (1, x'00')", null, /map_tiles table has a row of no event/],
  ])('is placed after %s', async (sql, seq, what) => {
    expect(await mismatchIn(tampered(sql))).toMatchObject({ seq, what: expect.stringMatching(what) });
  });

  it.each([
    ['UPDATE utilities SET gain = gain * (1 + 1e-15) WHERE decision = 3 AND chosen', /candidate \d+ .* gain/],
    ['DELETE FROM utilities WHERE decision = 3 AND candidate = 1', /decision 3, candidate 1 /],
    ['INSERT INTO utilities VALUES (3, 999, 0, 0, 0, 0, 0, NULL, 0)', /candidate 999/],
    ['INSERT INTO utilities VALUES (999, 0, 0, 0, 0, 0, 0, NULL, 0)', /utilities table has a row of no event/],
  ])('to format 1 is found after %s', async (sql, what) => {
    expect((await mismatchIn(tampered(sql, FORMAT_1))).what).toMatch(what);
  });

  it('that leaves an index disagreeing with its table is found', async () => {
    const path = tampered((db) => {
      db.exec('CREATE INDEX by_time ON events (time_s)');
      db.unsafeMode().exec(`PRAGMA writable_schema = ON;
        UPDATE sqlite_master SET sql = 'CREATE INDEX by_time ON events (hash)' WHERE name = 'by_time'`);
    });
    expect(await mismatchIn(path)).toMatchObject({ what: 'the database file is damaged' });
  });
});

describe.each([
  ['this release', sample.path],
  ['format 1', FORMAT_1],
])('an edit to a journal of %s, with the chain computed again,', (_name, source) => {
  const append = (type, payload) =>
    `INSERT INTO events SELECT max(seq) + 1, '${type}', max(time_s), '${payload}', '' FROM events`;
  const firstPose = "(SELECT min(seq) FROM events WHERE type = 'pose')";
  const set = (field, value, where) =>
    `UPDATE events SET payload = json_set(payload, '$.${field}', ${value}) WHERE ${where}`;

  it('passes if it changes nothing', async () => {
    expect((await verifyJournal(tampered((db) => rechain(db, 'SELECT 1'), source))).ok).toBe(true);
  });

  it.each([
    [append('pose', '{"x":1,"y":2,"yaw":0}'), /follows the end/],
    [`UPDATE events SET type = 'teleport' WHERE seq = ${firstPose}`, /no event is called "teleport"/],
    [`UPDATE events SET type = 'constructor' WHERE seq = ${firstPose}`, /no event is called/],
    [set('versions.planner', "'1'", 'seq = 1'), /versions.planner/],
    [set('settings.robot.speed', "'fast'", 'seq = 1'), /settings.robot.speed/],
    [set('x', 'NULL', `seq = ${firstPose}`), /x: /],
    [set('extra', 1, `seq = ${firstPose}`), /extra/],
    [set('command', 'NULL', "type = 'command'"), /command: /],
    [set('distanceM', "(payload ->> 'distanceM') / 2", "type = 'tick'"), /tick event differs in distanceM/],
    [set('informationNats', 1, "type = 'tick'"), /informationNats/],
    [set('distanceM', 1, "type = 'mission.ended'"), /distanceM/],
    [set('goalId', 99, "type = 'cancel'"), /goalId/],
  ])('fails after %s', async (sql, what) => {
    const mismatch = await mismatchIn(tampered((db) => rechain(db, sql), source));
    expect(`${mismatch.what}: ${mismatch.found}`).toMatch(what);
  });
});

describe('a forgery with a sound chain', () => {
  it.each([1, 2])('is caught by recomputing a decision, with %i threads', async (threads) => {
    const { gain } = decision.candidates[1];
    const candidates = decision.candidates.with(1, { ...decision.candidates[1], gain: gain + 1 });
    expect(
      await mismatchIn(
        editAt(decision.seq, (event) => ({ ...event, candidates })),
        { threads },
      ),
    ).toEqual({
      seq: decision.seq,
      what: 'recomputed decision 3 differs in candidates[1].gain',
      expected: `${gain}`,
      found: `${gain + 1}`,
    });
  });

  const [goal, tick, outcome] = [all('goal')[0], all('tick')[2], all('outcome')[0]];
  it.each([
    ['a moved goal', goal.seq, (event) => ({ ...event, x: 1234 }), /goal event differs in x/],
    ['a dropped goal', goal.seq, () => [], /statechart gives another event/],
    ['an invented phase', tick.seq, ({ timeS }) => ({ type: 'phase', phase: 'paused', timeS }), /another event/],
    ['an inflated area', tick.seq, (event) => ({ ...event, areaM2: 1e4 }), /areaM2/],
    ["another goal's outcome", outcome.seq, (event) => ({ ...event, goalId: 99 }), /goalId/],
    ['an earlier time', tick.seq, (event) => ({ ...event, timeS: 0 }), /backwards/],
    ['a missing end', events.length, () => [], /ends too soon/],
    [
      'another request',
      all('request')[1].seq,
      (event) => ({ ...event, changes: { set: {} } }),
      /request event differs/,
    ],
    ['another way home', all('routes')[0].seq, (event) => ({ ...event, homeM: 0.1 }), /recomputed routes event/],
  ])('is caught by the refold: %s', async (_name, seq, edit, what) => {
    expect(await mismatchIn(editAt(seq, edit))).toMatchObject({ seq, what: expect.stringMatching(what) });
  });

  it('that changes nothing else is caught only by the head', async () => {
    const note = all('command').find(({ command }) => command.name === 'note');
    const path = editAt(note.seq, (event) => ({ ...event, command: { name: 'note', text: 'all was well' } }));
    expect((await verifyJournal(path)).ok).toBe(true);
    expect(await mismatchIn(path, { head: summary.head })).toMatchObject({ seq: null, expected: summary.head });
  });

  it('that goes on past the given head is placed', async () => {
    const [{ hash }] = sample.journal.rows({ afterSeq: 49 });
    expect((await mismatchIn(sample.path, { head: hash })).seq).toBe(51);
  });
});

describe("another planner's journal", () => {
  const otherPlanner = () =>
    forged((event) => {
      if (event.type === 'goal') return { ...event, yaw: 0 };
      return event.versions ? { ...event, versions: { ...event.versions, planner: PLANNER_VERSION + 1 } } : event;
    });

  it('passes, recomputes each decision from its request, and says that the rules were not checked', async () => {
    const { status, stdout } = await sortie(['verify', otherPlanner(), '--full', '--json']);
    expect([status, JSON.parse(stdout)]).toMatchObject([
      0,
      {
        recomputed: summary.decisions,
        notRecomputed: expect.stringContaining(`planner version ${PLANNER_VERSION + 1}`),
      },
    ]);
  });

  it('of format 1 passes, names the release that can recompute it, and fails --full', async () => {
    const [plain, full] = await Promise.all([sortie(['verify', FORMAT_1]), sortie(['verify', FORMAT_1, '--full'])]);
    expect([plain.status, full.status]).toEqual([0, 1]);
    expect(plain.stdout).toContain('35 decisions could not be recomputed. Sortie 0.1.0 can check it.');
    expect(plain.stdout).not.toContain('came out as recorded');
    expect(full.stdout).toMatch(/^FAILED: --full/);
  });

  it.each([
    [`DELETE FROM map_tiles WHERE seq = ${all('map')[5].seq}`, all('map')[5].seq],
    ['UPDATE events SET time_s = 77 WHERE seq = 30', 30],
  ])('still fails after %s', async (sql, seq) => {
    const path = otherPlanner();
    tamper(path, sql);
    expect(await verifyJournal(path)).toMatchObject({ ok: false, mismatch: { seq } });
  });
});

describe('sortie verify', () => {
  it('exits with 0 and leaves the folder as it was', async () => {
    const before = folderState(sample.dir);
    const { status, stdout } = await sortie(['verify', sample.path, '--head', summary.head.toUpperCase(), '--json']);
    expect([status, JSON.parse(stdout).ok]).toEqual([0, true]);
    expect(folderState(sample.dir)).toEqual(before);
  });

  it('exits with 1 and names the place', async () => {
    const { status, stdout } = await sortie(['verify', tampered('UPDATE decisions SET verdict = 0 WHERE n = 3')]);
    expect(status).toBe(1);
    expect(stdout).toMatch(new RegExp(`FAILED at event ${decision.seq}: .*\n +expected: "goal"\n +found: +"0"`));
  });

  it('exits with 2 on a truncated file, and leaves it untouched', async () => {
    const path = tampered('SELECT 1');
    truncateSync(path, 20_000);
    const before = folderState(dirname(path));
    expect(await sortie(['verify', path])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/truncated.*\n$/),
    });
    expect(folderState(dirname(path))).toEqual(before);
  });
});
