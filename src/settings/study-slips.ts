import type { Given, Slip } from '../input/slips.ts';
import { valueSlips } from './value-slips.ts';

/** A study's keys, and the mission's that they stand for. Its entropies are left out: odd ones are there to be tried. */
const MISSION_KEYS = [
  ['mission.', ''],
  ['sensors[].', 'sensor.'],
  ['worlds[].starts[]', 'sim.start'],
  ['worlds[].', 'sim.'],
  ['teams[].robots[].entropy', 'entropies[]'],
  ['teams[].robots[].', ''],
];

/** The slips in the mission keys that a study file holds. */
export function studySlips(study: object, given: Given): Slip[] {
  return valueSlips(study, given, (key) => MISSION_KEYS.reduce((name, [from, to]) => name.replace(from, to), key));
}
