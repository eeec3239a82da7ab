import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { z } from 'zod';
import { InputError } from '../input/errors.ts';
import { parseOverride } from '../input/overrides.ts';
import { resolveWrittenPath } from '../input/paths.ts';
import { validated } from '../input/problems.ts';
import { type OnWarning, reportSlips } from '../input/slips.ts';
import { parseYaml, readYamlFile } from '../input/yaml-file.ts';
import { FOREIGN_KEYS } from './foreign-keys.ts';
import { missionSlips } from './mission-slips.ts';
import { type MissionSettings, missionSchema, settingsSchema } from './settings.ts';

/** What setting a key plainly means besides, whatever the file says. Any explicit override still wins. */
const IMPLIED_OVERRIDES = new Map([
  ['sim.map', 'sim.world='],
  ['sim.world', 'sim.map='],
  ['robot.radius', 'robot.footprint='],
  ['entropy.alpha', 'entropy.family=behavioral'],
  ['entropy.gamma', 'entropy.family=renyi'],
]);

const checks = (onWarning?: OnWarning) => ({ foreignKeys: FOREIGN_KEYS, slipsOf: missionSlips, onWarning });

/**
 * Reads a mission file and applies each `KEY=VALUE` of `overrides`. Throws InputError, naming line and key.
 * `onWarning` hears in the same way of each value that is legal, but almost surely a slip.
 */
export function readMissionFile(
  path: string,
  overrides: readonly string[] = [],
  onWarning?: OnWarning,
): MissionSettings {
  const settings = readYamlFile(path, missionSchema, withImplied(overrides), checks(onWarning));
  return withAbsolutePaths(settings, dirname(path), overrides);
}

/** The keys of a mission file, as a program gives them. */
export type MissionKeys = z.input<typeof missionSchema>;

/** As `readMissionFile`, with paths relative to the working folder. */
export function missionFromKeys(keys: MissionKeys, onWarning?: OnWarning): MissionSettings {
  const settings = validated(missionSchema, keys, FOREIGN_KEYS);
  reportSlips(missionSlips(settings, { value: keys }), { value: keys }, onWarning);
  return withAbsolutePaths(settings, '.', []);
}

/** The defaults with `overrides` applied, and no need for a robot. */
export function settingsFromOverrides(overrides: readonly string[], onWarning?: OnWarning): MissionSettings {
  const settings = parseYaml('', '--set', settingsSchema, withImplied(overrides), checks(onWarning));
  return withAbsolutePaths(settings, '.', overrides);
}

/** A journaled mission's settings for a resume. Only the way to the robot may change: the rest is on record. */
export function resumedSettings(recorded: MissionSettings, overrides: readonly string[]): MissionSettings {
  for (const override of overrides) {
    const key = parseOverride(override).path.join('.');
    if (recorded.ros ? key.startsWith('ros.') : key === 'sim.map') continue;
    throw new InputError(
      `--set ${key}: a resumed mission keeps its recorded settings, apart from ${recorded.ros ? 'ros.*' : 'sim.map'}. ` +
        'Use "sortie ctl" to change α, zones or the time limit.',
    );
  }
  const { ros, sim } = withAbsolutePaths(
    parseYaml(JSON.stringify({ ros: recorded.ros, sim: recorded.sim }), '--set', settingsSchema, overrides),
    '.',
    overrides,
  );
  return { ...recorded, ros, sim };
}

function withImplied(overrides: readonly string[]): string[] {
  const implied = overrides
    .map(parseOverride)
    .filter(({ source }) => source.value !== null)
    .flatMap(({ path }) => IMPLIED_OVERRIDES.get(path.join('.')) ?? []);
  return [...implied, ...overrides];
}

/** Paths are relative to the file, but one typed in a shell is looked for in the working folder first. */
function withAbsolutePaths(settings: MissionSettings, folder: string, overrides: readonly string[]): MissionSettings {
  const absolute = (written: string) => {
    const fromShell = resolveWrittenPath('.', written);
    const typed = overrides.some((override) => override.includes(written));
    return typed && existsSync(fromShell) ? fromShell : resolveWrittenPath(folder, written);
  };
  if (settings.sim?.map) settings.sim.map = absolute(settings.sim.map);
  for (const keys of [settings, ...(settings.team ?? [])]) {
    if (keys.keepOutMask) keys.keepOutMask = absolute(keys.keepOutMask);
  }
  if (settings.ros?.caFile) settings.ros.caFile = absolute(settings.ros.caFile);
  return settings;
}
