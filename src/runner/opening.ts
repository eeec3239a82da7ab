import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { readMapFile } from '../grid/map-file.ts';
import { InputError } from '../input/errors.ts';
import { PRODUCT_VERSION } from '../input/package.ts';
import type { BodyOf, MissionStarted, Versions } from '../mission/events.ts';
import { freeZoneId } from '../mission/state/orders.ts';
import { PLANNER_VERSION, type Zone } from '../planner/types.ts';
import { maskShape } from '../planner/zones.ts';
import { withoutCredentials } from '../settings/ros-settings.ts';
import type { MissionSettings } from '../settings/settings.ts';
import { DEFAULT_ALPHA } from '../settings/shared-fields.ts';

export const VERSIONS: Versions = { product: PRODUCT_VERSION, planner: PLANNER_VERSION, node: process.versions.node };

/** The mission file's polygons and its keep-out mask. */
export function missionZones(settings: MissionSettings): Zone[] {
  const named = settings.zones.flatMap(({ id }) => (id === undefined ? [] : [{ id }]));
  const zones: Zone[] = [];
  for (const { id, kind, alpha = DEFAULT_ALPHA, polygon } of settings.zones) {
    const zone = { id: id ?? freeZoneId([...named, ...zones]), polygon };
    zones.push(kind === 'alpha' ? { ...zone, kind, alpha } : { ...zone, kind });
  }
  if (settings.keepOutMask)
    zones.push({ id: 'mask', kind: 'mask', mask: maskShape(readMapFile(settings.keepOutMask).grid) });
  const repeated = zones.find(({ id }, i) => zones.findIndex((other) => other.id === id) < i);
  if (repeated) throw new InputError(`zones: two zones have the id "${repeated.id}"`);
  return zones;
}

/** Credentials never reach a journal. */
function recordable(settings: MissionSettings): MissionSettings {
  const { ros } = settings;
  return ros ? { ...settings, ros: { ...ros, url: withoutCredentials(ros.url) } } : settings;
}

/** A mission's first event. */
export function missionStarted(settings: MissionSettings, supervised = false): MissionStarted {
  return {
    type: 'mission.started',
    missionId: randomUUID(),
    startedAt: new Date().toISOString(),
    versions: VERSIONS,
    supervised,
    settings: recordable(settings),
    zones: missionZones(settings),
  };
}

/** A later process's first event. It says where the robot or its world now is, if that differs from the record. */
export function missionResumed(
  recorded: MissionSettings,
  settings: MissionSettings,
  supervised = false,
): BodyOf<'mission.resumed'> {
  const { ros, sim } = recordable(settings);
  const moved = !isDeepStrictEqual([ros, sim], [recorded.ros, recorded.sim]);
  const resumed = {
    type: 'mission.resumed',
    resumedAt: new Date().toISOString(),
    versions: VERSIONS,
    supervised,
  } as const;
  return moved ? { ...resumed, settings: ros ? { ros } : { sim } } : resumed;
}
