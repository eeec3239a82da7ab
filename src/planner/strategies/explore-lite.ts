import { type Point, rounded } from '../../grid/geometry.ts';
import { toGrid } from '../../grid/grid.ts';
import { UNKNOWN_BYTE } from '../canvas.ts';
import { assess, avoidance, goalPoint, type Scene, type StrategyRule } from '../scene.ts';
import { scratch } from '../scratch.ts';
import { isReached, type Terrain } from '../terrain.ts';
import { blockViewer } from '../views/block-view.ts';

const MIN_FRONTIER_M = 0.75;
const COST_PER_METRE = 3;

/** Unknown cells beside free ones, in 8-connected groups. */
function frontierGroups({ canvas: { values, width }, gradientCells }: Terrain): number[][] {
  const grouped = new Uint8Array(scratch('grouped', values.length), 0, values.length).fill(1);
  const members: number[] = [];
  const sides = [-width, -1, 1, width];
  for (let i = 0; i < gradientCells.length; i++) {
    for (let side = 0; side < 4; side++) {
      const cell = gradientCells[i] + sides[side];
      if (values[cell] !== UNKNOWN_BYTE) continue;
      grouped[cell] = 0;
      members.push(cell);
    }
  }
  const steps = [-width - 1, -width, -width + 1, -1, 1, width - 1, width, width + 1];
  const groups: number[][] = [];
  for (const first of members) {
    if (grouped[first]) continue;
    grouped[first] = 1;
    const group = [first];
    for (let i = 0; i < group.length; i++) {
      for (let way = 0; way < 8; way++) {
        const cell = group[i] + steps[way];
        if (grouped[cell]) continue;
        grouped[cell] = 1;
        group.push(cell);
      }
    }
    groups.push(group);
  }
  return groups;
}

/** The squared distance, in cells, from a cell's centre to a point in grid units. */
function gapSquared(cell: number, width: number, point: Point): number {
  const dx = (cell % width) + 0.5 - point.x;
  const dy = Math.floor(cell / width) + 0.5 - point.y;
  return dx * dx + dy * dy;
}

function closest(cells: readonly number[], width: number, point: Point): number | undefined {
  let [best, least]: [number | undefined, number] = [undefined, Number.POSITIVE_INFINITY];
  for (const cell of cells) {
    const gap = gapSquared(cell, width, point);
    if (gap < least) [best, least] = [cell, gap];
  }
  return best;
}

function nearestReached({ canvas: { width, height }, costs }: Terrain, point: Point, maxRing: number) {
  const [col, row] = [Math.floor(point.x), Math.floor(point.y)];
  const found: number[] = [];
  let lastRing = maxRing;
  for (let ring = 0; ring <= lastRing; ring++) {
    for (let r = Math.max(0, row - ring); r <= Math.min(height - 1, row + ring); r++) {
      const stride = Math.abs(r - row) === ring ? 1 : 2 * ring;
      for (let c = col - ring; c <= col + ring; c += stride) {
        if (c >= 0 && c < width && isReached(costs[r * width + c])) found.push(r * width + c);
      }
    }
    // Rings are square: a nearer cell may lie on a side of a ring up to √2 times as large.
    if (found.length > 0) lastRing = Math.min(lastRing, Math.ceil(ring * Math.SQRT2) + 1);
  }
  return closest(found, width, point);
}

/**
 * The reachable point nearest the group's centroid. When that has been tried, as for a ring around the robot, it takes
 * the group's own reachable edge: explore_lite would give the group up, so this only strengthens the baseline.
 */
function goalCell({ terrain, request }: Scene, group: number[]): number {
  const { canvas, costs } = terrain;
  const { width } = canvas;
  const centroid = {
    x: group.reduce((sum, cell) => sum + (cell % width), 0) / group.length + 0.5,
    y: group.reduce((sum, cell) => sum + Math.floor(cell / width), 0) / group.length + 0.5,
  };
  const isOpen = (cell: number) => isReached(costs[cell]) && !avoidance(request.avoided, goalPoint(canvas, cell));
  const first = nearestReached(terrain, centroid, Math.ceil(request.settings.sensor.rangeM / canvas.resolutionM));
  if (first !== undefined && isOpen(first)) return first;
  const edge = group.flatMap((cell) => [cell - width, cell - 1, cell + 1, cell + width]);
  if (!edge.some((cell) => isReached(costs[cell]))) {
    const mayRetry = first !== undefined && avoidance(request.avoided, goalPoint(canvas, first)) === 'failed';
    return mayRetry
      ? first
      : (closest(
          edge.filter((cell) => costs[cell] >= 0),
          width,
          centroid,
        ) ?? group[0]);
  }
  return closest(edge.filter(isOpen), width, centroid) ?? first ?? group[0];
}

/** Baseline: explore_lite's rule. Large and near frontiers win; the gain is recorded but plays no part. */
export const exploreLite: StrategyRule = {
  perceives: false,
  reviewAfterS: () => 3,
  propose(scene) {
    const { canvas } = scene.terrain;
    const robot = toGrid(canvas, scene.request.pose);
    const viewFrom = blockViewer(scene.sight);
    return frontierGroups(scene.terrain)
      .filter((group) => group.length * canvas.resolutionM >= MIN_FRONTIER_M - 1e-6)
      .map((group) => {
        const target = goalCell(scene, group);
        const [cell] = scene.room?.placesFor(target) ?? [target];
        const { candidate } = assess(scene, cell, viewFrom(cell), 0);
        const gap = group.reduce((least, member) => Math.min(least, gapSquared(member, canvas.width, robot)), Infinity);
        const straightM = rounded(Math.sqrt(gap) * canvas.resolutionM, 3);
        candidate.terms = { frontierCells: group.length, straightM };
        if (candidate.pathM !== null) candidate.utility = group.length - COST_PER_METRE * straightM;
        return { cell, candidate };
      });
  },
};
