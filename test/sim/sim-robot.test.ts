import { filter, firstValueFrom } from 'rxjs';
import { expect, onTestFinished, test } from 'vitest';
import { SimRobot } from '../../src/sim/sim-robot.ts';
import { Simulator } from '../../src/sim/simulator.ts';
import { settingsOf, worldOf } from '../support/worlds.ts';

const corridor = worldOf([[1, 1, 20, 2]], [2, 2]);
const goalAt = (goalId, x) => ({ goalId, x, y: 2, yaw: 0, radiusM: 0.3 });

function started() {
  const robot = new SimRobot(new Simulator(corridor, settingsOf()), 'max');
  const said = [];
  robot.report$.subscribe((report) => said.push(`${report.goalId} ${report.status ?? 'accepted'}`));
  robot.start();
  onTestFinished(() => robot.close());
  const until = (timeS) => firstValueFrom(robot.time$.pipe(filter((nowS) => nowS >= timeS)));
  return { robot, said, until };
}

test('a goal replaces the one that runs, whose outcome comes once and whose cancel touches nothing', async () => {
  const { robot, said, until } = started();
  robot.navigate(goalAt(1, 19));
  robot.navigate(goalAt(2, 10));
  robot.cancel(1);
  await until(30);
  robot.cancel(2);
  expect(said).toEqual(['1 accepted', '1 superseded', '2 accepted', '2 succeeded']);
});

test('a goal from before a resume is reported cancelled, and the robot keeps to its own', async () => {
  const { robot, said, until } = started();
  robot.navigate(goalAt(8, 10));
  robot.cancel(7);
  await until(30);
  expect(said).toEqual(['8 accepted', '7 cancelled', '8 succeeded']);
});
