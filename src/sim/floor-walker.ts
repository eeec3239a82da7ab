import type { Point } from '../grid/geometry.ts';
import { cellAt, type OccupancyGrid } from '../grid/grid.ts';

/** The lengths of a straight and a diagonal step between cells. */
const [STRAIGHT, DIAGONAL] = [5, 7];

/** Walks a world's floor outwards from a point. It keeps its memory between walks, so a short one is cheap. */
export class FloorWalker {
  private readonly reached: Uint8Array;

  constructor(private readonly world: OccupancyGrid) {
    this.reached = new Uint8Array(world.cells.length);
  }

  /** Visits each free cell within `rangeM` along the floor, the nearest first, until `visit` returns true. */
  walk(from: Point, rangeM: number, visit: (cell: number, distanceM: number) => boolean | undefined): void {
    const { cells, width, resolutionM } = this.world;
    const { reached } = this;
    const farthest = (STRAIGHT * rangeM) / resolutionM;
    // The cells at each of the next few distances. The world's border is solid, so no step leaves it.
    const rings: number[][] = Array.from({ length: DIAGONAL + 1 }, () => []);
    const visited: number[] = [];
    let waiting = 0;
    const offer = (cell: number, distance: number) => {
      if (cells[cell] !== 0 || reached[cell]) return;
      rings[distance % rings.length].push(cell);
      waiting++;
    };
    offer(cellAt(this.world, from), 0);
    outwards: for (let distance = 0; waiting > 0 && distance <= farthest; distance++) {
      for (const cell of rings[distance % rings.length].splice(0)) {
        waiting--;
        if (reached[cell]) continue;
        reached[cell] = 1;
        visited.push(cell);
        if (visit(cell, (distance * resolutionM) / STRAIGHT)) break outwards;
        for (let side = -1; side <= 1; side += 2) {
          offer(cell + side, distance + STRAIGHT);
          offer(cell + side * width, distance + STRAIGHT);
          if (cells[cell + side] !== 0) continue;
          offer(cell + side - width, distance + DIAGONAL);
          offer(cell + side + width, distance + DIAGONAL);
        }
      }
    }
    for (const cell of visited) reached[cell] = 0;
  }
}
