import { distanceM } from '../grid/geometry.ts';
import { paintCanvas } from './canvas.ts';
import { mapKindOf, perceptionTable } from './confidence.ts';
import { footing } from './footing.ts';
import { pathCorners, spreadCosts, tracePath } from './paths.ts';
import { recheckBlockage } from './recheck.ts';
import { leadOf, routeTo } from './routes.ts';
import { currentGoalCell, type Scene } from './scene.ts';
import { strategyRule } from './strategies/index.ts';
import { isReached, surveyTerrain } from './terrain.ts';
import type { Candidate, Decision, KnownMap, PlanRequest, Routes, Verdict } from './types.ts';

/** The highest utility wins, and the first of equals. */
function winnerOf(candidates: readonly Candidate[]): number | null {
  let [winner, best]: [number | null, number] = [null, Number.NEGATIVE_INFINITY];
  candidates.forEach(({ utility, excluded }, i) => {
    if (utility !== null && !excluded && utility > best) [winner, best] = [i, utility];
  });
  return winner;
}

function verdictWithoutGoal(candidates: readonly Candidate[]): Verdict {
  const reasons = new Set(candidates.map(({ excluded }) => excluded));
  if (reasons.has('failed')) return 'retry-later';
  if (reasons.has('too-far')) return 'out-of-time';
  if ((['unreachable', 'abandoned', 'skipped', 'visited'] as const).some((why) => reasons.has(why)))
    return 'unreachable';
  return reasons.has('negligible') ? 'negligible-gain' : 'explored';
}

/** A winner inside the current goal's region is no reason to stop the robot, unless that goal has become impossible. */
function isCurrentGoal(scene: Scene, winner: Candidate): boolean {
  const { current, settings } = scene.request;
  const cell = currentGoalCell(scene);
  if (!current || cell === null || !isReached(scene.terrain.costs[cell])) return false;
  return distanceM(current, winner) <= settings.goalRadiusM;
}

function cutOffTargets({ homeward, home }: PlanRequest, { candidates, homeM }: Pick<Decision, 'candidates' | 'homeM'>) {
  if (homeward) return home && homeM === null ? [{ ...home, gain: 0 }] : [];
  if (verdictWithoutGoal(candidates) !== 'unreachable') return [];
  return candidates.filter(({ excluded }) => excluded === 'unreachable').sort((a, b) => b.gain - a.gain);
}

/** The terrain as the strategy perceives it, searched from the robot, and the way home over it. */
function survey(map: KnownMap, request: PlanRequest) {
  const { settings } = request;
  const rule = strategyRule(settings);
  const mapKind = mapKindOf(map.grid);
  const perception =
    rule.perceives && map.looks ? { looks: map.looks, table: perceptionTable(mapKind, settings) } : null;
  const canvas = paintCanvas(map.grid, perception);
  const terrain = surveyTerrain(canvas, settings, request.zones);
  const seeds = footing(terrain, settings, request.pose);
  spreadCosts(terrain.costs, canvas.width, seeds);
  const wayHome = request.home && routeTo(terrain, settings, request.home);
  return { rule, mapKind, terrain, seeds, homeM: wayHome?.pathM ?? null, homeRoute: leadOf(wayHome?.route ?? []) };
}

/** The ways home and to the current goal, with no choice made. As pure as a decision. */
export function planRoutes(map: KnownMap, request: PlanRequest): Routes {
  const { terrain, homeM, homeRoute } = survey(map, request);
  const way = request.current && routeTo(terrain, request.settings, request.current);
  return { homeM, homeRoute, goalM: way?.pathM ?? null, goalRoute: leadOf(way?.route ?? []) };
}

/** One decision: a pure function of the map and the request. */
export function decide(map: KnownMap, request: PlanRequest): Decision {
  const { rule, mapKind, terrain, seeds, homeM, homeRoute } = survey(map, request);
  const { canvas } = terrain;
  const scene = { terrain, request, homeM };
  const proposals = request.homeward ? [] : rule.propose(scene);
  const candidates = proposals.map(({ candidate }) => candidate);
  const chosen = winnerOf(candidates);
  const decision = { candidates, chosen, keepsGoal: false, route: [], homeM, homeRoute, mapKind };
  if (chosen !== null) {
    const { cell } = proposals[chosen];
    const route = pathCorners(tracePath(terrain.costs, canvas.width, cell), canvas);
    return { ...decision, verdict: 'goal', keepsGoal: isCurrentGoal(scene, candidates[chosen]), route };
  }
  if (seeds.length === 0) return { ...decision, verdict: 'no-footing' };

  const recheck = recheckBlockage(map, scene, cutOffTargets(request, decision));
  if (recheck) candidates.push(recheck.candidate);
  if (!recheck || recheck.candidate.excluded) return { ...decision, verdict: verdictWithoutGoal(candidates) };
  const keepsGoal = request.current?.x === recheck.candidate.x && request.current.y === recheck.candidate.y;
  return { ...decision, verdict: 'goal', chosen: candidates.length - 1, keepsGoal, route: recheck.route };
}
