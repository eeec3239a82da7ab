import { distanceM, type Point, rounded, wrapRad } from '../grid/geometry.ts';
import { cellAt, cellCentre, type GridGeometry } from '../grid/grid.ts';
import { costToMetres } from './paths.ts';
import type { TeamGround } from './team/ground.ts';
import { inZone, isReached, type Terrain } from './terrain.ts';
import type { TurningRoom } from './turning-room.ts';
import type { AvoidedPlace, Candidate, Exclusion, PlanRequest } from './types.ts';
import type { Sight, View } from './views/view.ts';

/** What every strategy starts from: the terrain, with the cost of reaching each cell from the robot. */
export interface Scene {
  terrain: Terrain;
  /** The ground that the way home may use, which crosses the boundaries if home is outside them. */
  homeTerrain: Terrain;
  /** Null for a round robot, which can turn wherever it fits. */
  room: TurningRoom | null;
  sight: Sight;
  /** The search layer, on the map's own grid. */
  searched: Uint8Array | null;
  team: TeamGround | null;
  request: PlanRequest;
  /** The path length home, or null if there is no way or no home. */
  homeM: number | null;
}

export interface StrategyRule {
  /** Whether it sees the map through the confidence layer. */
  perceives: boolean;
  /** Whether its utilities allow for teammates. If not, what is theirs is excluded for it. */
  sharesWork?: boolean;
  /** When to decide again on the way, given what is new since the last decision: as a share of the floor, and in all. */
  reviewAfterS(newShare: number, newM2: number): number;
  /** Its candidates, in the order that breaks ties, each with a utility if it is reachable. */
  propose(scene: Scene): Proposal[];
}

export interface Proposal {
  cell: number;
  candidate: Candidate;
}

/**
 * A cell's centre as a goal records it. Avoided places come from goals, so they must be compared with this: a cell a
 * hair outside a place that its goal is inside would be chosen for ever.
 */
export function goalPoint(canvas: GridGeometry, cell: number): Point {
  const { x, y } = cellCentre(canvas, cell);
  return { x: rounded(x, 4), y: rounded(y, 4) };
}

/** Why a point is avoided. A reason that lasts outranks one that lapses. */
export function avoidance(avoided: readonly AvoidedPlace[], point: Point): Exclusion | undefined {
  let why: Exclusion | undefined;
  for (const place of avoided) {
    if (distanceM(place, point) > place.radiusM) continue;
    why = place.why;
    if (why !== 'failed') break;
  }
  return why;
}

/** The entropy of `areaM2` of unknown ground. */
export function unknownAreaNats({ terrain }: Scene, areaM2: number): number {
  return (areaM2 / (terrain.canvas.resolutionM * terrain.canvas.resolutionM)) * Math.LN2;
}

/** The cell of the goal being driven to, if the robot can still get there, stand and turn. */
export function currentGoalCell({
  terrain,
  room,
  request,
}: Pick<Scene, 'terrain' | 'room' | 'request'>): number | null {
  const cell = request.current ? cellAt(terrain.canvas, request.current) : -1;
  return cell >= 0 && isReached(terrain.costs[cell]) && (room?.canTurn(cell) ?? true) ? cell : null;
}

/** The cells to offer, in index order: where the robot would stand for each target, any other `places`, and its current goal. */
export function goalCells(scene: Scene, targets: readonly number[], places: readonly number[] = []): number[] {
  const current = currentGoalCell(scene);
  const { room } = scene;
  const cells = new Set(room ? targets.flatMap((cell) => room.placesFor(cell)) : targets);
  for (const place of places) cells.add(place);
  if (current !== null) cells.add(current);
  return [...cells].sort((a, b) => a - b);
}

/** A candidate with its path and any reason to exclude it. The strategy adds the utility. */
export function assess(scene: Scene, cell: number, view: View, minGainM2 = scene.request.settings.minGainM2): Proposal {
  const { canvas, costs } = scene.terrain;
  const { x, y } = goalPoint(canvas, cell);
  const candidate: Candidate = {
    x,
    y,
    yaw: rounded(wrapRad(view.headingRad + canvas.origin.yaw), 2),
    gain: view.gainNats,
    pathM: scene.room?.canTurn(cell) === false ? null : costToMetres(costs[cell], canvas),
    utility: null,
  };
  const exclusion = (): Exclusion | undefined => {
    if (inZone(scene.terrain, cell)) return 'zone';
    if (view.likelyNats < unknownAreaNats(scene, minGainM2)) return 'negligible';
    return candidate.pathM === null ? 'unreachable' : avoidance(scene.request.avoided, candidate);
  };
  const excluded = exclusion();
  return { cell, candidate: excluded ? { ...candidate, excluded } : candidate };
}
