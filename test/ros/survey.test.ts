import { expect, test } from 'vitest';
import { parseYaml } from '../../src/input/yaml-file.ts';
import { gapsOf, missionText } from '../../src/ros/doctor/mission-text.ts';
import { survey } from '../../src/ros/doctor/survey.ts';
import { missionSchema } from '../../src/settings/settings.ts';
import { Rig, rosMission } from './support/rig.ts';

const footprint = [
  [0.25, 0.15],
  [-0.25, 0.15],
  [-0.25, -0.15],
  [0.25, -0.15],
];

async function written(rig, ros = {}) {
  const given = rosMission(ros).ros;
  let found;
  void survey(given, rig.surroundings).then((result) => {
    found = result;
  });
  await rig.time.run(60, () => found);
  expect(rig.sent.filter(({ op }) => op === 'publish')).toEqual([]);
  const text = missionText(found, given, 'schema.json');
  return { text, gaps: gapsOf(found), mission: parseYaml(text, 'mission.yaml', missionSchema) };
}

test.each([
  ['ros1', ''],
  ['ros1', 'husky/a'],
  ['ros2', ''],
  ['ros2', 'w200_0001'],
])('%s in namespace "%s": the file that is written finds the robot', async (dialect, namespace) => {
  const sensor = { range: 2.5, fov: 270, beams: 90 };
  const rig = new Rig({ dialect, quirks: { namespace }, robot: { footprint }, mission: { sensor } });
  const { mission, gaps } = await written(rig);
  expect(gaps).toEqual([]);
  expect(mission).toMatchObject({
    robot: { footprint },
    sensor: { range: 2.5, fov: 270 },
    ros: { version: dialect, namespace },
  });
  const { links, maps, poses } = rig.watch(mission.ros);
  expect(await rig.time.run(5, () => links.at(-1)?.up && maps.length > 0 && poses.length > 0)).toBe(true);
});

test("a neighbour's frame is not taken for the robot's own", async () => {
  const rig = new Rig({ quirks: { namespace: 'blue', neighbour: 'red' } });
  expect((await written(rig)).mission.ros).toMatchObject({ namespace: 'blue', baseFrame: 'blue/base_link' });
});

test('what is not found is marked, chosen keys are kept, and no secret is written', async () => {
  const rig = new Rig({ quirks: { startupDelay: 1000 } });
  const { text, gaps, mission } = await written(rig, { url: 'ws://me:hunter2@rig.invalid', mapPeriod: 2 });
  expect(gaps).toEqual(['ros.mapTopic']);
  expect([text.match(/NOT FOUND/g).length, text.includes('hunter2')]).toEqual([1, false]);
  expect(mission.ros).toMatchObject({ baseFrame: 'base_footprint', mapPeriod: 2 });
});
