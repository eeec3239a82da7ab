import { expect } from 'vitest';
import { Rig } from './rig.ts';

export const NEAR = { goalId: 1, x: 2, y: 2, yaw: 0, radiusM: 0.4 };
/** Minutes away, for a slow robot. */
export const FAR = { ...NEAR, x: 2.4, y: 3.4 };
export const SLOW = { radius: 0.2, speed: 0.02 };

export const STACKS = [
  { dialect: 'ros1', quirks: {} },
  { dialect: 'ros2', quirks: { bridge: '4.1' } },
  { dialect: 'ros2', quirks: { bridge: '2.1' } },
];

export const outcomesIn = (reports) => reports.filter(({ type }) => type === 'outcome');

export async function connected(options, ros = {}) {
  const rig = new Rig(options);
  const heard = rig.watch(ros);
  expect(await rig.time.run(10, () => heard.links.at(-1)?.up)).toBe(true);
  const outcome = async (withinS = 30) => {
    const find = () => outcomesIn(heard.reports).at(-1);
    const before = find();
    await rig.time.run(withinS, () => find() !== before);
    return find() === before ? undefined : find();
  };
  return { rig, outcome, ...heard };
}

/** On the way to goal 1, with no report left unread. */
export async function driving(options, ros = {}) {
  const setup = await connected({ ...options, robot: SLOW }, ros);
  setup.robot.navigate(FAR);
  await setup.rig.time.run(1);
  expect(setup.rig.simulator.goal).not.toBeNull();
  expect(setup.reports.splice(0)).toEqual([{ type: 'goal.accepted', goalId: 1 }]);
  return setup;
}
