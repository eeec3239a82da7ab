import type { Point } from '../grid/geometry.ts';
import { cellAt, cellCentre, type OccupancyGrid } from '../grid/grid.ts';
import { Random } from '../grid/random.ts';
import type { MissionSettings } from '../settings/settings.ts';

export interface Artifact extends Point {
  kind: string;
}

/** Those of the SubT Urban Circuit that a camera can see. */
export const USUAL_KINDS = ['survivor', 'backpack', 'phone', 'vent'];
const USUAL_COUNT = 20;
const ARTIFACT_STREAM = -1;
/** An artifact stands out this far, so one whose place is just inside a wall can be seen. */
export const ARTIFACT_RADIUS_M = 0.3;

/** The listed artifacts, and then the seeded ones, which lie on the `floor` that the robot can reach. */
export function artifactsOf(world: OccupancyGrid, floor: Uint8Array, { sim, seed }: MissionSettings): Artifact[] {
  const artifacts = (sim?.artifacts ?? []).map(({ kind, at: [x, y] }) => ({ kind, x, y }));
  const count = sim?.seededArtifacts ?? (sim?.world && !sim.artifacts ? USUAL_COUNT : 0);
  const random = new Random(sim?.worldSeed ?? seed, ARTIFACT_STREAM);
  // Drawn from the whole world, so that other starts and bodies meet much the same artifacts.
  for (let placed = 0; placed < count && floor.includes(1); placed++) {
    let cell = random.below(floor.length);
    while (floor[cell] === 0) cell = random.below(floor.length);
    artifacts.push({ kind: USUAL_KINDS[placed % USUAL_KINDS.length], ...cellCentre(world, cell) });
  }
  return artifacts;
}

/** Warnings about listed artifacts that can never be found. */
export function misplacedArtifacts(world: OccupancyGrid, { sim, search, team }: MissionSettings): string[] {
  if (!search && !team?.some((robot) => robot.search))
    return sim?.artifacts?.length || sim?.seededArtifacts
      ? ['the simulator has artifacts, but the robot has no camera to find them: add "search: { range: 3 }"']
      : [];
  const offsets = [0, -ARTIFACT_RADIUS_M, ARTIFACT_RADIUS_M];
  return (sim?.artifacts ?? []).flatMap(({ at: [x, y] }, i) => {
    const shows = offsets.some((dx) =>
      offsets.some((dy) => world.cells[cellAt(world, { x: x + dx, y: y + dy })] === 0),
    );
    return shows ? [] : [`sim.artifacts[${i}] at [${x}, ${y}] is inside a wall or off the map, and cannot be found`];
  });
}
