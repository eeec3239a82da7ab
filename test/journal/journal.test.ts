import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readdirSync, readFileSync, statSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { InputError } from '../../src/input/errors.ts';
import { packagePath } from '../../src/input/package.ts';
import { findChainBreak } from '../../src/journal/chain.ts';
import { JournalReader } from '../../src/journal/reader.ts';
import { openDatabase } from '../../src/journal/sqlite.ts';
import { Store } from '../../src/journal/store.ts';
import { JournalWriter } from '../../src/journal/writer.ts';
import { scratchDir } from '../support/cli.ts';
import { folderState, pose, tamper } from './support.ts';

function finishedJournal(events = 3) {
  const path = join(scratchDir(), 'mission.db');
  const writer = JournalWriter.create(path);
  for (let i = 0; i < events; i++) writer.append(pose(i, i));
  writer.close();
  return path;
}

/** Another process that commits two events, buffers a third, and waits. */
async function otherWriter(path) {
  const script = `
    const { JournalWriter } = await import(process.argv[1]);
    globalThis.writer = JournalWriter.create(process.argv[2]);
    for (const x of [1, 2, 3]) {
      writer.commit();
      writer.append({ type: 'pose', timeS: x, x, y: 0, yaw: 0 });
    }
    console.log('ready');
    process.stdin.resume();`;
  const module = pathToFileURL(packagePath('dist/journal/writer.js')).href;
  const child = spawn(process.execPath, ['--input-type=module', '-e', script, module, path]);
  onTestFinished(() => void child.kill('SIGKILL'));
  await once(child.stdout, 'data');
  return async () => {
    child.kill('SIGKILL');
    await once(child, 'exit');
  };
}

function seqsIn(path) {
  const journal = JournalReader.open(path);
  const seqs = [...journal.events()].map((event) => event.seq);
  expect(findChainBreak(journal.rows(), journal.ends.recorded)).toBeNull();
  journal.close();
  return seqs;
}

describe('writing', () => {
  it('shows readers only what is committed, and ends as one file even with a reader open', () => {
    const path = join(scratchDir(), 'new folder', 'mission.db');
    const writer = JournalWriter.create(path);
    const journal = JournalReader.open(path);
    const first = writer.append(pose(0.25));
    expect([...journal.events()]).toEqual([]);
    writer.commit();
    expect([...journal.events()]).toEqual([first]);
    expect([journal.head, journal.live]).toEqual([writer.head, true]);
    writer.append(pose(1));
    writer.close();
    expect([journal.end.seq, journal.live]).toEqual([2, false]);
    expect(readdirSync(dirname(path))).toEqual(['mission.db']);
  });

  it('has each commit flushed to the drive itself', () => {
    const store = new Store(finishedJournal());
    expect(store.durability).toEqual({ journal_mode: 'wal', synchronous: 2, fullfsync: 1, checkpoint_fullfsync: 1 });
    store.close();
  });

  it('keeps nothing of a step that fails, and all of those before it', () => {
    const path = finishedJournal();
    const writer = JournalWriter.reopen(path);
    writer.whole(() => writer.append(pose(4)));
    const failing = () => [writer.append(pose(5)), writer.append(pose(5, Number.NaN))];
    expect(() => writer.whole(failing)).toThrow(/x: /);
    expect(() => writer.append(pose(6))).toThrow(/cannot write the journal/);
    writer.close();
    expect(seqsIn(path)).toEqual([1, 2, 3, 4]);
  });

  it('is not held up by a client that keeps a read open', () => {
    const path = finishedJournal();
    const writer = JournalWriter.reopen(path);
    const client = openDatabase(path, { readonly: true });
    client.exec('BEGIN; SELECT * FROM events');
    writer.append(pose(9));
    writer.close();
    client.close();
    expect(seqsIn(path)).toEqual([1, 2, 3, 4]);
  });

  it('never overwrites a file, and leaves none if nothing was recorded', () => {
    const path = finishedJournal();
    const before = folderState(dirname(path));
    expect(() => JournalWriter.create(path)).toThrow(/already exists/);
    expect(() => JournalWriter.create(join(path, 'under-a-file.db'))).toThrow(/cannot write the journal/);
    JournalWriter.create(join(dirname(path), 'unused.db')).close();
    expect(folderState(dirname(path))).toEqual(before);
  });

  it.each([
    'UPDATE events SET time_s = 5',
    'DELETE FROM events',
    "REPLACE INTO events VALUES (2, 'pose', 0, '{}', '')",
  ])('refuses %s', (sql) => {
    const db = openDatabase(finishedJournal());
    expect(() => db.exec(sql)).toThrow(/append-only/);
    db.close();
  });

  it('refuses a second writer in this process, under any name', () => {
    const path = finishedJournal();
    const alias = join(scratchDir(), 'alias.db');
    symlinkSync(path, alias);
    const writer = JournalWriter.reopen(path);
    for (const name of [path, alias]) expect(() => JournalWriter.reopen(name)).toThrow(/is in use/);
    writer.append(pose(4));
    writer.close();
    expect(seqsIn(path)).toEqual([1, 2, 3, 4]);
  });

  it('refuses to continue a broken chain', () => {
    const path = finishedJournal();
    tamper(path, 'UPDATE events SET time_s = 7 WHERE seq = 2');
    expect(() => JournalWriter.reopen(path)).toThrow(/event 2: .* does not match its hash/);
  });
});

