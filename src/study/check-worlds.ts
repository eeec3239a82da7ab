import { placeTeam } from '../sim/team-world.ts';
import { loadWorld } from '../sim/world.ts';
import type { Trial } from './types.ts';

/** Throws now for a start in a wall. Found hours into a study, mending it would cost all the results so far. */
export function checkWorlds(trials: readonly Trial[]): void {
  const checked = new Set<string>();
  for (const { setting, variant } of trials) {
    const job = setting.job(variant);
    if (job.kind === 'poc') return;
    const { sim, seed, team } = job.settings;
    // A generated world brings a sound start of its own.
    if (!sim?.map && !sim?.start && !sim?.radio?.at && !team?.some((robot) => robot.sim?.start)) continue;
    const key = JSON.stringify([sim?.map ?? [sim?.world, sim?.worldSeed ?? seed], sim?.start, variant.team?.name]);
    if (checked.has(key)) continue;
    const world = loadWorld(job.settings);
    if (team) placeTeam(job.settings, world);
    checked.add(key);
  }
}
