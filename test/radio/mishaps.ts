import assert from 'node:assert/strict';
import { Random } from '../../src/grid/random.ts';
import { Silence } from '../../src/radio/link.ts';
import { EXPIRES_AFTER_S } from '../../src/radio/outbox.ts';
import { Rig, rowsOf } from './rig.ts';

const STEPS = 70;
const STEP_S = 0.3;

function assertPrefix(rig) {
  const copy = rowsOf(rig.copyPath);
  assert.deepEqual(copy, rowsOf(rig.robotPath).slice(0, copy.length), 'the copy is a prefix');
  return copy;
}

/**
 * One seeded run of cuts, stalls, lost answers, calls that arrive late or twice, and kills of either side, while commands
 * are given and withdrawn. Throws if a promise is broken, and returns counts of what happened.
 */
export async function runMishaps(seed, dir) {
  const random = new Random(seed);
  const chance = (share) => random.next() < share;
  const counts = {};
  const count = (what) => {
    counts[what] = (counts[what] ?? 0) + 1;
  };
  const rig = new Rig(dir);
  const [given, obeyedAtS, echoes] = [[], new Map(), []];
  rig.onEvent = ({ type, delivery }) => type === 'command' && delivery && obeyedAtS.set(delivery.n, rig.clock.nowS());
  const calm = rig.tamper;
  rig.tamper = async (call, answer) => {
    const fate = random.next();
    if (fate < 0.3) echoes.push(call);
    if (fate < 0.08) return new Promise(() => count('calls held up'));
    const reply = await answer(call);
    if (fate < 0.85) return reply;
    count('answers lost');
    if (fate < 0.9) return reply.subarray(0, Math.floor(random.next() * reply.length));
    return fate < 0.95 ? Promise.reject(new Silence('reset')) : new Promise(() => {});
  };
  const give = (command) => given.push({ ...rig.follower.post(command), wantedBack: false });

  try {
    for (let step = 0; step < STEPS; step++) {
      if (chance(rig.up ? 0.05 : 0.2)) {
        rig.up = !rig.up;
        if (!rig.up) count('cuts');
        // A long silence, during which the robot may be down and its clock standing.
        if (!rig.up && chance(0.3)) await rig.step(EXPIRES_AFTER_S * (0.5 + random.next()));
      }
      if (!rig.run && chance(0.4)) rig.startRobot();
      else if (rig.run && chance(0.02)) await rig.killRobot().then(() => count('robot kills'));
      if (!rig.follower && chance(0.5)) rig.startBase();
      else if (rig.follower && chance(0.02)) {
        rig.killBase();
        assertPrefix(rig);
        count('base kills');
      }
      if (rig.run && chance(0.04)) rig.showMap(chance(0.5) ? 20 : 90);
      if (rig.run && chance(0.05)) rig.robot.detection$.next({ label: 'drill', x: 10 * step, y: 0 });
      if (rig.run && echoes.length > 0 && chance(0.1)) {
        await rig.answer(echoes.splice(Math.floor(random.next() * echoes.length), 1)[0]);
        count('calls repeated late');
      }
      if (rig.follower && chance(0.2))
        give(chance(0.6) ? { name: 'note', text: `${step}` } : { name: 'goto', x: step, y: 1 });
      const waiting = rig.follower && chance(0.06) && rig.held.outbox.waiting.at(-1);
      if (waiting) {
        rig.held.outbox.withdraw(waiting.n);
        given[waiting.n - 1].wantedBack = true;
      }
      await rig.step(STEP_S);
    }

    Object.assign(rig, { up: true, tamper: calm, kbps: 1000 });
    if (!rig.run) rig.startRobot();
    if (!rig.follower) rig.startBase();
    give({ name: 'stop', force: true });
    await rig.until(() => rig.held.copy.ended);

    const rows = rowsOf(rig.robotPath);
    assert.equal(assertPrefix(rig).length, rows.length);
    assert.deepEqual(rig.held.hearsay.artifacts, rig.run.status.artifacts);
    const obeyed = rows.filter(({ type }) => type === 'command').map(({ payload }) => JSON.parse(payload));
    const fates = given.map((entry) => ({ ...entry, ...rig.held.outbox.entry(entry.n) }));
    assert.deepEqual(
      obeyed.filter(({ delivery }) => delivery).map(({ delivery, command }) => [delivery.n, command]),
      fates.filter(({ status }) => status === 'delivered').map(({ n, command }) => [n, command]),
      'what is shown as delivered was obeyed, once and in order, and nothing else was',
    );
    for (const { n, command, status, wantedBack, postedAtS } of fates) {
      count(`commands ${status}`);
      const allowed = [
        'delivered',
        ...(wantedBack ? ['withdrawn'] : []),
        ...(command.name === 'goto' ? ['expired', 'refused'] : []),
      ];
      assert.ok(allowed.includes(status), `${command.name} ${n} is ${status}`);
      // The robot's clock is read in steps.
      const late = command.name === 'goto' && obeyedAtS.get(n) > postedAtS + EXPIRES_AFTER_S + 2 * STEP_S;
      assert.ok(!late, `go-to ${n} was obeyed after it had expired`);
    }
    return counts;
  } finally {
    await rig.close();
  }
}
