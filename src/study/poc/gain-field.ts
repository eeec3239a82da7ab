import type { OccupancyGrid } from '../../grid/grid.ts';

/** Entropies are kept as multiples of 2^-40 nats. Sums of them are exact, so a bound is never off by a rounding. */
const STEPS_PER_NAT = 0x100_0000_0000;

/** The entropy under a disc view, from running sums along each row: two look-ups a row. */
export class GainField {
  private readonly cellNats: Float64Array;
  private readonly sums: Float64Array;

  constructor(
    private readonly grid: OccupancyGrid,
    entropyTable: Float64Array,
    /** The disc's half-width in cells, by distance in rows from its centre. */
    private readonly halfWidths: ArrayLike<number>,
  ) {
    this.cellNats = entropyTable.map((nats) => Math.round(nats * STEPS_PER_NAT) / STEPS_PER_NAT);
    this.sums = new Float64Array((grid.width + 1) * grid.height);
    for (let row = 0; row < grid.height; row++) this.refresh(row, 0);
  }

  /** Call after cells of `row` have changed, none of them left of `firstCol`. */
  refresh(row: number, firstCol: number): void {
    const { sums, cellNats } = this;
    const { cells, width } = this.grid;
    let sum = sums[row * (width + 1) + firstCol];
    for (let cell = row * width + firstCol, end = (row + 1) * width; cell < end; cell++) {
      sum += cellNats[cells[cell]];
      sums[cell + row + 1] = sum;
    }
  }

  /** The entropy that a disc could cover from anywhere in a square of cells. For a side of 1, that cell's gain. */
  inReach(col: number, row: number, side: number): number {
    const { sums, halfWidths } = this;
    const { width, height } = this.grid;
    const radius = halfWidths.length - 1;
    const lastRow = row + side - 1;
    let nats = 0;
    for (let y = Math.max(0, row - radius), top = Math.min(height - 1, lastRow + radius); y <= top; y++) {
      const half = halfWidths[y < row ? row - y : y > lastRow ? y - lastRow : 0];
      const start = y * (width + 1);
      nats += sums[start + Math.min(width, col + side + half)] - sums[start + Math.max(0, col - half)];
    }
    return nats;
  }
}
