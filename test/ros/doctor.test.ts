import { describe, expect, test } from 'vitest';
import { checksOf } from '../../src/ros/doctor/checks.ts';
import { examine } from '../../src/ros/doctor/examine.ts';
import { Bridge } from '../../src/ros/link/bridge.ts';
import { isGoal, Rig, rosMission } from './support/rig.ts';

async function doctor(rig, ros = {}, mission = {}) {
  const settings = rosMission(ros, mission);
  const bridge = new Bridge(settings.ros, rig.surroundings);
  let checks;
  void examine(bridge, 3).then((found) => {
    checks = checksOf(bridge, found, settings);
  });
  await rig.time.run(60, () => checks);
  expect(rig.sent.filter((message) => isGoal(message) || message.op === 'publish')).toEqual([]);
  return checks;
}

const warnings = (checks) => checks.filter(({ ok, fix }) => ok && fix).map(({ detail, fix }) => `${detail}. ${fix}`);
const matching = (expected) =>
  Object.fromEntries(Object.entries(expected).map(([name, words]) => [name, expect.stringMatching(words)]));
const HUSKY = [
  [0.5, 0.33],
  [-0.5, 0.33],
  [-0.5, -0.33],
  [0.5, -0.33],
];
const SMALL_BOX = HUSKY.map(([x, y]) => [x / 2, y / 2]);

const failures = (checks) =>
  Object.fromEntries(
    checks.filter(({ ok }) => ok === false).map(({ name, detail, fix }) => [name, `${detail}. ${fix}`]),
  );

