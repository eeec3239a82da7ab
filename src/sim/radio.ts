import type { Point } from '../grid/geometry.ts';
import { cellAt } from '../grid/grid.ts';
import type { World } from './world.ts';

/** The lengths of a straight and a diagonal step between cells. */
const [STRAIGHT, DIAGONAL] = [5, 7];

/** Tells whether a point is within `rangeM` of the start along the floor, since rock stops a radio and tunnels carry it. */
export function radioReach({ grid, start }: World, rangeM: number): (point: Point) => boolean {
  const { cells, width } = grid;
  const reached = new Uint8Array(cells.length);
  const farthest = (STRAIGHT * rangeM) / grid.resolutionM;
  // The cells at each of the next few distances. The world's border is solid, so no step leaves it.
  const rings: number[][] = Array.from({ length: DIAGONAL + 1 }, () => []);
  let waiting = 0;
  const offer = (cell: number, distance: number) => {
    if (cells[cell] !== 0 || reached[cell]) return;
    rings[distance % rings.length].push(cell);
    waiting++;
  };
  offer(cellAt(grid, start), 0);
  for (let distance = 0; waiting > 0 && distance <= farthest; distance++) {
    for (const cell of rings[distance % rings.length].splice(0)) {
      waiting--;
      if (reached[cell]) continue;
      reached[cell] = 1;
      for (const side of [-1, 1]) {
        offer(cell + side, distance + STRAIGHT);
        offer(cell + side * width, distance + STRAIGHT);
        if (cells[cell + side] !== 0) continue;
        offer(cell + side - width, distance + DIAGONAL);
        offer(cell + side + width, distance + DIAGONAL);
      }
    }
  }
  return (point) => reached[cellAt(grid, point)] === 1;
}
