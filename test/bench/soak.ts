// Five hours of mission time in one journal: memory and journal size, hour by hour.
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { verifyJournal } from '../../dist/audit/verify.js';
import { startMission } from '../../dist/runner/launch.js';
import { missionSchema } from '../../dist/settings/settings.js';

const HOUR_S = 3600;
const PAUSED_HOUR = 4;
const MAX_GROWTH_MB = 25;

// A slow robot with a short lidar, so that the mine keeps it exploring throughout. It spends one hour paused.
const settings = missionSchema.parse({
  duration: '5h',
  returnHome: false,
  robot: { speed: 0.07 },
  sensor: { range: 4 },
  sim: { world: 'tunnel', mapper: 'trinary' },
});
const dir = mkdtempSync(join(tmpdir(), 'sortie-soak-'));
const journalPath = join(dir, 'soak.db');
const run = startMission(settings, { speed: 'max', journalPath });
const rows = [];
let before = { journalMb: 0, areaM2: 0, decisions: 0 };

console.log('| Hour | New ground, m² | Decisions | Journal growth, MB | Heap and buffers, MB | Resident, MB |');
console.log('| --- | --- | --- | --- | --- | --- |');
run.event$.subscribe((event) => {
  if (event.type !== 'tick' || event.timeS % HOUR_S !== 0) return;
  const hour = event.timeS / HOUR_S;
  if (hour === PAUSED_HOUR - 1 || hour === PAUSED_HOUR)
    void run.command({ name: hour < PAUSED_HOUR ? 'pause' : 'resume' }, 'library');
  globalThis.gc();
  const { heapUsed, arrayBuffers, rss } = process.memoryUsage();
  const now = { journalMb: statSync(journalPath).size / 1e6, areaM2: event.areaM2, decisions: run.status.decisions };
  const row = [
    now.areaM2 - before.areaM2,
    now.decisions - before.decisions,
    now.journalMb - before.journalMb,
    (heapUsed + arrayBuffers) / 1e6,
    rss / 1e6,
  ];
  console.log(
    `| ${hour}${hour === PAUSED_HOUR ? ', paused' : ''} | ${row.map((value, i) => value.toFixed(i === 2 ? 1 : 0)).join(' | ')} |`,
  );
  rows.push(row);
  before = now;
});
const summary = await run.finished;
await run.close();
const { ok } = await verifyJournal(journalPath);
rmSync(dir, { recursive: true });
const growthMb = rows.at(-1)[3] - rows[0][3];
console.log(
  `\nEnded at ${summary.durationS} s (${summary.endReason}); the journal ${ok ? 'verifies' : 'DOES NOT VERIFY'}.`,
);
console.log(
  `${rows.length === 5 && ok && growthMb < MAX_GROWTH_MB ? 'met' : 'MISSED'}: memory changed by ${growthMb.toFixed(0)} MB after the first hour`,
);
