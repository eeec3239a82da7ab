import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { Ajv } from 'ajv';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { packagePath } from '../../src/input/package.ts';
import { missionJsonSchema } from '../../src/settings/json-schema.ts';
import { readMissionFile, settingsFromOverrides } from '../../src/settings/mission-file.ts';
import { scratchDir } from '../support/cli.ts';

const SIM = 'sim: { world: cave }\n';
const passesJsonSchema = (text: string) => validate(parse(text));
const validate = new Ajv({ strict: false }).compile(JSON.parse(JSON.stringify(missionJsonSchema())));

function read(text: string, overrides: string[] = [], dir = scratchDir()) {
  writeFileSync(join(dir, 'mission.yaml'), text);
  return readMissionFile(join(dir, 'mission.yaml'), overrides);
}

test.each(readdirSync(packagePath('missions')).filter((name) => name.endsWith('.yaml')))(
  'missions/%s loads, and passes the JSON Schema',
  (name) => {
    const path = packagePath(`missions/${name}`);
    expect(readMissionFile(path).name).not.toBe('mission');
    expect(passesJsonSchema(readFileSync(path, 'utf8'))).toBe(true);
  },
);

test('every key has a default but the robot', () => {
  const { sim, ...rest } = read(SIM);
  expect(sim).toMatchObject({ world: 'cave', mapper: 'graded' });
  expect(rest).toEqual(settingsFromOverrides([]));
  expect(rest).toMatchObject({ duration: 1800, returnHome: true, robot: { radius: 0.3 } });
});

describe('the loader and the JSON Schema agree', () => {
  test.each([
    [`${SIM}duration: 1h30m`, { duration: 5400 }],
    [`${SIM}seed: "7"\nname: 2024`, { seed: 7, name: '2024' }],
    [`${SIM}entropy: { family: Renyi, gamma: "3" }`, { entropy: { family: 'renyi', gamma: 3 } }],
    [`${SIM}returnHome: No\nconfidence: off`, { returnHome: false, confidence: 'off' }],
    [`${SIM}robot:\nzones:`, { robot: { radius: 0.3 }, zones: [] }],
    ['sim: { world: URBAN, start: [1, "2", 0.] }', { sim: { world: 'urban', start: [1, 2, 0] } }],
    [`${SIM}robot: { radius: 20cm, speed: 0.5 m/s }`, { robot: { radius: 0.2, speed: 0.5 } }],
    ['sim: { world: cave, start: [150cm, 2 m] }', { sim: { start: [1.5, 2] } }],
    ['ros:', { ros: { url: 'ws://127.0.0.1:9090' } }],
  ])('both accept %j', (text, settings) => {
    expect(read(text)).toMatchObject(settings);
    expect(passesJsonSchema(text)).toBe(true);
  });

  test.each([
    [`${SIM}duraton: 5m`, /line 2: unknown key "duraton"; did you mean "duration"\?/],
    [`${SIM}return_home: true`, /did you mean "returnHome"/],
    [`${SIM}robot:\n  speed: 1\n  raduis: 1`, /line 4: unknown key "robot.raduis"; did you mean "radius"/],
    [`${SIM}alpha: 1`, /line 2: unknown key "alpha"; did you mean "entropy.alpha"/],
    [`${SIM}robot: { colour: red }`, /the keys here are radius, footprint, speed/],
    [`${SIM}entropy:\n  family: behavioural`, /line 3: entropy.family: .*did you mean "behavioral"/],
    [`${SIM}entropy:\n  alpha: 0,8`, /line 3: entropy.alpha: .*decimal comma, write 0.8/],
    [`${SIM}entropy: { alpha: 0,8 }`, /line 2: entropy: .*decimal comma/],
    [`${SIM}entropy: { alpha: 0 }`, /entropy.alpha: expected more than 0, found 0/],
    [`${SIM}duration: soon`, /line 2: duration: expected a time such as 1800, 90s, 30m or 1h, found "soon"/],
    [`${SIM}robot: { radius: 30 }`, /robot.radius: expected at most 5, found 30; if you mean 30cm/],
    [`${SIM}robot: { speed: 2m }`, /robot.speed: expected a speed such as/],
    [`${SIM}seed: 1.5`, /seed: expected a whole number, found 1.5/],
    [`${SIM}zones:\n  - polygon:\n    - [0, 0]\n    - [0, x]\n    - [1, 1]`, /line 5: zones\[0\].polygon\[1\]\[1\]/],
    ['sim: { world: cave, start: [25,25, 27,65] }', /decimal comma/],
    ['name: no robot', /give exactly one of "sim" and "ros"/],
    [`${SIM}ros: {}`, /give exactly one of "sim" and "ros"/],
    ['\nsim: { world: cave, map: a.yaml }', /line 2: sim: give exactly one of "map" and "world"/],
  ])('both refuse %j', (text, message) => {
    expect(() => read(text)).toThrow(message);
    expect(passesJsonSchema(text)).toBe(false);
  });
});

test('gamma without its family is refused, since it would do nothing', () => {
  expect(() => read(`${SIM}entropy: { gamma: 3 }`)).toThrow(/line 2: entropy.gamma: .*family: renyi/);
});

describe('paths and overrides', () => {
  test('paths are relative to the file', () => {
    const dir = scratchDir();
    expect(read('sim: { map: mes cartes/étage.yaml }\nkeepOutMask: ../mask.yaml', [], dir)).toMatchObject({
      sim: { map: join(dir, 'mes cartes/étage.yaml') },
      keepOutMask: join(dir, '../mask.yaml'),
    });
    expect(read('ros: { caFile: ca.pem }', [], dir).ros?.caFile).toBe(join(dir, 'ca.pem'));
  });

  test('a path typed in a shell is found from the working folder, and replaces a generated world', () => {
    const map = packagePath('missions/starter.yaml');
    const { sim } = read(SIM, [`sim.map=${relative('.', map)}`]);
    expect(sim?.map).toBe(map);
    expect(sim?.world).toBeUndefined();
  });

  test("setting a family's parameter selects the family, unless the family is set too", () => {
    const shannon = `${SIM}entropy: { family: shannon }`;
    expect(read(shannon, ['entropy.alpha=3']).entropy).toEqual({ family: 'behavioral', alpha: 3 });
    expect(read(shannon, ['entropy.gamma=4']).entropy).toEqual({ family: 'renyi', gamma: 4 });
    expect(read(SIM, ['entropy.family=shannon', 'entropy.alpha=3']).entropy).toEqual({ family: 'shannon' });
  });

  test("an error about a URL leaves out the URL's credentials", () => {
    expect(() => read('ros: {}', ['ros.ulr=ws://me:secret@robot'])).toThrow(/^(?!.*secret).*did you mean "url"/s);
  });
});
