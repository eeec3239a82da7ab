import { join } from 'node:path';
import { expect, test } from 'vitest';
import { verifyJournal } from '../../src/audit/verify.ts';
import { withJournal } from '../../src/journal/reader.ts';
import { CommandRefused } from '../../src/mission/commands.ts';
import { startMission } from '../../src/runner/launch.ts';
import { SimRobot } from '../../src/sim/sim-robot.ts';
import { Simulator } from '../../src/sim/simulator.ts';
import { scratchDir } from '../support/cli.ts';
import { explore, leastClearanceM, OFFICE, settingsOf, worldOf } from '../support/worlds.ts';

const office = worldOf(OFFICE, [2, 7]);

test('one seed gives one mission, in a worker or on this thread, and another seed another', async () => {
  const eventsOf = async (seed, inline) => {
    const settings = settingsOf({ seed, duration: 40 });
    const events = [];
    const robot = new SimRobot(new Simulator(office, settings), 'max');
    const run = startMission(settings, { robot, inline, onEvent: (event) => events.push(event) });
    await run.finished;
    await run.close();
    return JSON.stringify(events.slice(1));
  };
  const first = await eventsOf(1, true);
  expect(first).toContain('"decision"');
  expect(await eventsOf(1, false)).toBe(first);
  expect(await eventsOf(2, true)).not.toBe(first);
});

test('every goal is in the journal before the robot hears of it', async () => {
  const journalPath = join(scratchDir(), 'mission.db');
  const checks = [];
  class Robot extends SimRobot {
    navigate(goal) {
      checks.push(
        withJournal(journalPath, (journal) => [...journal.events({ types: ['goal'] })].at(-1)?.goalId === goal.goalId),
      );
      super.navigate(goal);
    }
  }
  const { of } = await explore(office, { duration: 40 }, { Robot, journalPath });
  expect(await Promise.all(checks)).toEqual(of('goal').map(() => true));
  expect(checks.length).toBeGreaterThan(2);
});

test("the mission file's zones bind the whole mission, which verifies", async () => {
  const journalPath = join(scratchDir(), 'mission.db');
  const polygon = [
    [8, 0],
    [17, 0],
    [17, 5.9],
    [8, 5.9],
  ];
  const keys = { zones: [{ polygon }], schedule: [{ at: 10, alpha: 0.5 }] };
  const { of, summary } = await explore(office, keys, { journalPath });
  expect(Math.min(...of('pose').map(({ y }) => y))).toBeGreaterThan(5.9);
  expect(Math.max(...of('pose').map(({ x }) => x))).toBeGreaterThan(20);
  expect(summary.endDetail).toContain('zones forbid');
  expect(of('decision').find(({ timeS }) => timeS >= 10).entropy.alpha).toBe(0.5);
  expect((await verifyJournal(journalPath, { threads: 1 })).ok).toBe(true);
});

test.each([
  { planner: { gain: 'expected' } },
  { sensor: { model: 'disc', range: 3 } },
  { entropy: { family: 'renyi' } },
])('a mission with %j explores', async (keys) => {
  const { summary, of } = await explore(office, { strategy: 'paper', ...keys });
  expect(summary.coverage).toBeGreaterThan(0.95);
  expect(summary.endReason).not.toBe('time-limit');
  expect(leastClearanceM(office.grid, of('pose'))).toBeGreaterThan(0.199);
});

test('a command after the end is refused', async () => {
  const { run } = await explore(office, { duration: 5 });
  await expect(run.command({ name: 'pause' }, 'api')).rejects.toThrow(CommandRefused);
});
