import { type Given, type Slip, valueAt } from '../input/slips.ts';
import type { KeyPath } from '../input/yaml-source.ts';
import { polygonDoubt, polygonFault } from './polygon-slips.ts';
import { RISKY_ALPHA, RISKY_ALPHA_WARNING } from './risky-alpha.ts';

// Slips that show in one value alone.

/** `bare` is false for a number written with a unit, which settles what it was meant in. */
type Doubt = (value: number, bare: boolean) => string | false;

const FULL_TURN_RAD = 6.3;

const meantIn =
  (ours: string, unit: string, isOdd: (value: number) => boolean): Doubt =>
  (value, bare) =>
    bare && isOdd(value) && `${value} is read as ${ours}; if you mean ${value}${unit}, write the unit`;
const centimetresAbove = (most: number) => meantIn('metres', 'cm', (value) => value > most);
const minutesUpTo = (most: number) => meantIn('seconds', 'min', (value) => value > 0 && value <= most);
const millisecondsFrom =
  (least: number): Doubt =>
  (value, bare) =>
    bare && value >= least && `${value} is read as seconds; if you mean milliseconds, write ${value / 1000}`;
const below =
  (least: number, result: string): Doubt =>
  (value) =>
    value < least && `at ${value}, ${result}`;
const above =
  (most: number, result: string): Doubt =>
  (value) =>
    value > most && `at ${value}, ${result}`;

export const headingDoubt = meantIn('radians', 'deg', (value) => Math.abs(value) > FULL_TURN_RAD);
const fieldOfView = meantIn('degrees', 'rad', (value) => value <= FULL_TURN_RAD);
const alpha: Doubt[] = [(value) => value >= RISKY_ALPHA && RISKY_ALPHA_WARNING];

/** By key, with `[]` for any item of a list. */
export const DOUBTS: Record<string, Doubt[]> = {
  duration: [minutesUpTo(60), (value) => value > 86_400 && `that is ${Math.round(value / 3600)} hours`],
  'entropy.alpha': alpha,
  'robot.radius': [centimetresAbove(2), below(0.03, 'paths graze the walls, where a navigator will not drive')],
  'robot.speed': [meantIn('metres a second', 'km/h', (value) => value > 4), below(0.05, 'the robot barely moves')],
  'robot.batteryReserve': [above(0.5, 'most of the battery is never used; this is the share to get home with')],
  'sensor.range': [below(0.5, 'the robot sees next to nothing')],
  'sensor.fov': [fieldOfView],
  'planner.freeBelow': [below(0.05, 'a graded map may never show a free cell')],
  'planner.occupiedAbove': [above(0.95, 'a graded map may never show a wall')],
  'planner.cluster': [centimetresAbove(15)],
  'planner.minPath': [centimetresAbove(20)],
  'planner.leave': [above(0.2, 'the mission may end with much of the floor unseen')],
  'planner.deadline': [below(1, 'decisions on a large map are given up'), millisecondsFrom(1000)],
  'goals.radius': [centimetresAbove(4)],
  'goals.stallTimeout': [below(5, 'a goal fails while the robot turns towards it'), millisecondsFrom(5000)],
  'goals.retryAfter': [millisecondsFrom(5000)],
  'goals.poseTimeout': [
    below(0.5, 'one late pose cancels the goal'),
    above(60, 'the robot can drive for over a minute without a pose'),
  ],
  'zones[].alpha': alpha,
  'schedule[].at': [minutesUpTo(30)],
  'schedule[].alpha': alpha,
  'schedule[].entropy.alpha': alpha,
  'search.range': [centimetresAbove(30), below(0.5, 'the camera sees next to nothing')],
  'search.fov': [fieldOfView],
  'radio.returnAfter': [minutesUpTo(20)],
  'sim.start[2]': [headingDoubt],
  'sim.lostAt': [minutesUpTo(30)],
  'sim.radio.range': [meantIn('metres', 'km', (value) => value > 0 && value <= 2)],
  'member.frame[2]': [headingDoubt],
  'sim.rangeNoise': [centimetresAbove(0.3)],
  'sim.turnRate': [meantIn('radians a second', 'deg/s', (value) => value > FULL_TURN_RAD)],
  'sim.mapPeriod': [above(20, 'the robot outruns its map')],
  'sim.acceleration': [below(0.05, 'the robot takes most of a minute to gather speed')],
  'sim.startDelay': [above(10, 'the robot mostly waits; this is seconds')],
  'sim.cancelDelay': [above(10, 'the robot drives on long after a cancel; this is seconds')],
  'sim.battery.life': [minutesUpTo(240)],
  'sim.battery.range': [meantIn('metres', 'km', (value) => value <= 20)],
  'sim.detector.miss': [above(0.95, 'the detector finds next to nothing; this is the chance of a miss')],
  'sim.detector.noise': [centimetresAbove(1.5)],
  'sim.smoke[].noise': [centimetresAbove(0.9)],
  'ros.minConfidence': [above(1, 'a detector that scores from 0 to 1 is never heard')],
  'ros.mapPeriod': [above(60, 'the robot outruns its map')],
  'ros.timeouts.connect': [millisecondsFrom(500)],
  'ros.timeouts.ping': [millisecondsFrom(500), below(0.5, 'one slow answer drops the link')],
  'ros.timeouts.subscribe': [millisecondsFrom(500)],
  'ros.timeouts.goal': [millisecondsFrom(500), below(0.5, 'a goal is cancelled before the navigator can take it')],
  'ros.timeouts.cancel': [millisecondsFrom(500)],
  'ros.timeouts.giveUp': [minutesUpTo(30)],
};

/** A number as it was given has no unit if it is one, or is only digits in quotes. */
const isBare = (written: unknown) => typeof written === 'number' || /[\d.]\s*$/.test(String(written));

function polygonSlips(path: KeyPath, polygon: [number, number][], kind: unknown): Slip[] {
  // A simulated obstacle may be a line, as a keep-out zone may.
  const fault = polygonFault(polygon, path.includes('blockages') ? 'keep-out' : String(kind));
  const cause = fault ?? polygonDoubt(polygon);
  return cause ? [{ path, cause, refused: fault !== null }] : [];
}

/** Looks at each value of `root` that was given. `missionKey` says which key of a mission it stands for. */
export function valueSlips(root: object, given: Given, missionKey = (key: string) => key): Slip[] {
  function slipsIn(value: unknown, path: KeyPath, key: string): Slip[] {
    const written = valueAt(given.value, path);
    if (written === undefined) return [];
    if (typeof value === 'number') {
      const doubts = DOUBTS[missionKey(key)] ?? [];
      const cause = doubts.map((doubt) => doubt(value, isBare(written))).find(Boolean);
      return cause ? [{ path, cause }] : [];
    }
    if (Array.isArray(value)) {
      if (path.at(-1) === 'polygon') return polygonSlips(path, value, valueAt(root, [...path.slice(0, -1), 'kind']));
      return value.flatMap((item, i) => slipsIn(item, [...path, i], `${key}[${typeof item === 'object' ? '' : i}]`));
    }
    if (typeof value !== 'object' || value === null) return [];
    return Object.entries(value).flatMap(([name, child]) =>
      slipsIn(child, [...path, name], key ? `${key}.${name}` : name),
    );
  }
  return slipsIn(root, [], '');
}
