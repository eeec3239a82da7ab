import { footing } from './footing.ts';
import { costToMetres, spreadCosts } from './paths.ts';
import type { Proposal, Scene } from './scene.ts';
import { copyCosts } from './terrain.ts';

/** Excludes the candidates from which the robot could not get home in time. */
export function excludeTooFar(scene: Scene, proposals: readonly Proposal[]): void {
  const { home, rangeLeftM, settings } = scene.request;
  const { homeM } = scene;
  if (!home || homeM === null || rangeLeftM === null) return;
  // Coming back by way of the robot always works, so most decisions need no second search.
  const doubtful = proposals.filter(
    ({ candidate: { pathM, excluded } }) => !excluded && pathM !== null && 2 * pathM + homeM > rangeLeftM,
  );
  if (doubtful.length === 0) return;

  const { canvas } = scene.homeTerrain;
  const fromHome = copyCosts(scene.homeTerrain, 'second-costs', 'unsearched');
  spreadCosts(fromHome, canvas.width, footing(scene.homeTerrain, settings, home));
  for (const { cell, candidate } of doubtful) {
    const thereM = candidate.pathM ?? 0;
    const backM = costToMetres(fromHome[cell], canvas) ?? thereM + homeM;
    if (thereM + backM > rangeLeftM) candidate.excluded = 'too-far';
  }
}
