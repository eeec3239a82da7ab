import { z } from 'zod';
import { choice, flag, numeric } from '../input/fields.ts';

/** What map_server's savers write, and what stands in where a file gives no thresholds. */
export const USUAL_THRESHOLDS = { occupied_thresh: 0.65, free_thresh: 0.196 };

const share = numeric(z.number().min(0).max(1));
const coordinate = numeric(z.number().min(-1e8).max(1e8));
/** ROS 1's map_saver writes "nan" for the yaw of a map whose orientation was never set. */
const yaw = z.preprocess(
  (value) => (Number.isNaN(value) || (typeof value === 'string' && /^-?nan$/i.test(value)) ? 0 : value),
  numeric(),
);

/** A map_server YAML file. Other tools add keys of their own, so unknown ones are kept. */
export const mapMetadataSchema = z
  .looseObject({
    image: z.string().min(1),
    resolution: numeric(z.number().min(1e-4).max(1e4)),
    origin: z.tuple([coordinate, coordinate, yaw]),
    mode: choice(['trinary', 'scale', 'raw']).default('trinary'),
    negate: flag().default(false),
    occupied_thresh: share.default(USUAL_THRESHOLDS.occupied_thresh),
    free_thresh: share.default(USUAL_THRESHOLDS.free_thresh),
  })
  .refine((map) => map.mode === 'raw' || map.free_thresh <= map.occupied_thresh, {
    path: ['free_thresh'],
    message: 'must not be above occupied_thresh',
  });

export type MapMetadata = z.output<typeof mapMetadataSchema>;

/** The cell value of a grey from 0 to 255, which may be fractional. */
export function cellValueOf(grey: number, map: MapMetadata): number {
  if (map.mode === 'raw') return Math.round(grey) <= 100 ? Math.round(grey) : -1;
  const probability = (map.negate ? grey : 255 - grey) / 255;
  if (probability > map.occupied_thresh) return 100;
  if (probability < map.free_thresh) return 0;
  const span = map.occupied_thresh - map.free_thresh;
  return map.mode === 'scale' && span > 0 ? Math.round((100 * (probability - map.free_thresh)) / span) : -1;
}
