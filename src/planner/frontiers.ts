import { hash32 } from '../grid/random.ts';
import { latticeOffset } from './canvas.ts';
import { BLOCKED, inZone, type Terrain, UNREACHED } from './terrain.ts';
import type { PlannerSettings } from './types.ts';

const RANK_SPAN = 0x100_0000_0000;

export interface PickRule {
  /** Narrows the paper's frontier cells. */
  accepts?(cell: number): boolean;
  /** The member with the lowest rank represents its cluster. `draw` is the cell's seeded 32-bit random number. */
  rank?(cell: number, draw: number): number;
}

/**
 * The rest of Algorithm 1: frontier cells in square buckets, and one cell from each, in index order. A member that
 * the robot can reach is preferred, so that a bucket astride a wall does not hide the near side.
 */
export function clusterFrontiers(terrain: Terrain, settings: PlannerSettings, rule: PickRule = {}): number[] {
  const { canvas, costs, gradientCells } = terrain;
  const side = Math.max(1, Math.round(settings.clusterM / canvas.resolutionM));
  const offset = latticeOffset(canvas);
  const [firstCol, firstRow] = [Math.floor(offset.cols / side), Math.floor(offset.rows / side)];
  const bucketsAcross = Math.ceil(canvas.width / side) + 1;
  const picks = new Map<number, { cell: number; rank: number }>();
  let [lastBucket, pick] = [-1, { cell: 0, rank: 0 }];
  for (const cell of gradientCells) {
    const cost = costs[cell];
    if (cost === BLOCKED || (rule.accepts && !rule.accepts(cell))) continue;
    const row = Math.floor(cell / canvas.width);
    const [worldCol, worldRow] = [cell - row * canvas.width + offset.cols, row + offset.rows];
    const bucket = (Math.floor(worldRow / side) - firstRow) * bucketsAcross + Math.floor(worldCol / side) - firstCol;
    if (bucket !== lastBucket) {
      pick = picks.get(bucket) ?? { cell, rank: Number.POSITIVE_INFINITY };
      picks.set(bucket, pick);
      lastBucket = bucket;
    }
    // The draw belongs to the place, so a cluster keeps its representative from one decision to the next.
    const draw = hash32(settings.seed, worldCol, worldRow);
    const standing = inZone(terrain, cell) ? 2 : Number(cost === UNREACHED);
    const rank = standing * RANK_SPAN + (rule.rank ? rule.rank(cell, draw) : draw);
    if (rank < pick.rank) {
      pick.cell = cell;
      pick.rank = rank;
    }
  }
  return Array.from(picks.values(), ({ cell }) => cell).sort((a, b) => a - b);
}
