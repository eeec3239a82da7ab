import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it, onTestFinished } from 'vitest';
import { verifyJournal } from '../../src/audit/verify.ts';
import { JournalReader } from '../../src/journal/reader.ts';
import { commandSchema } from '../../src/mission/commands.ts';
import { resumeMission, startMission } from '../../src/runner/launch.ts';
import { missionSchema } from '../../src/settings/settings.ts';
import { quirksSchema } from '../../src/sim/bridge/quirks.ts';
import { serveBridge } from '../../src/sim/bridge/server.ts';
import { Simulator } from '../../src/sim/simulator.ts';
import { CLI, scratchDir, sortie } from '../support/cli.ts';
import { survivesKills } from './crashes.ts';
import { roomsIn } from './rooms.ts';
import { folderState } from './support.ts';

const sensor = { range: 5, beams: 120 };

describe('a mission killed with SIGKILL', () => {
  it.each([
    ['sim', 1, 3],
    ['ros1', 2, 2],
    ['ros2', 3, 2],
  ])('on %s loses nothing, resumes, ends and verifies', async (robot, seed, kills) => {
    const { killed, end, areaM2 } = await survivesKills(scratchDir(), { robot, seed, kills });
    expect([killed, end.home]).toEqual([kills, 'reached']);
    expect(areaM2).toBeGreaterThan(250);
  });
});

describe('a resume', () => {
  it('keeps α, zones, avoided places and the time left, and is refused while the mission runs or once it ends', async () => {
    const dir = scratchDir();
    const journalPath = join(dir, 'mission.db');
    const first = startMission(missionSchema.parse({ sensor, sim: roomsIn(dir) }), { journalPath, speed: 4 });
    await new Promise((resolve) => first.event$.subscribe((event) => event.type === 'goal' && resolve(event)));
    for (const command of [
      { name: 'skip' },
      { name: 'pause' },
      { name: 'entropy', entropy: { alpha: 0.6 } },
      {
        name: 'add-zone',
        kind: 'keep-out',
        polygon: [
          [0, 0],
          [2, 0],
          [0, 2],
        ],
      },
      { name: 'time-limit', durationS: 700 },
    ]) {
      await first.command(commandSchema.parse(command), 'library');
    }
    expect(await sortie(['resume', journalPath, '--headless'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/is in use/),
    });
    await first.close();

    const second = resumeMission(journalPath, { speed: 'max' });
    const { phase, entropy, zones, durationS, timeS } = first.status;
    expect(second.status).toMatchObject({ phase, entropy, zones, durationS, timeS });
    expect([phase, entropy.alpha, zones.length, durationS]).toEqual(['paused', 0.6, 1, 700]);
    expect(second.fold.state.attempts.places).toEqual(first.fold.state.attempts.places);
    expect(second.fold.state.attempts.places).not.toEqual([]);
    await second.command({ name: 'stop' }, 'library');
    await second.close();

    const before = folderState(dir);
    expect(() => resumeMission(journalPath)).toThrow(/has ended/);
    expect(folderState(dir)).toEqual(before);
  });
});

// A limit on file size fails writes as a full disk does, and needs no privilege.
it.skipIf(process.platform === 'win32')(
  'a full disk stops the robot, says why, and leaves a sound journal',
  async () => {
    const dir = scratchDir();
    const settings = missionSchema.parse({ sensor, robot: { speed: 0.05 }, sim: roomsIn(dir) });
    const robot = Simulator.create(settings);
    const options = { port: 0, dialect: 'ros1', speed: 10, quirks: quirksSchema.parse({}), faults: [] } as const;
    const server = await serveBridge(robot, settings, options);
    onTestFinished(() => server.close());
    const [mission, db] = [join(dir, 'mission.yaml'), join(dir, 'mission.db')];
    const goals = { poseTimeout: 600, stallTimeout: 600 };
    writeFileSync(
      mission,
      JSON.stringify({ duration: '5h', strategy: 'paper', sensor, goals, ros: { url: server.url } }),
    );

    const limited = ['-c', 'ulimit -f 400 && exec "$@"', 'sh', process.execPath, CLI];
    const failure = await promisify(execFile)('sh', [...limited, 'run', mission, '--db', db, '--headless']).catch(
      (e) => e,
    );
    expect(failure.code).toBe(1);
    expect(failure.stderr).toMatch(/cannot write the journal .*: the disk is full.*; the robot was stopped/);
    expect([...JournalReader.open(db).events({ types: ['goal'] })]).not.toEqual([]);
    expect(robot.goal).toBeNull();
    expect(await verifyJournal(db)).toMatchObject({ ok: true, state: 'interrupted' });
  },
);
