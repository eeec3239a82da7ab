import { MAX_GRID_CELLS } from '../grid.ts';

/** A picture reduced to what a map needs. Rows run from the top. */
export interface GreyImage {
  width: number;
  height: number;
  /** Brightness from 0 to `white`. For colour it is the sum of the channels, which keeps their mean exact. */
  levels: Uint8Array | Uint16Array | Int32Array;
  white: number;
}

/** The level of a pixel that is not fully opaque. */
export const TRANSPARENT = -1;

/** Every decoder calls this on its header, before it allocates. */
export function checkImageSize(width: number, height: number): void {
  if (!(width >= 1 && height >= 1)) throw new Error(`the image is ${width} × ${height} pixels, so it holds no map`);
  if (width * height > MAX_GRID_CELLS) {
    throw new Error(`${width} × ${height} pixels is more than the limit of ${MAX_GRID_CELLS / 1e6} million cells`);
  }
}

export function greyFromRgba(width: number, height: number, rgba: ArrayLike<number>, channelMax: number): GreyImage {
  const levels = new Int32Array(width * height);
  for (let pixel = 0, i = 0; pixel < levels.length; pixel++, i += 4) {
    levels[pixel] = rgba[i + 3] < channelMax ? TRANSPARENT : rgba[i] + rgba[i + 1] + rgba[i + 2];
  }
  return { width, height, levels, white: 3 * channelMax };
}