describe.each(['ros1', 'ros2'])('%s', (dialect) => {
  test.each([true, false])('a sound robot passes, and keeps the goal that it has (wall time: %s)', async (wallTime) => {
    const rig = new Rig({ dialect, quirks: { wallTime }, robot: { radius: 0.2, speed: 0.02 } });
    const { robot } = rig.watch({ display: false });
    await rig.time.run(4);
    robot.navigate({ goalId: 1, x: 2, y: 3, yaw: 0, radiusM: 0.4 });
    await rig.time.run(1);
    rig.sent.length = 0;
    const checks = await doctor(rig);
    expect(checks.map(({ name, ok }) => `${name} ${ok}`).join()).toBe(
      'link true,version true,map true,frames true,clock true,navigator true,footprint true,zones true,battery true',
    );
    expect(checks[4].detail).toMatch(wallTime ? 'wall time' : 'simulated time');
    expect(rig.simulator.goal).not.toBeNull();
  });

  test.each([
    [{ mapTopic: 'mpa' }, { map: /nothing arrived on \/mpa.*ros.mapTopic. The robot has \/map/ }],
    [{ mapTopic: 'odom' }, { map: /\/odom is a nav_msgs\/Odometry, not a nav_msgs\/OccupancyGrid/ }],
    [{ baseFrame: 'chassis' }, { frames: /"chassis" has no parent.*ros.baseFrame.*base_link/ }],
    [{ poseSource: 'odometry', poseTopic: 'odometry' }, { frames: /ros.poseTopic.*The robot has \/odom/ }],
    [{ action: 'go' }, { navigator: /\/go.*ros.action/ }],
    [{ clock: 'sim', clockTopic: '/time' }, { clock: /not running.*ros.clock/ }],
    [{ version: dialect === 'ros1' ? 2 : 1 }, { version: /the robot speaks/, navigator: /Start/ }],
  ])('%j is told apart, with its fix', async (ros, expected) => {
    expect(failures(await doctor(new Rig({ dialect }), ros))).toEqual(matching(expected));
  });

  test('a sound robot that is idle earns no warning, and is asked for a plan', async () => {
    const checks = await doctor(new Rig({ dialect, sim: { battery: {} }, quirks: { nanCovariance: true } }), {
      poseSource: 'odometry',
    });
    expect([failures(checks), warnings(checks)]).toEqual([{}, []]);
    expect(checks.map(({ detail }) => detail).join()).toMatch(/can plan.*100%/);
  });

  test.each([
    [{ noPlans: true }, {}, { navigator: /cannot plan to open floor/ }],
    [{ savedMap: true }, {}, { map: /saved map.*Run SLAM/ }],
    [{ rollingMap: 6 }, {}, { map: /rolling window of 6 m/ }],
    [{ rollingMap: 6 }, { mapType: 'costmap' }, { map: /rolling window/ }],
    [{}, { mapFrame: 'base_link' }, { map: /robot's own frame/ }],
  ])('a robot with %j fails', async (quirks, ros, expected) => {
    expect(failures(await doctor(new Rig({ dialect, quirks }), ros))).toMatchObject(matching(expected));
  });

  test('a topic that only a running mission listens to is not taken for a publisher', async () => {
    const rig = new Rig({ dialect });
    rig.watch({ display: false, publishZones: false }, { search: {} });
    expect(warnings(await doctor(rig, {}, { search: {} }))).toEqual([
      expect.stringMatching(/nothing publishes \/detections/),
    ]);
  });

  test('a map that the robot is far off fails', async () => {
    const rig = new Rig({ dialect, sim: { mapPeriod: 60 } });
    for (let jump = 0; jump < 40; jump++) rig.bridge.inject('pose-jump');
    expect(failures(await doctor(rig, { mapFrame: 'odom' }))).toEqual(matching({ map: /m off the edge/ }));
  });

  test('a deaf bridge is to be restarted', async () => {
    const rig = new Rig({ dialect });
    rig.bridge.inject('deaf', 100);
    expect(failures(await doctor(rig))).toEqual(matching({ link: /passes on nothing.*Restart rosbridge/ }));
  });

  test.each([0, 0.2, 2])('a second odometry is found with the robot %d m from its start', async (awayM) => {
    const rig = new Rig({ dialect });
    if (awayM) rig.simulator.navigate({ goalId: 1, x: 1.1, y: 1.3 + awayM, yaw: 0, radiusM: 0.1 });
    await rig.time.run(10);
    rig.bridge.inject('second-odom', 100);
    const { ok, detail, fix } = (await doctor(rig)).find(({ name }) => name === 'frames');
    expect([ok, `${detail} ${fix}`]).toEqual([
      awayM === 0,
      expect.stringMatching(/"odom" to "base_footprint".*two nodes/),
    ]);
  });

  test('a map that does not change is warned of', async () => {
    const checks = await doctor(new Rig({ dialect, sim: { mapPeriod: 60 } }));
    expect(warnings(checks)).toEqual([expect.stringMatching(/no newer map/)]);
  });

  test.each([
    [{ footprint: SMALL_BOX }, true, undefined],
    [{ radius: 0.165 }, false, /robot.footprint to \[\[0.25,0.165\]/],
    [{ footprint: HUSKY }, true, /robot.footprint/],
  ])("%j is compared with the navigator's footprint", async (robot, ok, fix) => {
    const checks = await doctor(new Rig({ dialect, robot: { footprint: SMALL_BOX } }), {}, { robot });
    const check = checks.find(({ name }) => name === 'footprint');
    expect([check.ok, check.fix]).toEqual([ok, fix && expect.stringMatching(fix)]);
  });
});

test('an inactive Nav2 fails', async () => {
  const checks = await doctor(new Rig({ dialect: 'ros2', quirks: { inactive: true } }));
  expect(failures(checks)).toEqual(matching({ navigator: /inactive.*autostart/ }));
});

test.each([
  ['ros2', true, []],
  ['ros2', false, [/KeepoutFilter/]],
  ['ros1', true, [/move_base cannot/]],
])(
  '%s, with a keep-out filter %s: zones that do not bind the navigator are warned of',
  async (dialect, keepOutFilter, expected) => {
    const checks = await doctor(new Rig({ dialect, quirks: { keepOutFilter } }), {}, { zones: [{ polygon: HUSKY }] });
    expect(warnings(checks)).toEqual(expected.map((words) => expect.stringMatching(words)));
  },
);

test('a map too large for the bridge is put down to max_message_size', async () => {
  const rig = new Rig({ dialect: 'ros2' });
  rig.bridge.inject('stop-mapper', 100);
  rig.bridge.graph.publish('/map_metadata', { width: 4000, height: 4000 });
  expect(failures(await doctor(rig))).toEqual(matching({ map: /4000 × 4000.*max_message_size:=40000000/ }));
});

test('a bridge that hangs on a map as text is not put down to the radio', async () => {
  const rig = new Rig({ dialect: 'ros2', quirks: { maxMessageSize: 500 } });
  rig.onSend = ({ topic, compression }) =>
    topic === '/map' && compression === 'none' && rig.bridge.inject('freeze', 60);
  expect(failures(await doctor(rig))).toEqual(matching({ map: /max_message_size/ }));
});

test.each([
  [{}, true, undefined],
  [{ detectionTopic: 'found' }, true, /The robot has \/detections/],
  [{ detectionTopic: 'pose' }, false, /ros.detectionType to pose/],
])('the detector of a mission that searches, with %j', async (ros, ok, fix) => {
  const mission = { search: {} };
  const check = (await doctor(new Rig({ mission }), ros, mission)).at(-1);
  expect([check.name, check.ok, check.fix]).toEqual(['detector', ok, fix && expect.stringMatching(fix)]);
});

test('without a link nothing else is judged', async () => {
  const rig = new Rig();
  rig.bridge.inject('drop', 100);
  const checks = await doctor(rig, { url: 'ws://me:secret@rig.invalid' });
  expect(checks.map(({ ok }) => ok)).toEqual([false, ...Array(8).fill(null)]);
  expect(checks[0]).toMatchObject({
    detail: 'ws://rig.invalid: the connection was cut',
    fix: expect.stringMatching(/roslaunch/),
  });
});

test('a costmap must be declared', async () => {
  const checks = await doctor(new Rig(), { mapTopic: 'move_base/global_costmap/costmap' });
  expect(failures(checks)).toEqual({ map: expect.stringMatching(/ros.mapType to costmap/) });
});

test('a map that an earlier cbor-raw client starves is put down to that', async () => {
  const rig = new Rig();
  (await rig.client()).send({ op: 'subscribe', topic: '/map', compression: 'cbor-raw' });
  expect(failures(await doctor(rig))).toEqual({ map: expect.stringMatching(/cbor-raw/) });
});
