import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../src/input/package.ts';
import { commandWarnings, refuseBadPolygon } from '../../src/settings/command-slips.ts';
import { missionJsonSchema } from '../../src/settings/json-schema.ts';
import { missionFromKeys, readMissionFile } from '../../src/settings/mission-file.ts';
import { polygonFault } from '../../src/settings/polygon-slips.ts';
import { DOUBTS } from '../../src/settings/value-slips.ts';
import { readStudyFile } from '../../src/study/study-file.ts';
import { scratchDir } from '../support/cli.ts';

const ROW_BY_ROW = '[[0, 0], [4, 0], [0, 3], [4, 3]]';
const HUSKY = '[[0.5, 0.33], [0.5, -0.33], [-0.5, -0.33], [-0.5, 0.33]]';

function warningsOf(text: string, overrides: string[] = []) {
  const path = join(scratchDir(), 'mission.yaml');
  writeFileSync(path, /^(sim|ros):/m.test(text) ? text : `${text}\nsim: { world: cave }`);
  const warnings: string[] = [];
  readMissionFile(path, overrides, (warning) => warnings.push(warning.replace(path, 'FILE')));
  return warnings;
}

describe('a mission file', () => {
  test.each([
    ['name: a\nduration: 30', /^FILE, line 2: duration: 30 is read as seconds; if you mean 30min/],
    ['duration: 1800m', /duration: that is 30 hours/],
    ['entropy: { alpha: 20 }', /entropy.alpha: From α = 10 up/],
    ['entropy: { family: shannon, alpha: 3 }', /entropy.alpha: has no effect: the family is shannon/],
    ['strategy: nearest\nentropy: { alpha: 3 }', /line 2: entropy.alpha: has no effect: the nearest strategy/],
    ['robot: { radius: 0 }', /robot.radius: at 0, paths graze/],
    ['robot: { radius: 4 }', /robot.radius: 4 is read as metres; if you mean 4cm/],
    [`robot:\n  footprint: ${HUSKY}\n  radius: 0.3`, /line 3: robot.radius: has no effect: robot.footprint/],
    ['robot: { footprint: [[1, 1], [2, 1], [2, 2]] }', /robot.footprint: it does not surround/],
    ['sensor: { fov: 1.57 }', /sensor.fov: 1.57 is read as degrees; if you mean 1.57rad/],
    ['sensor: { beams: 16 }', /sensor.beams: they are 23° apart/],
    ['sensor: { range: 2 }\nplanner: { minGain: 10 }', /line 2: planner.minGain: the sensor's whole view is 12.6 m²/],
    ['goals: { stallTimeout: 30000 }', /if you mean milliseconds, write 30$/],
    ['goals: { poseTimeout: 0.3 }', /one late pose cancels the goal/],
    ['schedule: [{ at: 10, alpha: 1 }]', /schedule\[0\].at: 10 is read as seconds/],
    ['schedule: [{ at: 40m, alpha: 1 }]', /schedule\[0\].at: never happens/],
    ['schedule: [{ at: 4m, alpha: 1 }, { at: 240, alpha: 2 }]', /schedule\[1\].at: undoes schedule\[0\]/],
    ['zones: [{ polygon: [[0, 0], [1, 1], [3, 3]] }]', /zones\[0\].polygon: its corners lie on one line/],
    ['zones: [{ polygon: [[48.1001, 11.5], [48.1002, 11.5], [48.1, 11.5003]] }]', /under 0.05 m across/],
    ['zones: [{ polygon: [[0, 0], [9, 0], [9, 9]] }]\nsim: { world: cave, start: [5, 1] }', /"kind: boundary"/],
    ['sim: { world: cave, start: [5, 1, 90] }', /sim.start\[2\]: 90 is read as radians; if you mean 90deg/],
    ['sim: { map: a.yaml, worldSeed: 2 }', /sim.worldSeed: has no effect/],
    [`sim: { world: cave, blockages: [{ polygon: ${HUSKY}, from: 90, until: 60 }] }`, /until: is not after/],
    ['ros: { url: "ws://me:secret@robot:11311" }', /^(?!.*secret).*port 11311 is usually the ROS master's/],
    ['sim: { world: cave, battery: { life: 90 } }', /sim.battery.life: 90 is read as seconds/],
    ['search: { fov: 1.5 }', /search.fov: 1.5 is read as degrees/],
    ['ros: { minConfidence: 60 }', /ros.minConfidence: at 60/],
    ['ros: { url: "ws://robot" }', /names no port/],
    ['ros: { mapTopic: global_costmap/costmap }', /add "mapType: costmap"/],
    ['ros: { mapTopic: local_costmap/costmap, mapType: costmap }', /a local costmap forgets/],
    ['ros: { baseFrame: odom }', /ros.baseFrame: that frame stays put/],
    ['ros: { version: 2, action: move_base }', /the other ROS version's navigator/],
    ['ros: { poseTopic: amcl_pose }', /no effect while poseSource is tf/],
    ['ros: { timeouts: { giveUp: 10 } }', /giveUp: 10 is read as seconds/],
  ])('%j runs, with one warning', (text, warning) => {
    expect(warningsOf(text)).toEqual([expect.stringMatching(warning)]);
  });

  test.each([
    [
      `zones:\n  - polygon: ${ROW_BY_ROW}`,
      /line 2: zones\[0\].polygon: its edges cross .* \[\[0, 0\], \[4, 0\], \[4, 3\], \[0, 3\]\]$/,
    ],
    ['zones: [{ kind: boundary, polygon: [[0, 0], [1, 1], [3, 3]] }]', /encloses nothing/],
    [`robot: { footprint: "${ROW_BY_ROW}" }`, /robot.footprint: its edges cross/],
    ['robot: { footprint: [[50, 33], [50, -33], [-50, 0]] }', /robot.footprint: it reaches 60 m/],
    [
      `sim: { world: cave, blockages: [{ polygon: ${ROW_BY_ROW}, from: 0, until: 9 }] }`,
      /blockages\[0\].polygon: its edges/,
    ],
    ['duration: 1,800', /line 1: duration: .*; write 1800, without the comma$/],
    [
      'progress_timeout: 30',
      /line 1: unknown key "progress_timeout"; that is explore_lite's; ours is "goals.stallTimeout"/,
    ],
    ['planner: { min_frontier_size: 0.5 }', /ours is "planner.minGain"/],
    ['/**:\n  ros__parameters: { visualize: true }', /looks like a ROS parameter file/],
  ])('%j is refused', (text, message) => {
    expect(() => warningsOf(text)).toThrow(message);
  });

  test('a unit settles the doubt, and --set may leave a key of the file idle', () => {
    expect(warningsOf('duration: 30s')).toEqual([]);
    expect(warningsOf('entropy: { alpha: 3 }', ['entropy.family=shannon', 'strategy=nearest'])).toEqual([]);
    expect(warningsOf('robot: { radius: 0.2 }', [`robot.footprint=${HUSKY}`])).toEqual([]);
    expect(warningsOf('name: a', ['duration=30'])).toEqual([expect.stringMatching(/^--set "duration=30": duration:/)]);
  });

  test.each(readdirSync(packagePath('missions')).filter((name) => name.endsWith('.yaml')))(
    'missions/%s has no slip',
    (name) => {
      readMissionFile(packagePath(`missions/${name}`), [], (warning) => expect.fail(warning));
    },
  );

  test("a program's keys are checked as a file's are", () => {
    const warnings: string[] = [];
    missionFromKeys({ sensor: { fov: 3.14 }, sim: { world: 'cave' } }, (warning) => warnings.push(warning));
    expect(warnings).toEqual([expect.stringMatching(/^sensor.fov: 3.14 is read as degrees/)]);
    expect(() => missionFromKeys({ zones: [{ polygon: JSON.parse(ROW_BY_ROW) }], ros: {} })).toThrow(/edges cross/);
  });
});

test('each key that has a doubt is a key of a mission', () => {
  const step = (schema, name) => (name === '' ? schema?.items : (schema?.properties ?? schema?.items)?.[name]);
  const missing = Object.keys(DOUBTS).filter(
    (key) => !key.replaceAll(']', '').split(/[.[]/).reduce(step, missionJsonSchema()),
  );
  expect(missing).toEqual([]);
});

test("a study's sensors, starts and mission keys are checked too", () => {
  const path = join(scratchDir(), 'study.yaml');
  writeFileSync(
    path,
    'worlds: [{ world: cave, starts: [[3, 3, 180]] }]\nsensors: [{ fov: 3.14 }]\nmission: { duration: 30 }',
  );
  expect(readStudyFile(path).warnings).toEqual([
    expect.stringMatching(/line 1: worlds\[0\].starts\[0\]\[2\]: 180 is read as radians/),
    expect.stringMatching(/line 2: sensors\[0\].fov: 3.14 is read as degrees/),
    expect.stringMatching(/line 3: mission.duration: 30 is read as seconds/),
  ]);
});

describe('a polygon', () => {
  test.each([
    ['closed with its first corner', '[[0,0],[4,0],[4,3],[0,3],[0,0]]'],
    ['with a corner given twice', '[[0,0],[4,0],[4,0],[4,3],[0,3]]'],
    ['shaped like a U', '[[0,0],[6,0],[6,6],[4,6],[4,2],[2,2],[2,6],[0,6]]'],
    ['with a hole, reached by a slit', '[[0,0],[9,0],[9,9],[0,9],[0,0],[3,3],[3,6],[6,6],[6,3],[3,3]]'],
    ['of two parts that touch', '[[0,0],[2,0],[2,2],[4,2],[4,4],[2,4],[2,2],[0,2]]'],
    ['that overshoots its start a little', '[[0,0],[10,0],[10,10],[0.2,10],[0.2,-0.2]]'],
  ])('%s is sound', (_, corners) => {
    expect(polygonFault(JSON.parse(corners))).toBeNull();
  });

  test.each([
    ['at a corner', '[[0,0],[4,0],[2,2],[0,4],[4,4]]'],
    ['as a star does', '[[0,10],[6,-8],[-9,3],[9,3],[-6,-8]]'],
    ['as a grid typed row by row does', '[[0,0],[2,0],[4,0],[0,3],[2,3],[4,3]]'],
  ])('that crosses %s is not', (_, corners) => {
    expect(polygonFault(JSON.parse(corners))).toMatch(/edges cross/);
  });

  test('of corners on a circle is sound in order, and crossed with two neighbours swapped', () => {
    const place = fc.double({ min: -1e6, max: 1e6, noNaN: true });
    const property = fc.property(fc.integer({ min: 4, max: 9 }), fc.nat(), place, (count, turn, x) => {
      const angles = Array.from({ length: count }, (_, i) => (2 * Math.PI * i) / count + turn);
      const [a, b, ...rest] = angles.map((angle) => [x + 5 * Math.cos(angle), 5 * Math.sin(angle)]);
      return polygonFault([a, b, ...rest]) === null && polygonFault([b, a, ...rest]) !== null;
    });
    fc.assert(property, { seed: 1 });
  });
});

test('commands are refused and warned of as files are', () => {
  const zone = (corners) => ({ name: 'add-zone', kind: 'keep-out', polygon: JSON.parse(corners) });
  expect(() => refuseBadPolygon(zone(ROW_BY_ROW))).toThrow(/^polygon: its edges cross/);
  expect(commandWarnings(zone(HUSKY))).toEqual([]);
  expect(commandWarnings(zone('[[0,0],[9000,0],[0,9000]]'))).toEqual([expect.stringMatching(/9000 m across/)]);
  expect(commandWarnings({ name: 'goto', yaw: 90 })).toEqual([expect.stringMatching(/90 is read as radians/)]);
});
