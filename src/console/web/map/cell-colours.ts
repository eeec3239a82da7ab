import { cellEntropyTable, type EntropySpec } from '../../../entropy/entropy.ts';
import { alongRamp, type Rgb } from '../palette.ts';

export const FREE: Rgb = [56, 68, 83];
export const WALL: Rgb = [232, 237, 243];
/** From free ground, which is certain, up the bright half of magma. */
export const ENTROPY_RAMP: Rgb[] = [FREE, [129, 55, 134], [205, 64, 113], [251, 135, 97], [254, 220, 150]];

export const UNSEARCHED: Rgb = [140, 90, 220];

const OCCUPIED_ABOVE_PERCENT = 65;

/**
 * RGBA for each cell value read as a byte; unknown stays clear. Given an entropy, cells show how uncertain they look
 * under it, and only walls keep their own colour.
 */
export function cellColours(entropy: EntropySpec | null): Uint32Array {
  const rgba = new Uint8Array(256 * 4);
  const nats = entropy && cellEntropyTable(entropy);
  for (let percent = 0; percent <= 100; percent++) {
    const colour =
      nats && percent <= OCCUPIED_ABOVE_PERCENT
        ? alongRamp(ENTROPY_RAMP, nats[percent] / Math.LN2)
        : alongRamp([FREE, WALL], (percent / 100) ** 2);
    rgba.set([...colour, 255], percent * 4);
  }
  return new Uint32Array(rgba.buffer);
}

/** A veil over floor that the camera has not searched, thinner where it has had a glimpse. */
export function unsearchedColours(): Uint32Array {
  const rgba = new Uint8Array(256 * 4);
  for (let percent = 1; percent <= 100; percent++) rgba.set([...UNSEARCHED, 11 * Math.sqrt(percent)], percent * 4);
  return new Uint32Array(rgba.buffer);
}
