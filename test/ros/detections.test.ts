import { describe, expect, test } from 'vitest';
import { connected } from './support/driving.ts';
import { Rig, START } from './support/rig.ts';

const TYPES = {
  detections: 'vision_msgs/Detection3DArray',
  pose: 'geometry_msgs/PoseStamped',
  marker: 'visualization_msgs/Marker',
  markers: 'visualization_msgs/MarkerArray',
};
const header = (frame_id, secs = 0) => ({ frame_id, stamp: { secs, nsecs: 0 } });
const at = (x, y) => ({ position: { x, y, z: 0 }, orientation: { x: 0, y: 0, z: 0, w: 0 } });
const array = (...detections) => ({ header: header('map'), detections });
const near = (label, x, y, rest = {}) => ({ label, x: expect.closeTo(x, 2), y: expect.closeTo(y, 2), ...rest });
const AHEAD = [START.x + 2 * Math.cos(START.yaw), START.y + 2 * Math.sin(START.yaw)];

async function detector(detectionType, ros = {}) {
  const setup = await connected({}, { detectionTopic: 'seen', detectionType, ...ros });
  setup.rig.bridge.graph.advertise('/seen', TYPES[detectionType]);
  const see = async (message) => {
    setup.rig.bridge.graph.publish('/seen', message);
    await setup.rig.time.run(0.1);
    return setup.detections.splice(0);
  };
  return { ...setup, see };
}

test.each([
  [
    'detections',
    array({
      results: [
        { id: 3, score: 0.2 },
        { id: 7, score: 0.9 },
      ],
      bbox: { center: at(4, 5) },
    }),
    [near('class 7', 4, 5, { confidence: 0.9 })],
  ],
  [
    'detections',
    array({
      header: header('base_link'),
      results: [{ hypothesis: { class_id: 'rope', score: null }, pose: { pose: at(2, 0) } }],
      bbox: { center: at(0, 0) },
    }),
    [near('rope', ...AHEAD)],
  ],
  [
    'detections',
    array(
      { bbox: { center: at(null, 1) } },
      { bbox: { center: at(0, 0) } },
      { results: [], bbox: { center: at(1, 2) } },
    ),
    [near('artifact', 1, 2)],
  ],
  ['pose', { header: header('/odom'), pose: at(2, 0) }, [near('artifact', ...AHEAD)]],
  [
    'marker',
    { header: header('map'), ns: 'drills', text: '', type: 2, action: 0, pose: at(1, 1) },
    [near('drills', 1, 1)],
  ],
  ['marker', { header: header('map'), action: 2, pose: at(1, 1) }, []],
  [
    'markers',
    {
      markers: [
        {
          header: header('map'),
          text: 'vent',
          type: 7,
          pose: at(1, 1),
          points: [at(1, 0).position, at(0, 2).position],
        },
      ],
    },
    [near('vent', 2, 1), near('vent', 1, 3)],
  ],
])('%s: %j', async (type, message, expected) => {
  const { see } = await detector(type);
  expect(await see(message)).toEqual(expected);
});

test('a detection is placed by where the robot was at its stamp', async () => {
  const { rig, robot, see } = await detector('pose');
  await rig.time.run(2);
  const thenS = Math.floor(rig.simulator.timeS);
  robot.navigate({ goalId: 1, x: 1, y: 3, yaw: 0, radiusM: 0.2 });
  await rig.time.run(3);
  expect(rig.simulator.pose.y).toBeGreaterThan(1.5);
  expect(await see({ header: header('base_link', thenS), pose: at(2, 0) })).toEqual([near('artifact', ...AHEAD)]);
});

test('a faint detection is dropped, and one in an unknown frame is complained of', async () => {
  const { see, symptoms } = await detector('detections', { minConfidence: 0.5 });
  const box = { bbox: { center: at(1, 1) } };
  expect(await see(array({ ...box, results: [{ id: 1, score: 0.4 }] }))).toEqual([]);
  expect(await see(array({ ...box, header: header('camera') }))).toEqual([]);
  expect(symptoms).toMatchObject([{ kind: 'detections-lost', cause: expect.stringMatching(/"camera" has no parent/) }]);
});

describe.each(['ros1', 'ros2'])('%s', (dialect) => {
  test.each([true, false])("the simulator's detections reach a mission that searches: %s", async (searches) => {
    const sim = { artifacts: [{ kind: 'helmet', at: [2, 2] }], seededArtifacts: 0, detector: { noise: 0 } };
    const rig = new Rig({ dialect, sim, mission: { search: {} } });
    const { detections } = rig.watch({}, searches ? { search: {} } : {});
    await rig.time.run(10);
    const helmet = expect.objectContaining(near(dialect === 'ros1' ? 'class 1' : 'helmet', 2, 2));
    expect(detections.slice(-1)).toEqual(searches ? [helmet] : []);
  });
});
