import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { afterAll, describe, expect, it } from 'vitest';
import { packagePath } from '../../src/input/package.ts';
import { utilityRows } from '../../src/journal/reading-tables.ts';
import { EVENT_SCHEMAS } from '../../src/mission/events.ts';
import { sampleJournal } from '../audit/sample-mission.ts';

const page = readFileSync(packagePath('docs/journal.md'), 'utf8');
const { journal, events, remove } = await sampleJournal();
afterAll(remove);

const select = (sql) => journal.query((db) => db.prepare(sql).all());

/** The names in code type in one cell of the table row that begins with `name`. */
function listed(name, column) {
  const row = page
    .split('\n')
    .find((line) => line.startsWith(`| \`${name}\` |`) && line.split('|').length === 5 && !line.includes('--'));
  return [...row.split('|')[column].matchAll(/`(\w+)`/g)].map(([, word]) => word);
}

describe('docs/journal.md', () => {
  it.each([...page.matchAll(/```sql\n-- (.*)\n([^`]*)```/g)].map(([, title, sql]) => [title, sql]))(
    'has a query that works: %s',
    (_title, sql) => {
      const rows = select(sql);
      expect(rows.length).toBeGreaterThan(0);
      expect(Object.values(rows[0])).not.toContain(null);
    },
  );

  it('lists every table with its columns', () => {
    for (const { name } of select("SELECT name FROM sqlite_master WHERE type IN ('table', 'view')")) {
      expect(listed(name, 3)).toEqual(select(`PRAGMA table_info(${name})`).map((column) => column.name));
    }
  });

  it('lists every event with its fields', () => {
    for (const [type, { shape }] of Object.entries(EVENT_SCHEMAS)) {
      expect(listed(type, 2).sort(), type).toEqual(Object.keys(shape).sort());
    }
  });

  it('is right that the utilities view holds every candidate, with its terms', () => {
    const rows = select('SELECT * FROM utilities').map(({ terms, ...row }) => ({ ...row, terms: JSON.parse(terms) }));
    const expected = events
      .filter(({ type }) => type === 'decision')
      .flatMap((decision) =>
        utilityRows(decision).map((row, i) => ({
          ...row,
          yaw: decision.candidates[i].yaw,
          terms: decision.candidates[i].terms ?? {},
        })),
      );
    expect(rows).toEqual(expected);
  });

  it('gives the recipe for the head', () => {
    const head = select('SELECT seq, type, time_s, payload FROM events').reduce(
      (previous, row) =>
        createHash('sha256')
          .update([previous, ...Object.values(row)].join('\n'))
          .digest('hex'),
      '',
    );
    expect(head).toBe(journal.head);
  });
});
