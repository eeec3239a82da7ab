import { type Given, type Slip, valueAt } from '../input/slips.ts';
import type { KeyPath } from '../input/yaml-source.ts';
import { zonesForbid } from '../planner/zones.ts';
import { polygonFault } from './polygon-slips.ts';
import { rosSlips } from './ros-slips.ts';
import type { MissionSettings } from './settings.ts';
import { teamMembers } from './team-members.ts';
import { valueSlips } from './value-slips.ts';

const MOST_REACH_M = 5;
const MOST_DEGREES_BETWEEN_BEAMS = 10;

const doubt = (path: KeyPath, cause: string | false | undefined): Slip[] => (cause ? [{ path, cause }] : []);
const encloses = (polygon: [number, number][], [x, y]: readonly [number, number, ...unknown[]]) =>
  zonesForbid([{ id: '', kind: 'keep-out', polygon }], { x, y });

function footprintSlips({ robot: { footprint } }: MissionSettings): Slip[] {
  if (!footprint) return [];
  const path = ['robot', 'footprint'];
  const reachM = Math.max(...footprint.map((corner) => Math.hypot(...corner)));
  const tooBig = `it reaches ${reachM.toFixed(0)} m from the robot's centre, and the limit is ${MOST_REACH_M}; corners are metres, unless they have a unit, as 50cm has`;
  const fault = polygonFault(footprint) ?? (reachM > MOST_REACH_M && tooBig);
  if (fault) return [{ path, cause: fault, refused: true }];
  return doubt(path, !encloses(footprint, [0, 0]) && "it does not surround [0, 0], the robot's centre of turning");
}

function sensingSlips({ robot, sensor, planner, goals, sim }: MissionSettings): Slip[] {
  const viewM2 = (Math.PI * sensor.range * sensor.range * sensor.fov) / 360;
  const apartDeg = sensor.fov / sensor.beams;
  const range = `sensor.range (${sensor.range} m)`;
  return [
    doubt(['robot', 'radius'], !robot.footprint && robot.radius >= sensor.range && `the body reaches past ${range}`),
    doubt(['goals', 'radius'], goals.radius >= sensor.range && `the robot would stop short of seeing, with ${range}`),
    doubt(
      ['sensor', 'beams'],
      apartDeg > MOST_DEGREES_BETWEEN_BEAMS &&
        `they are ${apartDeg.toFixed(0)}° apart; count the beams across one sweep, not a 3D lidar's rings`,
    ),
    doubt(
      ['planner', 'minGain'],
      planner.minGain > viewM2 / 2 &&
        `the sensor's whole view is ${viewM2.toFixed(1)} m², so nearly every frontier would be negligible`,
    ),
    doubt(
      ['sim', 'freeFloor'],
      sim?.mapper === 'graded' &&
        sim.freeFloor >= 100 * planner.freeBelow &&
        'no cell could fall below planner.freeBelow',
    ),
  ].flat();
}

function timingSlips({ duration, schedule, sim }: MissionSettings): Slip[] {
  const tooLate = (atS: number) => atS >= duration && `never happens: the time limit is ${duration} s`;
  return [
    ...schedule.map(({ at }, i) => {
      const twin = schedule.findIndex((step) => step.at === at);
      return doubt(['schedule', i, 'at'], tooLate(at) || (twin < i && `undoes schedule[${twin}], at the same time`));
    }),
    ...(sim?.blockages ?? []).flatMap(({ from, until }, i) => [
      doubt(['sim', 'blockages', i, 'from'], tooLate(from)),
      doubt(['sim', 'blockages', i, 'until'], until <= from && 'is not after "from"; both count from the start'),
    ]),
  ].flat();
}

function startSlips({ zones, sim }: MissionSettings): Slip[] {
  return zones.flatMap(({ kind, polygon }, i) =>
    doubt(
      ['zones', i],
      kind === 'keep-out' &&
        sim?.start &&
        encloses(polygon, sim.start) &&
        'the robot starts inside this keep-out zone; a zone to stay in has "kind: boundary"',
    ),
  );
}

/** Keys that another key leaves without effect. Where `--set` did that, it was meant. */
function idleKeySlips({ entropy, strategy, confidence, robot, sim }: MissionSettings, given: Given): Slip[] {
  const idle = (key: string, by: string, because: string | false): Slip[] => {
    const [path, byPath] = [key.split('.'), by.split('.')];
    const meant = given.isOverridden?.(byPath) && !given.isOverridden(path);
    return doubt(path, because && valueAt(given.value, path) !== undefined && !meant && `has no effect: ${because}`);
  };
  const family = `the family is ${entropy.family}`;
  const unranked = ['nearest', 'explore-lite'].includes(strategy) && `the ${strategy} strategy does not use entropy`;
  const ungraded =
    confidence === 'off' && sim?.mapper === 'trinary' && 'the map is three-valued, and confidence is off';
  return [
    idle('entropy.alpha', 'entropy.family', entropy.family !== 'behavioral' && family),
    idle('entropy.gamma', 'entropy.family', entropy.family !== 'renyi' && family),
    ...['entropy.alpha', 'schedule'].flatMap((key) => [
      idle(key, 'strategy', unranked),
      idle(key, 'confidence', ungraded),
    ]),
    idle('robot.radius', 'robot.footprint', robot.footprint !== undefined && 'robot.footprint takes its place'),
    idle('sim.worldSeed', 'sim.map', sim?.map !== undefined && 'sim.map is not a generated world'),
  ].flat();
}

/** Those that a robot of a team has in keys of its own. */
function teamSlips(settings: MissionSettings, given: Given): Slip[] {
  return teamMembers(settings).flatMap((member, i) => {
    const value = valueAt(given.value, ['team', i]);
    const own = missionSlips(member, { value }).filter(({ path }) => valueAt(value, path) !== undefined);
    return own.map((slip) => ({ ...slip, path: ['team', i, ...slip.path] }));
  });
}

/** The slips in a mission's keys, one to a key. */
export function missionSlips(settings: MissionSettings, given: Given): Slip[] {
  const alone = valueSlips(settings, given);
  const slips = [
    ...alone,
    ...footprintSlips(settings),
    // A slip in the sensor's own keys would be told again by each key that is compared with them.
    ...(alone.some(({ path }) => path[0] === 'sensor') ? [] : sensingSlips(settings)),
    ...timingSlips(settings),
    ...startSlips(settings),
    ...idleKeySlips(settings, given),
    ...teamSlips(settings, given),
    ...(settings.ros ? rosSlips(settings.ros) : []),
  ];
  return slips.filter(({ path }, i) => slips.findIndex((other) => other.path.join() === path.join()) === i);
}
