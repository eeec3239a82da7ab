import { join } from 'node:path';
import { expect, test } from 'vitest';
import { verifyJournal } from '../../src/audit/verify.ts';
import { withJournal } from '../../src/journal/reader.ts';
import { CommandRefused } from '../../src/mission/commands.ts';
import { resumeMission, startMission } from '../../src/runner/launch.ts';
import { SimRobot } from '../../src/sim/sim-robot.ts';
import { Simulator } from '../../src/sim/simulator.ts';
import { box } from '../support/box.ts';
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

test('every goal and every cancel is in the journal before the robot hears of it', async () => {
  const journalPath = join(scratchDir(), 'mission.db');
  const checks = { goal: [], cancel: [] };
  const check = (type, goalId) =>
    checks[type].push(withJournal(journalPath, (journal) => journal.last(type)?.goalId === goalId));
  class Robot extends SimRobot {
    navigate(goal) {
      check('goal', goal.goalId);
      super.navigate(goal);
    }
    cancel(goalId) {
      check('cancel', goalId);
      super.cancel(goalId);
    }
  }
  const { of } = await explore(office, { duration: 40, goals: { replace: false } }, { Robot, journalPath });
  for (const type of ['goal', 'cancel']) {
    expect(await Promise.all(checks[type])).toEqual(of(type).map(() => true));
    expect(checks[type].length).toBeGreaterThan(1);
  }
});

test('an exception in mid-record commits none of that step, and stops the robot', async () => {
  const journalPath = join(scratchDir(), 'mission.db');
  const settings = settingsOf();
  const simulator = new Simulator(office, settings);
  const onEvent = ({ type, n }) => {
    if (type === 'decision' && n === 3) throw new Error('a listener broke');
  };
  const run = startMission(settings, { robot: new SimRobot(simulator, 'max'), inline: true, journalPath, onEvent });
  expect(await run.finished).toMatchObject({
    endReason: 'fault',
    endDetail: 'a listener broke; the robot was stopped',
  });
  await run.close();
  expect([simulator.goal, simulator.speedMps]).toEqual([null, 0]);
  expect(await verifyJournal(journalPath)).toMatchObject({ ok: true, decisions: 2, state: 'interrupted' });
});

test('a mission that starts paused sends no goal until it is resumed', async () => {
  const settings = settingsOf({ duration: 60 });
  const goalTimes = [];
  const onEvent = ({ type, timeS }) => {
    if (type === 'goal') goalTimes.push(timeS);
    if (type === 'tick' && timeS === 20) void run.command({ name: 'resume' }, 'api');
  };
  const robot = new SimRobot(new Simulator(office, settings), 'max');
  const run = startMission(settings, { robot, inline: true, paused: true, onEvent });
  await run.finished;
  expect(goalTimes[0]).toBe(20);
});

test('a keep-out that would cut off home is warned of, before and as it is added', async () => {
  const answers = [];
  const zone = (polygon) => ({ name: 'add-zone', kind: 'keep-out', polygon });
  const onEvent = ({ type, x }, run) => {
    if (type !== 'pose' || x < 10 || answers.length > 0) return;
    const across = zone(box(6, 5, 7, 9));
    answers.push(
      run.check(zone(box(6, 5, 7, 6.5))),
      run.check(across),
      run.command(across, 'api').then(({ warnings }) => warnings),
    );
  };
  const { of, summary } = await explore(office, {}, { onEvent });
  const warned = [expect.stringContaining('cuts the robot off from home')];
  expect(await Promise.all(answers)).toEqual([[], warned, warned]);
  expect([of('alert.raised')[0].kind, summary.home]).toEqual(['home-cut-off', 'unreachable']);
});

test("a base's command takes effect once, in order, across a resume", async () => {
  const journalPath = join(scratchDir(), 'mission.db');
  const note = (n, rest = {}) => ({ outbox: 'base', n, command: { name: 'note', text: `${n}` }, ...rest });
  const first = startMission(settingsOf(), { journalPath });
  const sent = [note(1), note(1), note(3, { expiresAtS: -1 }), note(4, { command: { name: 'approve' } }), note(2)];
  const statuses = async (run) =>
    (await Promise.all(sent.map((each) => run.deliver(each)))).map(({ status }) => status);
  expect(await statuses(first)).toEqual(['delivered', 'delivered', 'expired', 'refused', 'refused']);
  await first.close();
  const second = resumeMission(journalPath);
  expect(await statuses(second)).toEqual(['delivered', 'delivered', 'expired', 'refused', 'refused']);
  await second.close();
  expect(await withJournal(journalPath, (journal) => [...journal.events({ types: ['command'] })].length)).toBe(1);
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
