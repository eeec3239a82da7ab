import type { EntropySpec } from '../entropy/entropy.ts';
import { InputError } from '../input/errors.ts';
import { polygonDoubt, polygonFault } from './polygon-slips.ts';
import { RISKY_ALPHA, RISKY_ALPHA_WARNING } from './risky-alpha.ts';
import { headingDoubt } from './value-slips.ts';

/** The fields of an operator's command that can hold a slip. */
interface Commanded {
  name: string;
  kind?: string;
  polygon?: [number, number][];
  entropy?: EntropySpec;
  alpha?: number;
  yaw?: number;
}

/** Throws InputError for a zone that cannot be what was meant. For new commands only: recorded ones stand. */
export function refuseBadPolygon({ polygon, kind }: Commanded): void {
  const fault = polygon && polygonFault(polygon, kind);
  if (fault) throw new InputError(`polygon: ${fault}`);
}

/** What looks like a slip in a command, whatever state the mission is in. */
export function commandWarnings({ polygon, entropy, alpha, yaw }: Commanded): string[] {
  const shape = polygon && polygonDoubt(polygon);
  const heading = yaw !== undefined && headingDoubt(yaw, true);
  const risky = ((entropy?.family === 'behavioral' ? entropy.alpha : alpha) ?? 0) >= RISKY_ALPHA;
  return [
    shape && `The zone is odd: ${shape}.`,
    heading && `The heading ${heading}.`,
    risky && RISKY_ALPHA_WARNING,
  ].filter((warning) => typeof warning === 'string');
}
