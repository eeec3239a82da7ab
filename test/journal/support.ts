import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { geometryOf } from '../../src/grid/grid.ts';
import { linkHash } from '../../src/journal/chain.ts';
import { openDatabase } from '../../src/journal/sqlite.ts';
import { JournalWriter } from '../../src/journal/writer.ts';

export const pose = (timeS, x = 0) => ({ type: 'pose', timeS, x, y: 0, yaw: 0 }) as const;

export function appendMap(writer, update, timeS = 0) {
  return writer.append({ type: 'map', timeS, ...geometryOf(update.grid) }, update);
}

/** Each file of a folder with the digest of its bytes, to show that nothing was written or left. */
export function folderState(dir) {
  const digest = (name) =>
    createHash('sha256')
      .update(readFileSync(join(dir, name)))
      .digest('hex');
  return Object.fromEntries(readdirSync(dir).map((name) => [name, digest(name)]));
}

/** Edits a journal as someone with a SQLite client could, triggers and all. */
export function tamper(path, edit) {
  const db = openDatabase(path);
  for (const name of db.prepare("SELECT name FROM sqlite_master WHERE type = 'trigger'").pluck().all()) {
    db.exec(`DROP TRIGGER ${name}`);
  }
  const result = typeof edit === 'string' ? db.exec(edit) : edit(db);
  db.close();
  return result;
}

/** Runs `sql`, and then computes every hash and the head again. For use inside `tamper`. */
export function rechain(db, sql) {
  db.exec(sql);
  let hash = '';
  db.transaction(() => {
    for (const row of db.prepare('SELECT * FROM events ORDER BY seq').all()) {
      hash = linkHash(hash, row);
      db.prepare('UPDATE events SET hash = ? WHERE seq = ?').run(hash, row.seq);
    }
    db.prepare('UPDATE head SET seq = (SELECT max(seq) FROM events), hash = ?').run(hash);
  })();
}

/** Writes a journal afresh from another's events, each passed through `edit`, as a forger with our own code would. */
export function forge(source, path, edit) {
  const writer = JournalWriter.create(path);
  for (const { event, map } of source.replay()) {
    for (const { seq: _seq, ...body } of [edit(event, map)].flat()) writer.append(body, map);
  }
  writer.close();
  return path;
}

export function digestOfMaps(grids) {
  const hash = createHash('sha256');
  for (const grid of grids) hash.update(JSON.stringify(geometryOf(grid))).update(grid.cells);
  return hash.digest('hex');
}

export const describeGoal = ({ goalId, purpose, x, y }) => `${goalId} ${purpose} ${x} ${y}`;
