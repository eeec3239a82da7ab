import { describe, expect, test } from 'vitest';
import { connected, driving, FAR, outcomesIn, SLOW, STACKS } from './support/driving.ts';
import { goalIdOf, isGoal } from './support/rig.ts';

const SECOND = { ...FAR, goalId: 2, x: 0.8 };
const told = (reports) => outcomesIn(reports).map(({ goalId, status }) => `${goalId} ${status}`);
const isCancel = ({ op, topic, service }) => op !== 'advertise' && /cancel/.test(topic ?? service);

describe.each(STACKS)('$dialect $quirks', (stack) => {
  test('a goal replaces another with no cancel', async () => {
    const { rig, robot, reports, takeovers } = await driving(stack);
    rig.sent.length = 0;
    robot.navigate(SECOND);
    await rig.time.run(20);
    expect(reports).toContainEqual({ type: 'goal.accepted', goalId: 2 });
    expect(told(reports)).toEqual(['1 superseded']);
    expect(rig.simulator.goal.x).toBe(SECOND.x);
    expect([rig.sent.filter(isCancel), takeovers]).toEqual([[], []]);
  });

  test('two goals in one instant arrive in order, and a third is refused', async () => {
    const { rig, robot, reports } = await connected({ ...stack, robot: SLOW });
    for (const goal of [FAR, SECOND, { ...FAR, goalId: 3 }]) robot.navigate(goal);
    await rig.time.run(2);
    expect(told(reports)).toEqual(['3 rejected', '1 superseded']);
    expect(rig.sent.filter(isGoal).map(goalIdOf)).toEqual([1, 2]);
    expect(rig.simulator.goal.x).toBe(SECOND.x);
  });

  test('a goal stays live when its replacement is rejected', async () => {
    const { rig, robot, reports } = await driving(stack);
    rig.bridge.inject('reject');
    robot.navigate(SECOND);
    await rig.time.run(10);
    expect([told(reports), rig.simulator.goal.x]).toEqual([['2 rejected'], FAR.x]);
    robot.cancel(1);
    await rig.time.run(1);
    expect([told(reports).at(-1), rig.simulator.goal]).toEqual(['1 cancelled', null]);
  });

  test('a cancel of the old goal leaves the new one', async () => {
    const { rig, robot, reports } = await driving(stack);
    robot.navigate(SECOND);
    robot.cancel(1);
    await rig.time.run(10);
    expect(outcomesIn(reports)).toMatchObject([{ goalId: 1 }]);
    expect(rig.simulator.goal.x).toBe(SECOND.x);
  });

  test('a new process cancels both goals of one that was killed', async () => {
    const { rig, robot, kill } = await driving(stack);
    robot.navigate(SECOND);
    await rig.time.run(0.5);
    kill();
    const next = rig.watch();
    next.robot.cancel(1);
    next.robot.cancel(2);
    await rig.time.run(4);
    expect(told(next.reports).sort()).toEqual([expect.stringMatching(/1 (superseded|cancelled)/), '2 cancelled']);
    expect([rig.simulator.goal, next.takeovers]).toEqual([null, []]);
  });

  test('a new process has sent its cancel by the time that its link is up', async () => {
    const { rig, kill } = await driving(stack);
    kill();
    rig.sent.length = 0;
    const next = rig.watch();
    next.robot.cancel(1);
    let cancelsAtLink = null;
    next.robot.link$.subscribe(({ up }) => {
      if (up) cancelsAtLink ??= rig.sent.filter(isCancel).length;
    });
    await rig.time.run(4);
    expect(cancelsAtLink).toBeGreaterThan(0);
  });

  test("a person's goal is a takeover, told once and before our outcome, and is never cancelled", async () => {
    const { rig, robot, reports, takeovers } = await driving(stack);
    await rig.time.run(40);
    robot.takeover$.subscribe(() => {
      expect(reports).toEqual([]);
      robot.cancel(1);
    });
    rig.bridge.inject('foreign-goal');
    await rig.time.run(12);
    expect(takeovers).toEqual([expect.stringMatching(/someone else gave/)]);
    expect(told(reports)).toEqual(['1 superseded']);
    expect(rig.simulator.goal.x).toBe(1.1);
  });

  test("a person's goal from before the mission's first is no takeover", async () => {
    const { rig, robot, takeovers } = await connected({ ...stack, robot: SLOW });
    rig.bridge.inject('foreign-goal');
    await rig.time.run(1);
    robot.navigate(FAR);
    await rig.time.run(12);
    expect(takeovers).toEqual([]);
  });

  test("a person's cancel is a takeover too", async () => {
    const { rig, reports, takeovers } = await driving(stack);
    const args = { goal_info: { goal_id: { uuid: new Array(16).fill(0) } } };
    (await rig.client()).send(
      stack.dialect === 'ros1'
        ? { op: 'publish', topic: '/move_base/cancel', msg: {} }
        : { op: 'call_service', service: '/navigate_to_pose/_action/cancel_goal', args },
    );
    await rig.time.run(1);
    expect([takeovers, told(reports)]).toEqual([[expect.stringMatching(/someone else cancelled/)], ['1 cancelled']]);
  });
});
