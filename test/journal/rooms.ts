import { join } from 'node:path';
import { writeMapFiles } from '../../src/grid/map-file.ts';

const ROOM_CELLS = 50;

/** Writes a floor of 4 × 3 rooms, 5 m a side with a door in every wall, and returns the `sim` section for it. */
export function roomsIn(dir) {
  const [width, height] = [4 * ROOM_CELLS, 3 * ROOM_CELLS];
  const isWall = (across, along) => across % ROOM_CELLS < 2 && Math.abs((along % ROOM_CELLS) - 18) > 8;
  const cells = new Int8Array(width * height).map((_, cell) => {
    const [col, row] = [cell % width, Math.floor(cell / width)];
    return isWall(col, row) || isWall(row, col) ? 100 : 0;
  });
  const map = join(dir, 'rooms.yaml');
  writeMapFiles({ width, height, resolutionM: 0.1, origin: { x: 0, y: 0, yaw: 0 }, cells }, map);
  return { map, start: [7.5, 7.5] };
}
