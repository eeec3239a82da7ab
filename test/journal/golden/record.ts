// Records the golden journals of the present format and planner, each with a note of what it holds. Older ones stay.
import { copyFileSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf } from '../../../src/input/errors.ts';
import { JOURNAL_FORMAT } from '../../../src/journal/migrate.ts';
import { withJournal } from '../../../src/journal/reader.ts';
import { PLANNER_VERSION, STRATEGIES } from '../../../src/planner/types.ts';
import { startTeam } from '../../../src/radio/team.ts';
import { runTrial } from '../../../src/runner/trial.ts';
import { missionSchema } from '../../../src/settings/settings.ts';
import { recordSample } from '../../audit/sample-mission.ts';
import { describeGoal, digestOfMaps } from '../support.ts';

const sim = { world: 'urban', mapper: 'trinary' };
const short = { duration: 90, robot: { speed: 0.5 }, sensor: { range: 4, beams: 120 }, sim: { ...sim, mapPeriod: 2 } };
const trialOf = (keys) => (journalPath) => runTrial(missionSchema.parse({ ...short, ...keys }), { journalPath });

/** One robot's journal, out of a team of three that search and lose each other's radio. */
async function recordMember(journalPath) {
  if (existsSync(journalPath)) throw new Error(`${journalPath} already exists`);
  const dir = mkdtempSync(join(tmpdir(), 'sortie-golden-'));
  const team = [{ name: 'red', entropy: { alpha: 0.5 } }, { name: 'blue' }, { name: 'green', entropy: { alpha: 5 } }];
  const keys = { ...short, search: { range: 2 }, sim: { ...short.sim, radio: { range: 15 } }, team };
  const launched = startTeam(missionSchema.parse(keys), { dir, speed: 'max' });
  await launched.finished;
  await launched.close();
  copyFileSync(join(dir, 'red.db'), journalPath);
  rmSync(dir, { recursive: true });
}

/** One with an operator and a resume, and one for each strategy, which must decide the same in every later release. */
const RECORDERS = {
  '': (path) => recordSample(path, sim),
  '-search': trialOf({ search: { range: 3, fov: 90 }, entropy: { alpha: 0.5 } }),
  '-team': recordMember,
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
