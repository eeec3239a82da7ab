import { distanceM, type Pose, rounded } from '../grid/geometry.ts';
import { routeTo } from './routes.ts';
import { avoidance, type Scene } from './scene.ts';
import type { Candidate, KnownMap, Route } from './types.ts';
import { GroundReader, wallViews } from './wall-ends.ts';
import { zonesForbid } from './zones.ts';

// Where a beam without a return clears nothing, a frontier on open floor stays however near the robot gets, and only
// walls bring new ground. The map itself shows when that is so, and stops showing it if a late map fills those places in.

/** So many frontiers on open floor must have stayed after a visit. */
const MIN_STAYED = 3;
/** Nearer to an obstacle than this, beyond the robot's radius, unknown ground is the obstacle's own shadow. */
const OPEN_FLOOR_M = 0.6;
/** A frontier that stayed speaks for the open floor this far round it, or as far as the sensor reaches. */
const MAX_SPOKEN_FOR_M = 5;

export interface WallPlan {
  /** The strategy's candidates, less the open floor that is spoken for, and then any wall to follow. */
  candidates: Candidate[];
  wall: { chosen: number; route: Route; keepsGoal: boolean } | null;
}

function wallCandidate({ terrain, request, homeM }: Scene, view: Pose): { candidate: Candidate; route: Route } | null {
  const way = zonesForbid(request.zones, view) ? null : routeTo(terrain, request.settings, view);
  const [lastX, lastY] = way?.route.at(-1) ?? [];
  if (!way || lastX === undefined || lastY === undefined) return null;
  const unmappedM = rounded(distanceM({ x: lastX, y: lastY }, view), 1);
  if (unmappedM > request.settings.sensor.rangeM) return null;
  const pathM = rounded(way.pathM, 2);
  const tooFar = request.rangeLeftM !== null && 2 * pathM + (homeM ?? 0) > request.rangeLeftM;
  const excluded = avoidance(request.avoided, view) ?? (tooFar ? 'too-far' : undefined);
  const candidate = { ...view, gain: 0, pathM, utility: -pathM, terms: { wallViewM: unmappedM } };
  return { candidate: excluded ? { ...candidate, excluded } : candidate, route: [...way.route, [view.x, view.y]] };
}

/** Null unless the map shows a sensor that clears nothing without a return. */
export function followWalls({ grid }: KnownMap, scene: Scene, proposed: readonly Candidate[]): WallPlan | null {
  const { settings, current } = scene.request;
  const visited = proposed.filter(({ excluded }) => excluded === 'visited');
  if (visited.length < MIN_STAYED) return null;
  const ground = new GroundReader(grid, settings);
  const isOpenFrontier = (at: Candidate) =>
    ground.centreOf('unknown', at, 2 * grid.resolutionM) !== null &&
    ground.centreOf('occupied', at, settings.robotRadiusM + OPEN_FLOOR_M) === null;
  const stayed = visited.filter(isOpenFrontier);
  if (stayed.length < MIN_STAYED) return null;

  const spokenForM = Math.min(MAX_SPOKEN_FOR_M, 2 * settings.sensor.rangeM);
  const candidates = proposed.map((candidate): Candidate => {
    const stayedM = rounded(Math.min(...stayed.map((other) => distanceM(other, candidate))), 1);
    const isOffered = !candidate.excluded || candidate.excluded === 'visited';
    if (!isOffered || stayedM > spokenForM || candidate.terms?.searchGain || !isOpenFrontier(candidate))
      return candidate;
    return { ...candidate, excluded: 'visited', terms: { ...candidate.terms, stayedM } };
  });

  // Such a goal is on unknown ground by design, and the wall's end moves on as the robot nears it.
  const isWallGoal =
    current && ground.centreOf('unknown', current, 0) && !ground.centreOf('occupied', current, settings.robotRadiusM);
  const views = isWallGoal ? [[current], ...wallViews(ground)] : wallViews(ground);
  const ways = views.flatMap((each) => {
    const options = each.flatMap((view) => wallCandidate(scene, view) ?? []);
    return options.find(({ candidate }) => !candidate.excluded) ?? [];
  });
  const kept = isWallGoal && ways.find(({ candidate }) => distanceM(candidate, current) === 0);
  const best = kept || ways.toSorted((a, b) => (a.candidate.pathM ?? 0) - (b.candidate.pathM ?? 0)).at(0);
  if (!best) return { candidates, wall: null };
  return {
    candidates: [...candidates, best.candidate],
    wall: { chosen: candidates.length, route: best.route, keepsGoal: best === kept },
  };
}
