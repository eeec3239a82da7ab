import { distanceM } from '../grid/geometry.ts';
import { followWalls } from './follow-walls.ts';
import { pathCorners, tracePath } from './paths.ts';
import { recheckBlockage } from './recheck.ts';
import { leadOf, routeTo } from './routes.ts';
import { currentGoalCell, type Proposal, type Scene } from './scene.ts';
import { strategyRule } from './strategies/index.ts';
import { survey } from './survey.ts';
import { leaveToTeammates } from './team/share-work.ts';
import type { Candidate, Decision, KnownMap, PlanRequest, Routes, Verdict } from './types.ts';
import { lacksWayIn, proposeWayIn } from './way-in.ts';
import { outsideBoundaries } from './zones.ts';

/** The highest utility wins, and the first of equals. */
function winnerOf(candidates: readonly Candidate[]): number | null {
  let [winner, best]: [number | null, number] = [null, Number.NEGATIVE_INFINITY];
  candidates.forEach(({ utility, excluded }, i) => {
    if (utility !== null && !excluded && utility > best) [winner, best] = [i, utility];
  });
  return winner;
}

function verdictWithoutGoal(candidates: readonly Candidate[], shutOut = false): Verdict {
  const reasons = new Set(candidates.map(({ excluded }) => excluded));
  if (reasons.has('failed')) return 'retry-later';
  if (reasons.has('too-far')) return 'out-of-time';
  if (shutOut || (['unreachable', 'abandoned', 'skipped', 'visited'] as const).some((why) => reasons.has(why)))
    return 'unreachable';
  return reasons.has('negligible') ? 'negligible-gain' : 'explored';
}

/** A winner inside the current goal's region is no reason to stop the robot, unless that goal has become impossible. */
function isCurrentGoal(scene: Scene, winner: Candidate): boolean {
  const { current, settings } = scene.request;
  return current !== null && currentGoalCell(scene) !== null && distanceM(current, winner) <= settings.goalRadiusM;
}

function cutOffTargets({ homeward, home }: PlanRequest, { candidates, homeM }: Pick<Decision, 'candidates' | 'homeM'>) {
  if (homeward) return home && homeM === null ? [{ ...home, gain: 0 }] : [];
  if (verdictWithoutGoal(candidates) !== 'unreachable') return [];
  return candidates.filter(({ excluded }) => excluded === 'unreachable').sort((a, b) => b.gain - a.gain);
}

/** The ways home and to the current goal, with no choice made. As pure as a decision. */
export function planRoutes(map: KnownMap, request: PlanRequest): Routes {
  const { scene, homeRoute } = survey(map, request, strategyRule(request.settings).perceives);
  const { current, zones, settings } = request;
  const terrain = current && outsideBoundaries(zones, current) ? scene.homeTerrain : scene.terrain;
  const way = current && routeTo(terrain, settings, current);
  const goalFits = currentGoalCell({ ...scene, terrain }) !== null;
  return { homeM: scene.homeM, homeRoute, goalM: way?.pathM ?? null, goalRoute: leadOf(way?.route ?? []), goalFits };
}

/** One decision: a pure function of the map and the request. */
export function decide(map: KnownMap, request: PlanRequest): Decision {
  const rule = strategyRule(request.settings);
  const { scene, mapKind, hasFooting, homeRoute, drivingZones } = survey(map, request, rule.perceives);
  const { terrain, homeM } = scene;
  const { canvas } = terrain;
  const shutOut = !request.homeward && lacksWayIn(scene);
  let proposals: Proposal[] = [];
  if (!request.homeward) proposals = shutOut ? proposeWayIn(scene, rule) : rule.propose(scene);
  if (!shutOut && !rule.sharesWork) leaveToTeammates(scene, proposals);
  const proposed = proposals.map(({ candidate }) => candidate);
  const { candidates = proposed, wall } = followWalls(map, scene, proposed) ?? {};
  const chosen = winnerOf(candidates);
  const decision = { candidates, chosen, keepsGoal: false, route: [], homeM, homeRoute, mapKind };
  if (wall) return { ...decision, ...wall, verdict: 'goal' };
  if (chosen !== null) {
    const { cell } = proposals[chosen];
    const route = pathCorners(tracePath(terrain.costs, canvas.width, cell), canvas);
    return { ...decision, verdict: 'goal', keepsGoal: isCurrentGoal(scene, candidates[chosen]), route };
  }
  if (!hasFooting) return { ...decision, verdict: 'no-footing' };

  const recheck = recheckBlockage(map, scene, drivingZones, cutOffTargets(request, decision));
  if (recheck) candidates.push(recheck.candidate);
  if (!recheck || recheck.candidate.excluded) return { ...decision, verdict: verdictWithoutGoal(candidates, shutOut) };
  const keepsGoal = request.current?.x === recheck.candidate.x && request.current.y === recheck.candidate.y;
  return { ...decision, verdict: 'goal', chosen: candidates.length - 1, keepsGoal, route: recheck.route };
}
