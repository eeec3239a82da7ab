import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { verifyJournal } from '../../src/audit/verify.ts';
import { withJournal } from '../../src/journal/reader.ts';
import { readSnapshot, snapshotRow } from '../../src/journal/snapshots.ts';
import { resumeMission, startMission } from '../../src/runner/launch.ts';
import { fromSnapshot } from '../../src/runner/snapshots.ts';
import { missionSchema } from '../../src/settings/settings.ts';
import { scratchDir } from '../support/cli.ts';
import { roomsIn } from './rooms.ts';
import { tamper } from './support.ts';

// A slow robot with a camera, interrupted a little after its first snapshot with layers.
const dir = mkdtempSync(join(tmpdir(), 'sortie-'));
afterAll(() => rmSync(dir, { recursive: true }));
const source = join(dir, 'mission.db');
const keys = {
  duration: 700,
  returnHome: false,
  robot: { speed: 0.05 },
  sensor: { range: 3, beams: 60 },
  search: { range: 2 },
};
const first = startMission(
  missionSchema.parse({ ...keys, sim: { ...roomsIn(dir), mapper: 'trinary', mapPeriod: 7 } }),
  {
    journalPath: source,
    speed: 'max',
    onEvent: ({ type, timeS }) => type === 'tick' && timeS === 610 && void first.close(),
  },
);
await first.finished;

function copied(edit = 'SELECT 1') {
  const path = join(scratchDir(), 'copy.db');
  copyFileSync(source, path);
  tamper(path, edit);
  return path;
}

async function resumedToEnd(path, options = {}) {
  const run = resumeMission(path, { speed: 'max', ...options });
  const { head: _, ...summary } = await run.finished;
  await run.close();
  return summary;
}

test('a resume from a snapshot goes exactly as one from the first event, or past a damaged snapshot', async () => {
  const paths = [copied(), copied('DELETE FROM snapshots'), copied("UPDATE snapshots SET layers = x'00'")];
  const startsAtS = (path) => withJournal(path, (journal) => fromSnapshot(journal, journal.end.seq).fold.facts?.timeS);
  expect(await Promise.all(paths.map(startsAtS))).toEqual([600, undefined, undefined]);
  const [summary, ...others] = await Promise.all(paths.map((path) => resumedToEnd(path)));
  expect(others).toEqual([summary, summary]);
  expect(await verifyJournal(paths[0], { full: true })).toMatchObject({ ok: true, state: 'ended' });
  expect((await verifyJournal(paths[2])).mismatch.what).toBe('its snapshot is damaged');
});

test.each([
  ['state', ({ json }) => ({ json: json.replace('"homeTries":0', '"homeTries":4') }), /state.attempts.homeTries/],
  ['layers', ({ layers }) => ({ layers: layers.map(() => 0) }), /layers/],
])('verify derives a snapshot again, and finds forged %s', async (_name, edit, what) => {
  const path = copied((db) => {
    const { seq, hash } = db
      .prepare('SELECT seq, hash FROM snapshots JOIN events USING (seq) WHERE layers IS NOT NULL')
      .get();
    const snapshot = readSnapshot(db, seq);
    const row = snapshotRow({ ...snapshot, ...edit(snapshot) }, hash);
    db.prepare('REPLACE INTO snapshots VALUES (@seq, @version, @digest, @state, @layers)').run(row);
  });
  expect((await verifyJournal(path)).mismatch.what).toMatch(what);
});

test('a resume in another world is journaled, warned of, and kept for the next', async () => {
  const [path, other] = [copied(), scratchDir()];
  const { map } = roomsIn(other);
  const image = map.replace(/yaml$/, 'pgm');
  writeFileSync(image, readFileSync(image).fill(0, 5000, 5400));
  const warnings = [];
  await resumeMission(path, { overrides: [`sim.map=${map}`], onWarning: (text) => warnings.push(text) }).close();
  await resumeMission(path, { onWarning: (text) => warnings.push(text) }).close();
  const [started, moved, again] = await withJournal(path, (journal) => [
    ...journal.events({ types: ['mission.started', 'mission.resumed'] }),
  ]);
  expect([moved.settings.sim.map, again.settings, again.world]).toEqual([map, undefined, moved.world]);
  expect(moved.world).not.toBe(started.world);
  expect(warnings).toEqual([expect.stringContaining('not the one that this mission ran in')]);
});

test('a resume on another robot is journaled, without its password', async () => {
  const path = join(scratchDir(), 'ros.db');
  const robot = () => first.parts.robot;
  await startMission(missionSchema.parse({ ros: { url: 'ws://red.invalid' } }), {
    journalPath: path,
    robot: robot(),
  }).close();
  await resumeMission(path, { overrides: ['ros.url=ws://me:secret@blue.invalid'], robot: robot() }).close();
  const resumed = await withJournal(path, (journal) => journal.last('mission.resumed'));
  expect(resumed.settings.ros.url).toBe('ws://blue.invalid');
});
