import { z } from 'zod';
import { type OccupancyGrid, UNKNOWN } from '../../grid/grid.ts';
import { header, messageType, quaternion, vector } from '../link/messages.ts';
import { cellsFromList } from '../link/text-frame.ts';
import { yawRad } from '../link/transform.ts';

const LETHAL_COST = 100;
const FLOAT32_DIGITS = 7;
const MIN_RESOLUTION_M = 0.001;
const MAX_RESOLUTION_M = 100;

const count = z.int().min(0);
const cells = z
  .custom<Int8Array | unknown[]>((data) => data instanceof Int8Array || Array.isArray(data), 'is no array of cells')
  .transform((data) => (data instanceof Int8Array ? data : cellsFromList(data)));

const gridSchema = z
  .object({
    header,
    info: z.object({
      resolution: z.number().max(MAX_RESOLUTION_M),
      width: count,
      height: count,
      origin: z.object({ position: vector, orientation: quaternion }),
    }),
    data: cells,
  })
  .refine(({ info, data }) => data.length === info.width * info.height, 'data does not hold width × height cells')
  .refine(({ info, data }) => data.length === 0 || info.resolution >= MIN_RESOLUTION_M, 'resolution is under 1 mm')
  .transform(({ header, info: { width, height, resolution, origin }, data }) => {
    const grid: OccupancyGrid = {
      width,
      height,
      // 0.05 arrives as the float32 0.05000000074505806.
      resolutionM: Number(resolution.toPrecision(FLOAT32_DIGITS)),
      origin: { x: origin.position.x, y: origin.position.y, yaw: yawRad(origin.orientation) },
      cells: data,
    };
    return { header, grid };
  });

const patchSchema = z
  .object({ x: count, y: count, width: count, height: count, data: cells })
  .refine(({ width, height, data }) => data.length === width * height, 'data does not hold width × height cells');

export type GridMessage = z.output<typeof gridSchema>;
export type PatchMessage = z.output<typeof patchSchema>;

export const OCCUPANCY_GRID = messageType('nav_msgs/OccupancyGrid', gridSchema);
export const OCCUPANCY_GRID_UPDATE = messageType('map_msgs/OccupancyGridUpdate', patchSchema);

/**
 * Rewrites cells as -1 or a percentage. In a costmap only lethal cells are obstacles: the lesser costs are floor
 * near one, and the planner keeps its own distance.
 */
export function toProbabilities(values: Int8Array, mapType: 'occupancy' | 'costmap'): void {
  const costs = mapType === 'costmap';
  const words = new DataView(values.buffer, values.byteOffset, values.length);
  for (let i = 0; i < values.length; i += 4) {
    // Most of a map is runs of free or unknown cells, which are passed over four at a time.
    const word = i + 4 <= values.length ? words.getInt32(i) : 1;
    if (word === 0 || word === UNKNOWN) continue;
    for (let cell = i; cell < Math.min(i + 4, values.length); cell++) {
      const value = values[cell];
      if (value < UNKNOWN || value > 100) values[cell] = UNKNOWN;
      else if (costs && value > 0 && value < LETHAL_COST) values[cell] = 0;
    }
  }
}
