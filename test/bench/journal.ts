// A 30-minute mission whose maps are all 2048 × 2048 and come once a second: the journal's size, seeks and verify.
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { map as mapEach } from 'rxjs';
import { verifyJournal } from '../../src/audit/verify.ts';
import { unknownGrid } from '../../src/grid/grid.ts';
import { reproject } from '../../src/grid/reproject.ts';
import { JournalReader } from '../../src/journal/reader.ts';
import { startMission } from '../../src/runner/launch.ts';
import { missionSchema } from '../../src/settings/settings.ts';
import { SimRobot } from '../../src/sim/sim-robot.ts';
import { Simulator } from '../../src/sim/simulator.ts';
import { loadWorld } from '../../src/sim/world.ts';

const SIDE = 2048;
const [mapper = 'graded', keepAs] = process.argv.slice(2);
const settings = missionSchema.parse({ duration: '30m', returnHome: false, sim: { world: 'urban', mapper } });

/** The urban course at 5 cm a cell. Like a ROS robot, it sends the whole map each time, with no word of what changed. */
function largeMapRobot() {
  const { grid, start } = loadWorld(settings);
  const fine = unknownGrid({ width: SIDE, height: SIDE, resolutionM: 0.05, origin: grid.origin });
  reproject(grid.cells, grid, fine.cells.fill(100), fine);
  for (let i = 0; i < SIDE; i++) {
    for (const edge of [SIDE - 2, SIDE - 1]) fine.cells[edge * SIDE + i] = fine.cells[i * SIDE + edge] = 100;
  }
  const robot = new SimRobot(new Simulator({ grid: fine, start, warnings: [] }, settings), 'max');
  const whole = unknownGrid(fine);
  const padded = ({ grid: seen }) => ({ grid: { ...whole, cells: reproject(seen.cells, seen, whole.cells, whole) } });
  return new Proxy(robot, {
    get: (target, key) =>
      key === 'map$' ? target.map$.pipe(mapEach(padded)) : (target[key]?.bind?.(target) ?? target[key]),
  });
}

function verdict(figure, target, met) {
  console.log(`${figure}; target ${target}: ${met ? 'met' : 'MISSED'}`);
  if (!met) process.exitCode = 1;
}

const dir = mkdtempSync(join(tmpdir(), 'sortie-'));
const journalPath = keepAs ?? join(dir, 'large.db');
const run = startMission(settings, { journalPath, robot: largeMapRobot(), inline: true });
const { durationS, decisions, coverage, head } = await run.finished;
await run.close();

const journal = JournalReader.open(journalPath);
const maps = [...journal.events({ types: ['map'] })];
const number = (sql) => journal.query((db) => db.prepare(sql).pluck().get());
console.log(
  `${durationS} s, ${maps.length} ${mapper} maps, ${decisions} decisions, ${number('SELECT count(*) FROM utilities')} candidates, coverage ${(100 * coverage).toFixed(0)}%`,
);
const megabytes = statSync(journalPath).size / 1e6;
const mapMegabytes = number('SELECT sum(length(tiles)) FROM map_tiles') / 1e6;
verdict(
  `Size: ${megabytes.toFixed(1)} MB, of which maps ${mapMegabytes.toFixed(1)} MB`,
  'at most 25 MB',
  megabytes <= 25,
);

// The map before a keyframe is the dearest of its run to reach.
const seeksMs = maps
  .filter((_, i) => maps[i + 1]?.keyframe ?? true)
  .map(({ seq }) => {
    const startMs = performance.now();
    journal.mapAt(seq);
    return performance.now() - startMs;
  });
const worstMs = Math.max(...seeksMs);
verdict(`Slowest of the ${seeksMs.length} longest seeks: ${worstMs.toFixed(0)} ms`, 'under 200 ms', worstMs < 200);

const [startMs, startCpu] = [performance.now(), process.cpuUsage()];
const { ok, recomputed } = await verifyJournal(journalPath, { head });
const verifyS = (performance.now() - startMs) / 1000;
const cpuS = process.cpuUsage(startCpu).user / 1e6;
verdict(
  `Verify: ${verifyS.toFixed(1)} s (${cpuS.toFixed(1)} s of CPU), ${(durationS / verifyS).toFixed(0)} times the mission's speed`,
  '60 times',
  ok && recomputed === decisions && durationS / verifyS >= 60,
);
rmSync(dir, { recursive: true });
