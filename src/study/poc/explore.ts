import { cellEntropyTable, type EntropySpec } from '../../entropy/entropy.ts';
import { distanceM, type Point, rounded } from '../../grid/geometry.ts';
import { cellAt, cellCentre, type OccupancyGrid } from '../../grid/grid.ts';
import { discHalfWidths } from '../../planner/views/disc-view.ts';
import { FrontierSearch } from './frontier-search.ts';
import { GainField } from './gain-field.ts';
import { NoisyMap } from './noisy-map.ts';
import type { World, WorldSettings } from './world.ts';

export interface PocSettings {
  world: WorldSettings;
  start: Point;
  radiusM: number;
  /** The paper's σ: 0, 1 or 2. */
  noise: number;
  entropy: EntropySpec;
  minPathM: number;
  negligibleNats: number;
}

const FRONTIER_BELOW_PERCENT = 2;
const COMPLETE = 0.99;

/** The planner's rule at the paper's threshold: free, and unlike a neighbour. A wall lies beyond the world's edge. */
function isFrontier({ cells, width, height }: OccupancyGrid, cell: number): boolean {
  const value = cells[cell];
  if (value >= FRONTIER_BELOW_PERCENT) return false;
  const col = cell % width;
  if (col === 0 || col === width - 1 || cell < width || cell >= width * (height - 1)) return true;
  return (
    cells[cell - 1] !== value ||
    cells[cell + 1] !== value ||
    cells[cell - width] !== value ||
    cells[cell + width] !== value
  );
}

/** The paper's ideal robot: it knows where it is, drives in straight lines, and senses a disc, through obstacles. */
export class IdealRobot {
  readonly map: NoisyMap;
  cell: number;
  distanceM = 0;
  private readonly halfWidths: Int32Array;
  private readonly field: GainField;
  private readonly search: FrontierSearch;

  constructor(
    world: World,
    private readonly settings: PocSettings,
  ) {
    this.map = new NoisyMap(world, settings.noise, settings.world.seed);
    const { grid } = this.map;
    const disc = discHalfWidths(settings.radiusM / grid.resolutionM);
    this.halfWidths = Int32Array.from(disc.slice(disc.length >> 1));
    this.field = new GainField(grid, cellEntropyTable(settings.entropy), this.halfWidths);
    this.search = new FrontierSearch(grid, this.field, { ...settings, isFrontier: (cell) => isFrontier(grid, cell) });
    this.cell = cellAt(grid, settings.start);
    this.sense(this.cell);
  }

  /** The frontier cell of greatest utility, or null when the gain is negligible at all of them. */
  choose(): number | null {
    return this.search.bestFrom(this.cell);
  }

  /** Senses once per sensor radius on the way, and again on arrival. */
  driveTo(goalCell: number): void {
    const { grid } = this.map;
    const { radiusM } = this.settings;
    const [from, to] = [cellCentre(grid, this.cell), cellCentre(grid, goalCell)];
    const lengthM = distanceM(from, to);
    for (let alongM = radiusM; alongM < lengthM - grid.resolutionM / 2; alongM += radiusM) {
      const share = alongM / lengthM;
      this.sense(cellAt(grid, { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share }));
    }
    this.sense(goalCell);
    this.cell = goalCell;
    this.distanceM += lengthM;
  }

  private sense(cell: number): void {
    const { width, height } = this.map.grid;
    const [col, row] = [cell % width, Math.floor(cell / width)];
    const radius = this.halfWidths.length - 1;
    for (let y = Math.max(0, row - radius); y <= Math.min(height - 1, row + radius); y++) {
      const half = this.halfWidths[Math.abs(y - row)];
      const [first, last] = [Math.max(0, col - half), Math.min(width - 1, col + half)];
      if (this.map.look(y * width + first, y * width + last)) this.field.refresh(y, first);
    }
  }
}

/** Algorithm 3, until 99% of both entropy and area, or until no frontier has gain. */
export function explore(world: World, settings: PocSettings) {
  const robot = new IdealRobot(world, settings);
  let iterations = 0;
  const cost = () => ({ iterations, distanceM: rounded(robot.distanceM, 2) });
  let byEntropy: ReturnType<typeof cost> | undefined;
  let byArea: typeof byEntropy;
  for (; ; iterations++) {
    if (robot.map.entropyRemoved >= COMPLETE) byEntropy ??= cost();
    if (robot.map.areaKnown >= COMPLETE) byArea ??= cost();
    const goal = byEntropy && byArea ? null : robot.choose();
    if (goal === null) break;
    robot.driveTo(goal);
  }
  return {
    end_reason: byEntropy && byArea ? 'marks-reached' : 'negligible-gain',
    iterations,
    distance_m: cost().distanceM,
    entropy_removed: rounded(robot.map.entropyRemoved, 4),
    area_known: rounded(robot.map.areaKnown, 4),
    entropy_99_iterations: byEntropy?.iterations ?? null,
    entropy_99_distance_m: byEntropy?.distanceM ?? null,
    area_99_iterations: byArea?.iterations ?? null,
    area_99_distance_m: byArea?.distanceM ?? null,
  };
}
