import { z } from 'zod';
import type { EntropySpec } from '../entropy/entropy.ts';
import { choice, numeric } from '../input/fields.ts';
import { metres } from '../input/units.ts';

export const DEFAULT_ALPHA = 2;
export const DEFAULT_GAMMA = 2;
export const MAX_DURATION_S = 7 * 24 * 3600;
export const MAX_ZONES = 200;
const MAX_POLYGON_POINTS = 1000;
const MAX_COORDINATE_M = 1e7;

export const coordinate = metres(z.number().min(-MAX_COORDINATE_M).max(MAX_COORDINATE_M));
export const zoneId = z.string().min(1).max(80);
export const polygonSchema = z
  .array(z.tuple([coordinate, coordinate]))
  .min(3)
  .max(MAX_POLYGON_POINTS);
export const alphaSchema = numeric(z.number().positive().max(1000));

/** The other family's parameter is allowed and dropped, so that `--set entropy.family=shannon` works on any file. */
export const entropySchema = z
  .strictObject({
    family: choice(['behavioral', 'shannon', 'renyi']).optional().meta({ default: 'behavioral' }),
    alpha: alphaSchema.default(DEFAULT_ALPHA).describe('Low is thorough, high pushes on. For behavioral.'),
    gamma: numeric(z.number().positive().max(1e6))
      .optional()
      .meta({ default: DEFAULT_GAMMA, description: 'The order, for renyi.' }),
  })
  .refine(({ family, gamma }) => family !== undefined || gamma === undefined, {
    path: ['gamma'],
    message: 'has no effect without "family: renyi"',
  })
  .transform(({ family, alpha, gamma }): EntropySpec => {
    if (family === 'shannon') return { family };
    return family === 'renyi' ? { family, gamma: gamma ?? DEFAULT_GAMMA } : { family: 'behavioral', alpha };
  });
