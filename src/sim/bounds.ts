import type { CellRect } from '../grid/grid.ts';

/** The smallest block that holds every cell added to it. */
export class Bounds {
  left = Number.POSITIVE_INFINITY;
  right = 0;
  bottom = Number.POSITIVE_INFINITY;
  top = 0;

  add(col: number, row: number): void {
    if (col < this.left) this.left = col;
    if (col >= this.right) this.right = col + 1;
    if (row < this.bottom) this.bottom = row;
    if (row >= this.top) this.top = row + 1;
  }

  get rect(): CellRect {
    if (this.right === 0) return { col: 0, row: 0, width: 0, height: 0 };
    return { col: this.left, row: this.bottom, width: this.right - this.left, height: this.top - this.bottom };
  }
}
