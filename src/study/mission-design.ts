import { basename, extname } from 'node:path';
import { MILESTONES } from '../runner/summary.ts';
import { type MissionSettings, settingsSchema } from '../settings/settings.ts';
import { SHARES, type Share, sharesOf } from './shares.ts';
import type { StudyFile, WorldEntry } from './study-schema.ts';
import type { Design, Measure, Setting, Variant } from './types.ts';

type Sensor = MissionSettings['sensor'];

function measures(limitS: number, shares: Share[]): Measure[] {
  const costs = [
    { suffix: 'time_s', name: 'Time', unit: 's', limit: limitS },
    { suffix: 'distance_m', name: 'Distance', unit: 'm' },
  ];
  return costs.flatMap(({ suffix, name, ...cost }) =>
    shares.flatMap((what) =>
      MILESTONES.map((percent) => ({
        column: `${what}_${percent}_${suffix}`,
        topic: `${name}, by ${SHARES[what].name}`,
        mark: `${percent}% ${SHARES[what].mark}`,
        ...cost,
      })),
    ),
  );
}

/** A world is known by its name, its generator or its file; entries that would share one are numbered. */
function worldNames(worlds: WorldEntry[]): string[] {
  const names = worlds.map(({ name, world, map = '' }) => name ?? world ?? basename(map, extname(map)));
  return names.map((name, i) => (names.indexOf(name) === names.lastIndexOf(name) ? name : `${name} #${i + 1}`));
}

export function missionDesign(file: StudyFile, worlds: WorldEntry[], entropies: Variant[]): Design {
  const shared = { ...settingsSchema.parse({}), ...file.mission };
  const variants = (file.strategies ?? [shared.strategy]).flatMap((strategy) =>
    entropies.map((variant) => ({ ...variant, strategy })),
  );
  const setting = (world: string, sim: NonNullable<MissionSettings['sim']>, sensor: Sensor, seed: number): Setting => ({
    columns: {
      world,
      mapper: sim.mapper,
      sensor_model: sensor.model,
      sensor_range: sensor.range,
      sensor_beams: sensor.beams,
      sensor_fov: sensor.fov,
      start_x: sim.start?.[0] ?? null,
      start_y: sim.start?.[1] ?? null,
      start_yaw: sim.start?.[2] ?? null,
      seed,
    },
    condition: `${world}, ${sensor.range} m ${sensor.model} sensor, ${sensor.beams} beams over ${sensor.fov}°`,
    job: ({ entropy, strategy = shared.strategy }) => ({
      kind: 'mission',
      settings: { ...shared, name: file.name, seed, entropy, strategy, sensor, sim },
      stopEarly: file.stopEarly ?? true,
    }),
  });
  const names = worldNames(worlds);
  const settings = worlds.flatMap(({ name: _, starts, ...sim }, i) =>
    (file.sensors ?? [shared.sensor]).flatMap((sensor) =>
      (starts ?? [sim.start]).flatMap((start) =>
        file.seeds.map((seed) => setting(names[i], { ...sim, start }, sensor, seed)),
      ),
    ),
  );
  const all = measures(shared.duration, sharesOf(shared));
  // The headline is the time to the last mark of coverage.
  return { settings, variants, measures: all, headline: all[2 * MILESTONES.length - 1] };
}
