import { z } from 'zod';
import { choice, flag, numeric } from '../input/fields.ts';
import { nearestWord } from '../input/nearest-key.ts';

/** What map_server's savers write, and what stands in where a file gives no thresholds. */
export const USUAL_THRESHOLDS = { occupied_thresh: 0.65, free_thresh: 0.196 };

const DEFAULTED_KEYS = Object.keys(USUAL_THRESHOLDS);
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
  })
  .check(({ value, issues }) => {
    // A misspelt threshold would otherwise pass as another tool's key, and leave the default in force.
    for (const key of Object.keys(value).filter((name) => !DEFAULTED_KEYS.includes(name))) {
      const meant = nearestWord(key, DEFAULTED_KEYS);
      if (meant) issues.push({ code: 'custom', input: value, path: [key], message: `did you mean "${meant}"?` });
    }
  });

export type MapMetadata = z.output<typeof mapMetadataSchema>;

/** The cell value of a grey from 0 to 255, which may be fractional. */
export function cellValueOf(grey: number, map: MapMetadata): number {
  if (map.mode === 'raw') return Math.round(grey) <= 100 ? Math.round(grey) : -1;
  const probability = (map.negate ? grey : 255 - grey) / 255;
  if (probability > map.occupied_thresh) return 100;
  if (probability < map.free_thresh) return 0;
  const span = map.occupied_thresh - map.free_thresh;
  if (map.mode === 'trinary' || span === 0) return -1;
  const percent = (100 * (probability - map.free_thresh)) / span;
  // Rounded as in Nav2, but as in ROS 1 a grey strictly between the thresholds never becomes a certainty.
  return percent > 0 && percent < 100 ? Math.min(99, Math.max(1, Math.round(percent))) : Math.round(percent);
}
