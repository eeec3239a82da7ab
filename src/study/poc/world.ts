import type { Point } from '../../grid/geometry.ts';
import { cellCentre, type OccupancyGrid, unknownGrid } from '../../grid/grid.ts';
import { Random } from '../../grid/random.ts';

export interface WorldSettings {
  /** Width and height in metres. */
  size: [number, number];
  obstacles: number;
  seed: number;
}

/** The truth holds only 0 and 100. The prior is the noisy map that the robot starts with. */
export interface World {
  truth: OccupancyGrid;
  prior: OccupancyGrid;
}

const RESOLUTION_M = 0.1;

/** The most noise on a cell of the prior: bottom left, bottom right, top left, top right. */
const QUADRANT_NOISE_PERCENT = [25, 15, 5, 50];

/** Even the shortest of the paper's sensors sees the middle of such an obstacle from its edge. */
const OBSTACLE_RADIUS_M = { min: 0.8, max: 2.4 };

function randomPolygon(random: Random, [widthM, heightM]: WorldSettings['size']): Point[] {
  const centre = { x: random.between(0, widthM), y: random.between(0, heightM) };
  const corners = 3 + random.below(5);
  const turnRad = random.between(0, 2 * Math.PI);
  return Array.from({ length: corners }, (_, corner) => {
    const angleRad = turnRad + (2 * Math.PI * (corner + random.between(0, 0.6))) / corners;
    const radiusM = random.between(OBSTACLE_RADIUS_M.min, OBSTACLE_RADIUS_M.max);
    return { x: centre.x + radiusM * Math.cos(angleRad), y: centre.y + radiusM * Math.sin(angleRad) };
  });
}

function contains(polygon: Point[], { x, y }: Point): boolean {
  let inside = false;
  for (let i = 0, j = polygon.length - 1; i < polygon.length; j = i++) {
    const [a, b] = [polygon[i], polygon[j]];
    if (a.y > y !== b.y > y && x < a.x + ((y - a.y) * (b.x - a.x)) / (b.y - a.y)) inside = !inside;
  }
  return inside;
}

/** The paper's world: random polygons, under a different amount of noise in each quadrant. */
export function createWorld({ size, obstacles, seed }: WorldSettings): World {
  const [width, height] = size.map((sideM) => Math.round(sideM / RESOLUTION_M));
  const truth = unknownGrid({ width, height, resolutionM: RESOLUTION_M, origin: { x: 0, y: 0, yaw: 0 } });
  const prior = unknownGrid(truth);
  const [shapes, noise] = [new Random(seed, 1), new Random(seed, 2)];
  const polygons = Array.from({ length: obstacles }, () => randomPolygon(shapes, size));
  for (let cell = 0; cell < truth.cells.length; cell++) {
    const centre = cellCentre(truth, cell);
    const occupied = polygons.some((polygon) => contains(polygon, centre));
    const quadrant = (centre.x < size[0] / 2 ? 0 : 1) + (centre.y < size[1] / 2 ? 0 : 2);
    const errorPercent = noise.below(QUADRANT_NOISE_PERCENT[quadrant] + 1);
    truth.cells[cell] = occupied ? 100 : 0;
    prior.cells[cell] = occupied ? 100 - errorPercent : errorPercent;
  }
  return { truth, prior };
}
