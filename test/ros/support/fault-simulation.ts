import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { interval } from 'rxjs';
import { verifyJournal } from '../../../src/audit/verify.ts';
import { distanceM } from '../../../src/grid/geometry.ts';
import { JournalReader } from '../../../src/journal/reader.ts';
import { resumeMission, startMission } from '../../../src/runner/launch.ts';
import { inlinePlanner } from '../../../src/runner/planner-pool.ts';
import { box } from '../../support/box.ts';
import { DURATION_S, RESTART_S, ROBOT, scenarioOf, WINDOW_S } from './fault-scenario.ts';
import { goalIdOf, isGoal, Rig, rosMission, START } from './rig.ts';

const GIVE_UP_S = 30;
const BLIND_S = 12;

const isInBox = ({ x, y }, [[left, bottom], , [right, top]]) => x > left && x < right && y > bottom && y < top;

/** Runs one seeded mission through faults, and throws if it breaks a rule. `seen` counts what it came to. */
async function runFaultyMission(seed: number, dir: string, seen: (what: string) => void) {
  const scenario = scenarioOf(seed);
  const { supervised, returnHome, blindAtS } = scenario;
  const rig = new Rig(scenario.rig);
  const { time, simulator } = rig;
  const settings = rosMission(
    // JSON is the quickest form for so small a map, so most missions use it.
    { timeouts: { giveUp: GIVE_UP_S }, compression: seed % 5 === 0 ? 'auto' : 'none', display: seed % 3 === 0 },
    { seed, duration: DURATION_S, confidence: scenario.shutIn ? 'auto' : 'off', returnHome, robot: ROBOT },
  );
  const journalPath = join(dir, `${seed}.db`);
  const violations = [];
  // A command that makes no sense at its moment is refused, which is no violation.
  const order = (command) => mission.run.command(command, 'library').catch(() => {});

  let fenced = false;
  const planner = {
    close: async () => {},
    async plan(task) {
      const answer = await inlinePlanner.plan(task);
      const winner = answer.candidates?.[answer.chosen];
      if (winner && scenario.fencesAnswers && !fenced && (task.request.homeward || !scenario.shutIn)) {
        fenced = true;
        seen(task.request.homeward ? 'zone on the way home' : 'zone on a winner');
        const { x, y } = winner;
        void order({ name: 'add-zone', kind: 'keep-out', polygon: box(x - 0.2, y - 0.2, x + 0.2, y + 0.2) });
      }
      if (scenario.plannerDelayMs > 0) await new Promise((resolve) => time.schedule(resolve, scenario.plannerDelayMs));
      return answer;
    },
  };

  let poseAtS = Number.NEGATIVE_INFINITY;
  let truthAtEnd;
  const launch = (start) => {
    const { robot, kill } = rig.robot(settings);
    robot.pose$.subscribe(() => {
      poseAtS = simulator.timeS;
    });
    const onEvent = (event, { status }) => {
      if (event.type === 'alert.raised') seen(`alert ${event.kind}`);
      if (event.type === 'cancel' && event.reason === 'no-pose') seen('cancel no-pose');
      if (event.type === 'mission.ended') truthAtEnd = { pose: simulator.pose, speedMps: simulator.speedMps };
      if (
        event.type === 'goal' &&
        status.zones.some(({ kind, polygon }) => kind === 'keep-out' && isInBox(event, polygon))
      )
        violations.push(`goal ${event.goalId} was inside a keep-out zone`);
    };
    return { run: start({ robot, inline: true, planner, supervised, onEvent }), kill };
  };
  let mission = launch((options) => startMission(settings, { ...options, journalPath }));

  // A connection of its own sees only what has been committed.
  const journal = JournalReader.open(journalPath);
  const eventsOf = (types) => [...journal.events({ types })];
  const sentIds = new Set();
  rig.onSend = (message) => {
    if (!isGoal(message)) return;
    const goalId = goalIdOf(message);
    const recorded = eventsOf(['goal', 'cancel', 'outcome']).filter((event) => event.goalId === goalId);
    if (recorded.at(-1)?.type !== 'goal') violations.push(`goal ${goalId} was unrecorded or withdrawn`);
    if (simulator.timeS - poseAtS > settings.goals.poseTimeout + 0.5)
      violations.push(`goal ${goalId} had a stale pose`);
    if (sentIds.has(goalId)) violations.push(`goal ${goalId} was sent twice`);
    sentIds.add(goalId);
  };
  rig.onFrame = (frame) => {
    const isBlind = blindAtS !== null && simulator.timeS >= blindAtS && simulator.timeS < blindAtS + BLIND_S;
    return !(isBlind && typeof frame === 'string' && /"topic":"\\?\/tf"/.test(frame));
  };
  for (const { atS, command } of scenario.commands) time.schedule(() => order(command), atS * 1000);

  let [hasWordSinceS, heldS, orderedStop] = [0, 0, scenario.commands.some(({ command }) => command.name === 'stop')];
  interval(1000, time).subscribe(() => {
    const { phase, link, goal, timeS, zones, missing } = mission.run.status;
    if (!link.up || !missing.includes('pose')) hasWordSinceS = timeS;
    if (goal && !goal.cancelling && timeS - hasWordSinceS > settings.goals.poseTimeout + 2)
      violations.push(`goal ${goal.goalId} ran on without poses`);
    // Once the window is over, the operator answers what calls them.
    if (time.now() < (WINDOW_S + RESTART_S) * 1000) return;
    if (phase === 'paused') void order({ name: 'resume' });
    heldS = phase === 'holding' ? heldS + 1 : 0;
    if (heldS < 3 || !supervised) return;
    if (zones.length > 0) void order({ name: 'remove-zone', id: zones[0].id });
    else if (mission.run.status.alerts.some(({ kind }) => kind === 'holding')) void order({ name: 'home' });
    else if (heldS > 10) {
      orderedStop = true;
      void order({ name: 'stop' });
    }
  });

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

  const context = `seed ${seed}: ${JSON.stringify(status.end)}; ${JSON.stringify(scenario)}`;
  const has = (...kinds) => scenario.rig.faults.some(({ kind }) => kinds.includes(kind));
  assert(hasEnded, `the mission did not end, in phase ${status.phase}; ${context}`);
  assert.deepEqual(violations, [], context);
  // A person may send a goal at any moment, and a loop closure moves the whole map, home with it.
  if (!has('foreign-goal')) {
    assert(!simulator.goal || status.end.cancelUnconfirmed, `the robot was left driving; ${context}`);
    assert(!status.end.stopped || truthAtEnd.speedMps === 0, `"stopped" was said of a moving robot; ${context}`);
  }
  const isHome = status.end.home === 'reached';
  if (isHome && !has('pose-jump')) assert(distanceM(truthAtEnd.pose, START) <= 1.1, `"home" was untrue; ${context}`);
  const isExcused = isHome || orderedStop || status.end.reason === 'fault' || status.timeS >= status.durationS;
  assert(!supervised || isExcused, `a supervised robot was left out with time to spare; ${context}`);

  const idsOf = (type) => eventsOf([type]).map(({ goalId }) => goalId);
  assert.deepEqual(idsOf('outcome').sort(), idsOf('goal').sort(), `each goal needs one outcome; ${context}`);
  journal.close();
  const { ok, mismatch, state } = await verifyJournal(journalPath, { threads: 1, full: true });
  assert.deepEqual({ ok, mismatch, state }, { ok: true, mismatch: null, state: 'ended' }, context);

  const recoverable = scenario.rig.faults.every(({ durationS }) => durationS < GIVE_UP_S);
  const { coverage } = simulator.truth();
  if (recoverable && !scenario.mayBeCutShort) {
    assert(coverage >= 0.9 && summary.endReason !== 'fault', `${summary.endDetail}, at ${coverage}; ${context}`);
  }
  rmSync(journalPath);
  return summary;
}

/** Counts how seeded missions and their goals ended, and what they met. `onFailure` lets the rest go on after one. */
export async function runFaultyMissions(firstSeed: number, count: number, dir: string, onFailure?: (error) => void) {
  const counts = { ends: {}, outcomes: {}, met: {} };
  const add = (kind, name, more = 1) => {
    counts[kind][name] = (counts[kind][name] ?? 0) + more;
  };
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    try {
      const { endReason, outcomes } = await runFaultyMission(seed, dir, (what) => add('met', what));
      add('ends', endReason);
      for (const [status, goals] of Object.entries(outcomes)) add('outcomes', status, goals);
    } catch (error) {
      if (!onFailure) throw error;
      onFailure(error);
    }
  }
  return counts;
}
