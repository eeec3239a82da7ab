import type { OccupancyGrid } from '../../grid/grid.ts';

/** A ray through the world, cell by cell. Lengths are in cells, and places in the grid's frame. */
export class Ray {
  /** The first `count` of these are the cells that it has crossed, in order. */
  readonly cells: Int32Array;
  count = 0;
  private colStep = 0;
  private rowStep = 0;
  private perCol = 0;
  private perRow = 0;
  // The distances along the ray at which it next crosses a column's and a row's edge.
  private nextCol = 0;
  private nextRow = 0;

  constructor(private readonly world: OccupancyGrid) {
    this.cells = new Int32Array(world.width + world.height + 1);
  }

  /** The mean length of the ray in each cell. */
  get stride(): number {
    return 1 / (1 / this.perCol + 1 / this.perRow);
  }

  /** True if it meets a solid cell within `range`, which is then its last. */
  cast(x: number, y: number, angleRad: number, range: number): boolean {
    const { cells: ground, width } = this.world;
    const { cells } = this;
    const cos = Math.cos(angleRad);
    const sin = Math.sin(angleRad);
    const perCol = 1 / Math.abs(cos);
    const perRow = 1 / Math.abs(sin);
    const colStep = cos < 0 ? -1 : 1;
    const rowStep = sin < 0 ? -width : width;
    let nextCol = (cos < 0 ? x - Math.floor(x) : 1 - x + Math.floor(x)) * perCol;
    let nextRow = (sin < 0 ? y - Math.floor(y) : 1 - y + Math.floor(y)) * perRow;
    let cell = Math.floor(y) * width + Math.floor(x);
    let count = 0;
    cells[count++] = cell;
    while (ground[cell] === 0 && (nextCol <= range || nextRow <= range)) {
      if (nextCol < nextRow) {
        cell += colStep;
        nextCol += perCol;
      } else {
        cell += rowStep;
        nextRow += perRow;
      }
      cells[count++] = cell;
    }
    this.count = count;
    this.colStep = colStep;
    this.rowStep = rowStep;
    this.perCol = perCol;
    this.perRow = perRow;
    this.nextCol = nextCol;
    this.nextRow = nextRow;
    return ground[cell] !== 0;
  }

  /** Moves its end by a number of cells: back, or on through whatever is there, as far as the world's edge. */
  lengthen(by: number): void {
    const { width, height } = this.world;
    if (by < 0) this.count = Math.max(Math.min(this.count, 2), this.count + by);
    for (let left = by; left > 0; left--) {
      const cell = this.cells[this.count - 1];
      const [col, row] = [cell % width, Math.floor(cell / width)];
      if (col === 0 || row === 0 || col === width - 1 || row === height - 1) return;
      this.cells[this.count++] = cell + (this.nextCol < this.nextRow ? this.colStep : this.rowStep);
      if (this.nextCol < this.nextRow) this.nextCol += this.perCol;
      else this.nextRow += this.perRow;
    }
  }
}
