import { basename, extname } from 'node:path';
import { MILESTONES } from '../runner/summary.ts';
import { type MissionSettings, settingsSchema } from '../settings/settings.ts';
import { distinctNames } from './labels.ts';
import { SHARES, type Share, sharesOf } from './shares.ts';
import type { StudyFile, WorldEntry } from './study-schema.ts';
import { withTeams } from './teams.ts';
import type { Design, Job, Measure, Setting, Variant } from './types.ts';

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

/** What a team has at its end. */
function yields(shares: Share[]): Measure[] {
  const searches = shares.includes('searched');
  return [
    { column: 'coverage', mark: 'Coverage', unit: 'share of the floor' },
    ...(searches ? [{ column: 'searched', mark: 'Floor searched', unit: 'share of the floor' }] : []),
    ...(searches ? [{ column: 'artifacts_found', mark: 'Artifacts found', unit: 'artifacts' }] : []),
  ].map((measure) => ({ ...measure, topic: 'The team at the end', isYield: true }));
}

/** A world is known by its name, its generator or its file. */
function worldNames(worlds: WorldEntry[]): string[] {
  return distinctNames(worlds.map(({ name, world, map = '' }) => name ?? world ?? basename(map, extname(map))));
}

export function missionDesign(file: StudyFile, worlds: WorldEntry[], entropies: Variant[]): Design {
  const shared = { ...settingsSchema.parse({}), ...file.mission };
  const { teams } = file;
  const ofStrategy = teams ? withTeams(teams, entropies) : entropies;
  const variants = (file.strategies ?? [shared.strategy]).flatMap((strategy) =>
    ofStrategy.map((variant) => ({ ...variant, strategy })),
  );
  const cameras = [shared, ...(teams ?? []).flatMap(({ robots }) => robots)].some(({ search }) => search);
  const teamShares: Share[] = cameras ? ['coverage', 'searched'] : ['coverage'];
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
    job({ entropy, strategy = shared.strategy, team }): Job {
      const settings = { ...shared, name: file.name, seed, entropy, strategy, sensor, sim };
      if (!team) return { kind: 'mission', settings, stopEarly: file.stopEarly ?? true };
      const radio = team.radio ?? sim.radio;
      return { kind: 'team', settings: { ...settings, team: team.robots, sim: { ...sim, radio } }, shares: teamShares };
    },
  });
  const names = worldNames(worlds);
  const settings = worlds.flatMap(({ name: _, starts, ...sim }, i) =>
    (file.sensors ?? [shared.sensor]).flatMap((sensor) =>
      (starts ?? [sim.start]).flatMap((start) =>
        file.seeds.map((seed) => setting(names[i], { ...sim, start }, sensor, seed)),
      ),
    ),
  );
  if (teams) {
    const all = [...yields(teamShares), ...measures(shared.duration, teamShares)];
    return { settings, variants, measures: all, headline: all[0] };
  }
  const all = measures(shared.duration, sharesOf(shared));
  // The headline is the time to the last mark of coverage.
  return { settings, variants, measures: all, headline: all[2 * MILESTONES.length - 1] };
}
