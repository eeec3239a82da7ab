import { expect, test } from 'vitest';
import { startMission } from '../../src/runner/launch.ts';
import { Rig, rosMission } from './support/rig.ts';

test.each(['ros1', 'ros2'])('%s: an RViz user sees the mission, and steers it on topics', async (dialect) => {
  const rig = new Rig({ dialect });
  const settings = rosMission();
  const run = startMission(settings, { robot: rig.robot(settings).robot, inline: true });
  const events = [];
  run.event$.subscribe((event) => events.push(event));
  await rig.time.run(10, () => rig.simulator.goal);
  const rviz = await rig.client();
  rviz.send({ op: 'publish', topic: '/explore/resume', msg: { data: false } });
  rviz.send({ op: 'publish', topic: '/explore/alpha', msg: { data: 0.5 } });
  await rig.time.run(3);

  // Subscribing late works, since the topics are latched.
  for (const topic of ['frontiers', 'goal', 'status']) rviz.send({ op: 'subscribe', topic: `/explore/${topic}` });
  await rig.time.run(0.1);
  const [frontiers, goal, status] = rviz.frames.map(({ msg }) => msg);
  const last = (type) => events.findLast((event) => event.type === type);
  const [marker] = frontiers.markers;
  const { candidates, chosen } = last('decision');
  expect(marker.points).toHaveLength(candidates.length);
  expect(marker.points[0]).toEqual({ x: candidates[chosen].x, y: candidates[chosen].y, z: 0 });
  expect(marker.colors[0]).toEqual({ r: 1, g: expect.closeTo(0.9), b: 0, a: 1 });
  expect(Object.keys(marker.header.stamp)).toEqual(dialect === 'ros1' ? ['secs', 'nsecs'] : ['sec', 'nanosec']);
  expect(goal.pose.position).toEqual({ x: last('goal').x, y: last('goal').y, z: 0 });
  expect(JSON.parse(status.data)).toMatchObject({ phase: 'paused', entropy: { alpha: 0.5 }, goal: null });
  expect(events.filter(({ type }) => type === 'command')).toMatchObject([
    { source: 'ros', command: { name: 'pause' } },
    { source: 'ros', command: { name: 'entropy' } },
  ]);
  expect(rig.simulator.goal).toBeNull();
  expect(rig.bridge.latchWarnings).toBe(0);
  await run.close();
});
