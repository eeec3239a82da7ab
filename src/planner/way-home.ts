import { footing } from './footing.ts';
import { costToMetres, metresToCost, spreadCosts, tracePath } from './paths.ts';
import type { Proposal, Scene } from './scene.ts';
import { copyCosts } from './terrain.ts';
import type { Candidate } from './types.ts';

/** The navigator's way home may be this much longer and slower than ours. `rangeLeftM` allows for it. */
export const HOME_MARGIN = 1.2;
/** Kept in hand, since a mission that has nothing to spare turns home for good. Near home, that costs less. */
const SPARE_M = 6;
/** An open frontier starts to give way once it is within this share of the sensor's range. */
const IN_SIGHT_SHARE = 0.7;

/**
 * Excludes the candidates from which the robot could not get home in time. The way there needs no margin, since the
 * mission turns home if it proves slow. So the margin of each metre driven homewards can be spent beside the way.
 */
export function excludeTooFar(scene: Scene, proposals: readonly Proposal[]): void {
  const { home, rangeLeftM, settings } = scene.request;
  const { homeM } = scene;
  if (!home || homeM === null || rangeLeftM === null) return;
  // Work across a teammate's ground must be reached and left as well.
  const exceeds = ({ pathM, terms: { beyondM = 0 } = {} }: Candidate, backM: number) =>
    ((pathM ?? 0) + beyondM) / HOME_MARGIN + beyondM + backM + Math.min(SPARE_M, homeM) > rangeLeftM;
  // Coming back by way of the robot always works, so most decisions need no second search.
  const doubtful = proposals.filter(
    ({ candidate }) => !candidate.excluded && candidate.pathM !== null && exceeds(candidate, candidate.pathM + homeM),
  );
  if (doubtful.length === 0) return;

  const { canvas } = scene.homeTerrain;
  const fromHome = copyCosts(scene.homeTerrain, 'second-costs', 'unsearched');
  spreadCosts(fromHome, canvas.width, footing(scene.homeTerrain, settings, home));
  for (const { cell, candidate } of doubtful) {
    const thereM = candidate.pathM ?? 0;
    const backM = costToMetres(fromHome[cell], canvas) ?? thereM + homeM;
    if (exceeds(candidate, backM)) candidate.excluded = 'too-far';
  }
  // A camera has to get close. A lidar can spend the last of the time on a look from afar.
  if (settings.search || proposals.some(({ candidate }) => !candidate.excluded && candidate.pathM !== null)) return;
  for (const { cell, candidate } of doubtful) {
    const pathM = candidate.pathM ?? 0;
    const thereM = Math.max(Math.min(pathM, 1), pathM - IN_SIGHT_SHARE * settings.sensor.rangeM);
    const [lookout] = tracePath(scene.terrain.costs, canvas.width, cell, metresToCost(thereM, canvas));
    const backM = costToMetres(fromHome[lookout], canvas) ?? thereM + homeM;
    if (!candidate.terms?.beyondM && thereM / HOME_MARGIN + backM <= rangeLeftM) delete candidate.excluded;
  }
}
