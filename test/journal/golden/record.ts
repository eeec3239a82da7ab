// Records the golden journals of the present format and planner, each with a note of what it holds. Older ones stay.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { messageOf } from '../../../src/input/errors.ts';
import { JOURNAL_FORMAT } from '../../../src/journal/migrate.ts';
import { withJournal } from '../../../src/journal/reader.ts';
import { PLANNER_VERSION, STRATEGIES } from '../../../src/planner/types.ts';
import { runTrial } from '../../../src/runner/trial.ts';
import { missionSchema } from '../../../src/settings/settings.ts';
import { recordSample } from '../../audit/sample-mission.ts';
import { describeGoal, digestOfMaps } from '../support.ts';

const sim = { world: 'urban', mapper: 'trinary' };
const short = { duration: 90, robot: { speed: 0.5 }, sensor: { range: 4, beams: 120 }, sim: { ...sim, mapPeriod: 2 } };
const trialOf = (keys) => (journalPath) => runTrial(missionSchema.parse({ ...short, ...keys }), { journalPath });

/** One with an operator and a resume, and one for each strategy, which must decide the same in every later release. */
const RECORDERS = {
  '': (path) => recordSample(path, sim),
  '-search': trialOf({ search: { range: 3, fov: 90 }, entropy: { alpha: 0.5 } }),
  ...Object.fromEntries(STRATEGIES.map((strategy) => [`-${strategy}`, trialOf({ strategy })])),
};

function noteOn(journal) {
  const grids = [];
  for (const { map } of journal.replay()) if (map) grids.push(structuredClone(map.grid));
  const [goals, decisions] = ['goal', 'decision'].map((type) => [...journal.events({ types: [type] })]);
  return { head: journal.head, decisions: decisions.length, maps: digestOfMaps(grids), goals: goals.map(describeGoal) };
}

for (const [suffix, record] of Object.entries(RECORDERS)) {
  const stem = fileURLToPath(new URL(`format-${JOURNAL_FORMAT}-planner-${PLANNER_VERSION}${suffix}`, import.meta.url));
  try {
    await record(`${stem}.db`);
    writeFileSync(`${stem}.json`, `${JSON.stringify(await withJournal(`${stem}.db`, noteOn), null, 2)}\n`);
    console.log(`Recorded ${stem}.db`);
  } catch (error) {
    console.error(messageOf(error));
    process.exitCode = 1;
  }
}
