// Records the golden journal for the present format and planner, with a note of what it holds. Older ones stay.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { messageOf } from '../../../src/input/errors.ts';
import { JOURNAL_FORMAT } from '../../../src/journal/migrate.ts';
import { withJournal } from '../../../src/journal/reader.ts';
import { PLANNER_VERSION } from '../../../src/planner/types.ts';
import { recordSample } from '../../audit/sample-mission.ts';
import { describeGoal, digestOfMaps } from '../support.ts';

const stem = fileURLToPath(new URL(`format-${JOURNAL_FORMAT}-planner-${PLANNER_VERSION}`, import.meta.url));
try {
  const { summary, maps } = await recordSample(`${stem}.db`, { world: 'urban', mapper: 'trinary' });
  const goals = await withJournal(`${stem}.db`, (journal) =>
    [...journal.events({ types: ['goal'] })].map(describeGoal),
  );
  const held = {
    goals,
    head: summary.head,
    decisions: summary.decisions,
    maps: digestOfMaps(maps.map(({ grid }) => grid)),
  };
  writeFileSync(`${stem}.json`, `${JSON.stringify(held, null, 2)}\n`);
  console.log(`Recorded ${stem}.db`);
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