describe("a killed writer's journal", () => {
  it('was locked while it lived, is read without a trace, and can be continued', async () => {
    const path = join(scratchDir(), 'mission.db');
    const kill = await otherWriter(path);
    expect(() => JournalWriter.reopen(path)).toThrow(/is in use/);
    expect(seqsIn(path)).toEqual([1, 2]);
    await kill();

    const before = folderState(dirname(path));
    expect(seqsIn(path)).toEqual([1, 2]);
    expect(folderState(dirname(path))).toEqual(before);

    const writer = JournalWriter.reopen(path);
    writer.append(pose(5));
    writer.close();
    expect(seqsIn(path)).toEqual([1, 2, 3]);
    expect(readdirSync(dirname(path))).toEqual(['mission.db']);
  });

  it('is read whole when there is no room for a copy', async () => {
    const path = join(scratchDir(), 'mission.db');
    await (await otherWriter(path))();
    const { 'mission.db-shm': _index, ...data } = folderState(dirname(path));
    for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, join(path, 'no room'));
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(seqsIn(path)).toEqual([1, 2]);
    expect(folderState(dirname(path))).toMatchObject(data);
  });

  it('opens without its log, as far as it goes', async () => {
    const path = join(scratchDir(), 'mission.db');
    await (await otherWriter(path))();
    const copy = join(scratchDir(), 'copy.db');
    copyFileSync(path, copy);
    expect(seqsIn(copy)).toContain(1);
    expect(readdirSync(dirname(copy))).toEqual(['copy.db']);
  });
});

describe('reading', () => {
  it('filters by place and type across pages', () => {
    const journal = JournalReader.open(finishedJournal(1000));
    const events = [...journal.events({ afterSeq: 100, untilSeq: 950, types: ['pose', 'tick'] })];
    expect(events.map((event) => event.seq)).toEqual(Array.from({ length: 850 }, (_, i) => 101 + i));
    expect([...journal.events({ types: ['tick'] })]).toEqual([]);
  });

  it.each([
    ['an empty file', (path) => writeFileSync(path, ''), /is empty/],
    ['a text file', (path) => writeFileSync(path, 'name: mission\n'), /not a SQLite database/],
    ['another database', (path) => tamper(path, 'PRAGMA application_id = 0'), /not a Sortie journal/],
    ['a newer format', (path) => tamper(path, 'PRAGMA user_version = 99'), /format 99, which is newer/],
    ['a cut header', (path) => truncateSync(path, 40), /truncated/],
    ['half a journal', (path) => truncateSync(path, statSync(path).size / 2), /truncated/],
    ['a journal one byte short', (path) => truncateSync(path, statSync(path).size - 1), /truncated/],
    ['a scrambled schema', (path) => writeFileSync(path, readFileSync(path).fill(7, 100, 4096)), /damaged/],
  ])('refuses %s and leaves it untouched', (_name, spoil, message) => {
    const path = finishedJournal();
    spoil(path);
    const before = folderState(dirname(path));
    for (const open of [() => JournalReader.open(path).head, () => JournalWriter.reopen(path)]) {
      expect(open).toThrow(message);
      expect(open).toThrow(InputError);
    }
    expect(folderState(dirname(path))).toEqual(before);
  });

  it('refuses a missing file and a folder', () => {
    expect(() => JournalReader.open(join(scratchDir(), 'absent.db'))).toThrow(/no such file/);
    expect(() => JournalReader.open(scratchDir())).toThrow(/not a file/);
  });
});
