import type { GridGeometry } from '../../grid/grid.ts';
import { paperUtility } from '../../planner/strategies/paper.ts';
import type { GainField } from './gain-field.ts';

export interface SearchRules {
  isFrontier(cell: number): boolean;
  minPathM: number;
  /** A frontier with less gain cannot win. */
  negligibleNats: number;
}

/**
 * Finds the frontier cell of greatest utility without scoring the tens of thousands of them. Squares are quartered
 * down to cells, the most promising first, and one is passed over when even all the entropy in its reach, at its
 * least distance, could not win. The answer is that of a full search, with ties going to the lowest cell.
 */
export class FrontierSearch {
  /** By level, then square: the entropy in reach when last summed. Entropy never grows, so it stays a bound. */
  private readonly ceilings: Float64Array[] = [];
  private fromCol = 0;
  private fromRow = 0;
  private bestCell = -1;
  private bestUtility = 0;

  constructor(
    private readonly grid: GridGeometry,
    private readonly field: GainField,
    private readonly rules: SearchRules,
  ) {
    for (let side = 1; side < 2 * Math.max(grid.width, grid.height); side *= 2) {
      const squares = Math.ceil(grid.width / side) * Math.ceil(grid.height / side);
      this.ceilings.push(new Float64Array(squares).fill(Number.POSITIVE_INFINITY));
    }
  }

  /** Null when no frontier has gain worth the name. */
  bestFrom(cell: number): number | null {
    this.fromCol = cell % this.grid.width;
    this.fromRow = Math.floor(cell / this.grid.width);
    this.bestCell = -1;
    this.bestUtility = 0;
    this.searchSquare(this.ceilings.length - 1, 0, 0);
    return this.bestCell < 0 ? null : this.bestCell;
  }

  private searchSquare(level: number, col: number, row: number): void {
    const half = 1 << (level - 1);
    const bounds = [
      this.bound(level - 1, col, row),
      this.bound(level - 1, col + half, row),
      this.bound(level - 1, col, row + half),
      this.bound(level - 1, col + half, row + half),
    ];
    for (;;) {
      let quarter = 0;
      for (let other = 1; other < 4; other++) if (bounds[other] > bounds[quarter]) quarter = other;
      const bound = bounds[quarter];
      if (bound < this.bestUtility) return;
      bounds[quarter] = -1;
      const quarterCol = col + (quarter & 1) * half;
      const quarterRow = row + (quarter >> 1) * half;
      if (level > 1) this.searchSquare(level - 1, quarterCol, quarterRow);
      else this.offer(quarterRow * this.grid.width + quarterCol, bound);
    }
  }

  private offer(cell: number, utility: number): void {
    if (utility === this.bestUtility && cell > this.bestCell) return;
    this.bestCell = cell;
    this.bestUtility = utility;
  }

  /** No frontier in the square has more utility than this; for one cell it is exact. -1 if none there can win. */
  private bound(level: number, col: number, row: number): number {
    const { width, height, resolutionM } = this.grid;
    const { isFrontier, minPathM, negligibleNats } = this.rules;
    if (col >= width || row >= height) return -1;
    const side = 1 << level;
    const dx = Math.max(0, col - this.fromCol, this.fromCol - (col + side - 1));
    const dy = Math.max(0, row - this.fromRow, this.fromRow - (row + side - 1));
    const leastM = Math.sqrt(dx * dx + dy * dy) * resolutionM;
    const ceilings = this.ceilings[level];
    const square = (row >> level) * ((width + side - 1) >> level) + (col >> level);
    if (ceilings[square] < negligibleNats) return -1;
    if (paperUtility(ceilings[square], leastM, minPathM) < this.bestUtility) return -1;
    if (level === 0 && !isFrontier(square)) return -1;
    ceilings[square] = this.field.inReach(col, row, side);
    return ceilings[square] < negligibleNats ? -1 : paperUtility(ceilings[square], leastM, minPathM);
  }
}
