import type { Pose } from '../../grid/geometry.ts';
import { type OccupancyGrid, toGrid } from '../../grid/grid.ts';
import type { Random } from '../../grid/random.ts';
import type { MissionSettings } from '../../settings/settings.ts';

/** The first `count` of `cells` are those that a beam crossed, in order. With `returned`, the last is its obstacle. */
export type BeamReader = (cells: Int32Array, count: number, returned: boolean) => void;

/** A planar lidar with Gaussian range noise. */
export class Lidar {
  private readonly crossed: Int32Array;

  constructor(
    private readonly world: OccupancyGrid,
    private readonly sensor: MissionSettings['sensor'],
    private readonly noiseM: number,
    private readonly random: Random,
  ) {
    this.crossed = new Int32Array(world.width + world.height + 1);
  }

  scan(pose: Pose, read: BeamReader): void {
    const { x, y } = toGrid(this.world, pose);
    const fovRad = (this.sensor.fov * Math.PI) / 180;
    const spacingRad = fovRad / this.sensor.beams;
    // A spinning lidar's beams never fall on quite the same bearings twice.
    const firstRad = pose.yaw - this.world.origin.yaw - fovRad / 2 + spacingRad * this.random.next();
    for (let beam = 0; beam < this.sensor.beams; beam++) this.cast(x, y, firstRad + beam * spacingRad, read);
  }

  private cast(x: number, y: number, angleRad: number, read: BeamReader): void {
    const { cells, width, height, resolutionM } = this.world;
    const { crossed } = this;
    const [cos, sin] = [Math.cos(angleRad), Math.sin(angleRad)];
    const [perCol, perRow] = [1 / Math.abs(cos), 1 / Math.abs(sin)];
    const [colStep, rowStep] = [cos < 0 ? -1 : 1, sin < 0 ? -width : width];
    // The distances along the beam, in cells, at which it next crosses a column's and a row's edge.
    let nextCol = (cos < 0 ? x - Math.floor(x) : 1 - x + Math.floor(x)) * perCol;
    let nextRow = (sin < 0 ? y - Math.floor(y) : 1 - y + Math.floor(y)) * perRow;
    const range = this.sensor.range / resolutionM;
    let cell = Math.floor(y) * width + Math.floor(x);
    let count = 0;
    crossed[count++] = cell;
    while (cells[cell] === 0) {
      if (nextCol > range && nextRow > range) {
        read(crossed, count, false);
        return;
      }
      if (nextCol < nextRow) {
        cell += colStep;
        nextCol += perCol;
      } else {
        cell += rowStep;
        nextRow += perRow;
      }
      crossed[count++] = cell;
    }
    let errorCells = Math.round((this.random.gaussian() * this.noiseM) / resolutionM);
    for (; errorCells > 0; errorCells--) {
      const [col, row] = [cell % width, Math.floor(cell / width)];
      if (col === 0 || row === 0 || col === width - 1 || row === height - 1) break;
      cell += nextCol < nextRow ? colStep : rowStep;
      if (nextCol < nextRow) nextCol += perCol;
      else nextRow += perRow;
      crossed[count++] = cell;
    }
    read(crossed, Math.max(Math.min(count, 2), count + Math.min(0, errorCells)), true);
  }
}
