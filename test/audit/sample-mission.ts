import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { JournalReader } from '../../src/journal/reader.ts';
import { commandSchema } from '../../src/mission/commands.ts';
import { resumeMission, startMission } from '../../src/runner/launch.ts';
import { missionSchema } from '../../src/settings/settings.ts';
import { roomsIn } from '../journal/rooms.ts';

export const SAMPLE_NOTE = '=1+1 <img src=x onerror=alert(1)> \u001b[2J\u009b "née"';
const INTERRUPTED_AT_S = 20;

const square = ({ x, y }, halfM) =>
  [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ].map(([right, up]) => [x + right * halfM, y + up * halfM]);

/** What the operator does at each second of mission time. */
const SCRIPT = {
  4: () => ({ name: 'entropy', entropy: { alpha: 0.5 } }),
  7: () => ({ name: 'note', text: SAMPLE_NOTE }),
  9: ({ home }) => ({
    name: 'add-zone',
    id: 'pit',
    kind: 'keep-out',
    polygon: square({ x: home.x, y: home.y + 4 }, 1),
  }),
  10: ({ home }) => ({ name: 'pin', x: home.x, y: home.y }),
  11: () => ({ name: 'rename', artifact: 1, label: SAMPLE_NOTE }),
  12: () => ({ name: 'pause' }),
  14: () => ({ name: 'resume' }),
  17: () => ({ name: 'time-limit', durationS: 600 }),
  26: () => ({ name: 'remove-zone', id: 'pit' }),
  34: () => ({ name: 'home' }),
};

/** A short mission with commands, zones, a schedule and a resume. Returns its summary and a copy of each map. */
export async function recordSample(journalPath, sim) {
  const settings = missionSchema.parse({
    name: 'sample <mission>',
    sensor: { range: 4, beams: 120 },
    zones: [{ kind: 'boundary', polygon: square({ x: 0, y: 0 }, 500) }],
    schedule: [{ at: 30, alpha: 3 }],
    sim,
  });
  const maps = [];
  let run;
  const onEvent = (event, fold) => {
    if (event.type === 'map') maps.push({ seq: event.seq, timeS: event.timeS, grid: structuredClone(fold.known.grid) });
    if (event.type !== 'tick') return;
    const command = SCRIPT[event.timeS]?.(fold.status);
    if (command) void run.command(commandSchema.parse(command), 'library');
    if (event.timeS === INTERRUPTED_AT_S) void run.close();
  };
  run = startMission(settings, { journalPath, speed: 'max', onEvent });
  await run.finished;
  run = resumeMission(journalPath, { speed: 'max', onEvent });
  const summary = await run.finished;
  await run.close();
  return { summary, maps };
}

/** The sample mission in a folder of its own, for the tests of one file to share. */
export async function sampleJournal(mapper = 'trinary') {
  const dir = mkdtempSync(join(tmpdir(), 'sortie-'));
  const path = join(dir, 'sample.db');
  const recorded = await recordSample(path, { ...roomsIn(dir), mapper });
  const journal = JournalReader.open(path);
  const events = [...journal.events()];
  const all = (type) => events.filter((event) => event.type === type);
  return { ...recorded, dir, path, journal, events, all, remove: () => rmSync(dir, { recursive: true }) };
}
