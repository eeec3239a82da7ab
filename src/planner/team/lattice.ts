import { intoFrame } from '../../grid/frame.ts';
import type { Pose } from '../../grid/geometry.ts';
import { type GridGeometry, toGrid } from '../../grid/grid.ts';

/**
 * Samples coarse cells on a robot's own map, whose pose in the team's frame is `frame`. For a coarse cell it gives the
 * map's cell under each of `across` × `across` points, row by row, or -1 off the map. The list lasts until the next call.
 */
export function latticeOn(grid: GridGeometry, frame: Pose, across: number): (col: number, row: number) => Int32Array {
  const { width, height, resolutionM } = grid;
  const turnRad = -frame.yaw - grid.origin.yaw;
  const [cos, sin] = [Math.cos(turnRad), Math.sin(turnRad)].map((part) => part / (across * resolutionM));
  const zero = toGrid(grid, intoFrame(frame, { x: 0.5 / across, y: 0.5 / across }));
  const cells = new Int32Array(across * across);
  return (col, row) => {
    for (let up = row * across, sample = 0; sample < cells.length; up++) {
      for (let along = col * across; along < (col + 1) * across; along++) {
        const x = Math.floor(zero.x + along * cos - up * sin);
        const y = Math.floor(zero.y + along * sin + up * cos);
        cells[sample++] = x < 0 || y < 0 || x >= width || y >= height ? -1 : y * width + x;
      }
    }
    return cells;
  };
}
