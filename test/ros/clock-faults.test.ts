import { expect, test } from 'vitest';
import { startMission } from '../../src/runner/launch.ts';
import { Rig, rosMission } from './support/rig.ts';

async function mission(rig, rest = {}) {
  const settings = rosMission({ timeouts: { giveUp: 200 } }, { duration: 120, ...rest });
  const run = startMission(settings, { robot: rig.robot(settings).robot, inline: true });
  const events = [];
  run.event$.subscribe((event) => events.push(event));
  await rig.time.run(1000, () => run.summary.endReason);
  await run.close();
  return { ...run.summary, events };
}

test.each([
  ['simulated time pauses for longer than the time limit', false, 'pause-clock'],
  ['simulated time restarts', false, 'restart-clock'],
  ["the robot's wall clock jumps", true, 'restart-clock'],
])('%s, and the mission explores on as if it had not', async (_name, wallTime, kind) => {
  const rig = new Rig({ quirks: { wallTime }, faults: [{ kind, atS: 4, durationS: 150 }] });
  const { endReason, home, durationS, events } = await mission(rig);
  expect({ endReason, home }).toEqual({ endReason: 'explored', home: 'reached' });
  expect(Math.abs(durationS - rig.simulator.timeS)).toBeLessThan(1);
  expect(events.filter(({ reason }) => reason === 'stalled' || reason === 'no-pose')).toEqual([]);
});

test.each(['drop', 'pause-clock'])('on simulated time, a %s that never ends is a fault', async (kind) => {
  const { endReason, endDetail, outcomes } = await mission(new Rig({ faults: [{ kind, atS: 1.5, durationS: 1e6 }] }));
  expect([endReason, endDetail, outcomes.unconfirmed ?? outcomes.cancelled]).toEqual([
    'fault',
    expect.stringMatching(/^no link .* for 200 s/),
    1,
  ]);
});

test('a minute of sped-up simulated time does not time out a cancel that is only a moment old', async () => {
  const rig = new Rig({ latencyMs: 200, robot: { radius: 0.2, speed: 0.02 } });
  const settings = rosMission({}, { duration: '1h' });
  const run = startMission(settings, { robot: rig.robot(settings).robot, inline: true });
  await rig.time.run(10, () => rig.simulator.goal);
  await run.command({ name: 'pause' }, 'library');
  for (let step = 0; step < 4 * 70; step++) rig.bridge.step();
  await rig.time.run(2);
  expect(run.status).toMatchObject({ phase: 'paused', goal: null, end: null });
  await run.close();
});
