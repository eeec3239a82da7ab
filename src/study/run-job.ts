import { isDeepStrictEqual } from 'node:util';
import { explore } from './poc/explore.ts';
import { createWorld, type World, type WorldSettings } from './poc/world.ts';
import type { Figures, Job } from './types.ts';

/** A world takes as long to build as a trial takes to run, and a study's trials share it. */
let lastWorld: { settings: WorldSettings; world: World } | undefined;

export async function runJob(job: Job, journalPath?: string): Promise<Figures> {
  if (job.kind === 'mission') {
    const { missionTrial } = await import('./mission-trial.ts');
    return missionTrial(job.settings, { stopEarly: job.stopEarly, journalPath });
  }
  if (job.kind === 'team') {
    const { teamTrial } = await import('./team-trial.ts');
    return teamTrial(job.settings, { shares: job.shares, dir: journalPath });
  }
  if (!lastWorld || !isDeepStrictEqual(lastWorld.settings, job.world)) {
    lastWorld = { settings: job.world, world: createWorld(job.world) };
  }
  return explore(lastWorld.world, job);
}
