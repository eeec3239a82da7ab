import { z } from 'zod';
import { maskShape } from '../../planner/zones.ts';
import type { Body } from './drive.ts';
import type { Stack } from './stack.ts';

const maskSchema = z.object({
  info: z.object({
    resolution: z.number().positive(),
    width: z.int().positive(),
    height: z.int().positive(),
    origin: z.object({ position: z.object({ x: z.number(), y: z.number() }) }),
  }),
  data: z.array(z.number()),
});

/** Nav2's KeepoutFilter: told of a mask's topic, it keeps the navigator off that mask's occupied cells. */
export function obeyKeepOutMask(stack: Stack, body: Body): void {
  const topics = new Set<string>();
  const infoSchema = z.object({ filter_mask_topic: z.string() });
  stack.listen(
    stack.name('explore/keepout_info'),
    'nav2_msgs/CostmapFilterInfo',
    infoSchema,
    ({ filter_mask_topic: topic }) => {
      if (topics.has(topic)) return;
      topics.add(topic);
      stack.listen(topic, 'nav_msgs/OccupancyGrid', maskSchema, ({ info, data }) => {
        const { resolution: resolutionM, width, height } = info;
        if (data.length !== width * height) return;
        const { x, y } = info.origin.position;
        const origin = { x: x - stack.shift.x, y: y - stack.shift.y, yaw: 0 };
        const mask = maskShape({ resolutionM, width, height, origin, cells: Int8Array.from(data) });
        body.setZones(data.includes(100) ? [{ id: 'mask', kind: 'mask', mask }] : []);
      });
    },
  );
}
