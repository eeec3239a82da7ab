import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { verifyJournal } from '../../../src/audit/verify.ts';
import { Random } from '../../../src/grid/random.ts';
import { JournalReader } from '../../../src/journal/reader.ts';
import { resumeMission, startMission } from '../../../src/runner/launch.ts';
import { FAULTS } from '../../../src/sim/bridge/quirks.ts';
import { goalIdOf, isGoal, Rig, rosMission } from './rig.ts';

const DURATION_S = 240;
const GIVE_UP_S = 30;
/** Faults fall in this much of a mission, which is about as long as one without any takes. */
const WINDOW_S = 12;
const RESTART_S = 2;
const ROBOT = { radius: 0.2, speed: 2 };
const SIM = { turnRate: 8, mapPeriod: 1.5, mapper: 'trinary' };
const COMMANDS = [
  { name: 'note', text: 'hello' },
  { name: 'entropy', entropy: { family: 'behavioral', alpha: 0.5 } },
  { name: 'pause' },
];

/** All that a seed chooses: the stack, its faults, and what the operator does. */
function scenarioOf(seed: number) {
  const random = new Random(seed);
  const pick = (options) => options[random.below(options.length)];
  const chance = (share) => random.next() < share;
  const moment = () => random.between(0, WINDOW_S);
  const faults = Array.from({ length: 2 + random.below(5) }, () => ({
    kind: pick([...Object.keys(FAULTS), 'drop', 'freeze']),
    atS: moment(),
    durationS: pick([0.1, 1, 4, 7]),
  }));
  if (chance(0.03)) faults.push({ kind: pick(['drop', 'freeze']), atS: moment(), durationS: 1e6 });
  const quirks = {
    bridge: pick(['2.1', 'new']),
    wallTime: chance(0.3),
    startupDelay: pick([0, 0, 0, 3]),
    goalTolerance: pick([0.25, 0.5]),
  };
  return {
    rig: {
      seed,
      dialect: pick(['ros1', 'ros2']),
      quirks,
      faults,
      sim: SIM,
      robot: ROBOT,
      latencyMs: pick([5, 50, 250]),
    },
    commands: [
      { atS: moment(), command: pick(COMMANDS) },
      ...(chance(0.1) ? [{ atS: moment(), command: { name: 'stop' } }] : []),
      { atS: WINDOW_S + RESTART_S, command: { name: 'resume' } },
    ],
    crashAtS: chance(0.2) ? moment() : null,
  };
}

/** Runs one seeded mission through faults, and throws if it breaks a rule. */
async function runFaultyMission(seed: number, dir: string) {
  const scenario = scenarioOf(seed);
  const rig = new Rig(scenario.rig);
  const { time, simulator } = rig;
  const settings = rosMission(
    // JSON is the quickest form for so small a map, so most missions use it.
    { timeouts: { giveUp: GIVE_UP_S }, compression: seed % 5 === 0 ? 'auto' : 'none', display: seed % 3 === 0 },
    { seed, duration: DURATION_S, confidence: 'off', returnHome: seed % 2 === 0, robot: ROBOT },
  );
  const journalPath = join(dir, `${seed}.db`);
  const violations = [];

  let poseAtS = Number.NEGATIVE_INFINITY;
  const launch = (start) => {
    const { robot, kill } = rig.robot(settings);
    robot.pose$.subscribe(() => {
      poseAtS = simulator.timeS;
    });
    return { run: start({ robot, inline: true }), kill };
  };
  let mission = launch((options) => startMission(settings, { ...options, journalPath }));

  // A connection of its own sees only what has been committed.
  const journal = JournalReader.open(journalPath);
  const eventsOf = (types) => [...journal.events({ types })];
  const sentIds = new Set();
  rig.onSend = (message) => {
    if (!isGoal(message)) return;
    const goalId = goalIdOf(message);
    const newest = eventsOf(['goal', 'cancel', 'outcome']).at(-1);
    if (newest?.type !== 'goal' || newest.goalId !== goalId)
      violations.push(`goal ${goalId} was unrecorded or withdrawn`);
    if (simulator.timeS - poseAtS > settings.goals.poseTimeout + 0.5)
      violations.push(`goal ${goalId} had a stale pose`);
    if (sentIds.has(goalId)) violations.push(`goal ${goalId} was sent twice`);
    sentIds.add(goalId);
  };
  for (const { atS, command } of scenario.commands) {
    // A command that makes no sense at its moment is refused, which is no violation.
    time.schedule(() => mission.run.command(command, 'library').catch(() => {}), atS * 1000);
  }

  const ended = () => mission.run.summary.endReason !== null;
  if (scenario.crashAtS !== null && !(await time.run(scenario.crashAtS, ended))) {
    mission.kill();
    void mission.run.close();
    await time.run(RESTART_S);
    mission = launch((options) => resumeMission(journalPath, options));
  }
  const hasEnded = await time.run(DURATION_S + GIVE_UP_S + 100, ended);
  const { summary, status } = mission.run;
  void mission.run.close();
  await time.run(1);

  const context = `seed ${seed}: ${JSON.stringify(scenario)}`;
  assert(hasEnded, `the mission did not end, in phase ${status.phase}; ${context}`);
  assert.deepEqual(violations, [], context);
  assert(!simulator.goal || status.end.cancelUnconfirmed, `the robot was left driving; ${context}`);
  const idsOf = (type) => eventsOf([type]).map(({ goalId }) => goalId);
  assert.deepEqual(idsOf('outcome'), idsOf('goal'), `each goal needs one outcome; ${context}`);
  journal.close();
  const { mismatch, state } = await verifyJournal(journalPath, { threads: 1 });
  assert.deepEqual({ mismatch, state }, { mismatch: null, state: 'ended' }, context);

  const recoverable = scenario.rig.faults.every(({ durationS }) => durationS < GIVE_UP_S);
  const { coverage } = simulator.truth();
  if (recoverable && summary.endReason !== 'operator-stop') {
    assert(coverage >= 0.9 && summary.endReason !== 'fault', `${summary.endDetail}, at ${coverage}; ${context}`);
  }
  rmSync(journalPath);
  return { endReason: summary.endReason, outcomes: summary.outcomes, timeS: simulator.timeS };
}

/** Counts how seeded missions and their goals ended. */
export async function runFaultyMissions(firstSeed: number, count: number, dir: string) {
  const [ends, outcomes] = [{}, {}];
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const mission = await runFaultyMission(seed, dir);
    ends[mission.endReason] = (ends[mission.endReason] ?? 0) + 1;
    for (const [status, goals] of Object.entries(mission.outcomes)) outcomes[status] = (outcomes[status] ?? 0) + goals;
  }
  return { ends, outcomes };
}
