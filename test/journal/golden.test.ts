import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { explainDecision } from '../../src/audit/explain.ts';
import { renderReport } from '../../src/audit/report.ts';
import { verifyJournal } from '../../src/audit/verify.ts';
import { packagePath } from '../../src/input/package.ts';
import { JOURNAL_FORMAT } from '../../src/journal/migrate.ts';
import { JournalReader } from '../../src/journal/reader.ts';
import { PLANNER_VERSION } from '../../src/planner/types.ts';
import { digestOfMaps } from './support.ts';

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

  it('verifies; if a decision or the refold differs, raise PLANNER_VERSION', async () => {
    const recomputed = 0;
    expect(await verifyJournal(path, { head: held.head })).toMatchObject({ mismatch: null, recomputed });
  });
});
