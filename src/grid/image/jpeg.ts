import { createRequire } from 'node:module';
import { messageOf } from '../../input/errors.ts';
import { MAX_GRID_CELLS } from '../grid.ts';
import { checkImageSize, type GreyImage, greyFromRgba } from './image.ts';

/** Enough for a colour image at the limit on cells. */
const MAX_DECODER_MEMORY_MB = 2048;

export function decodeJpeg(bytes: Buffer): GreyImage {
  const { decode }: typeof import('jpeg-js') = createRequire(import.meta.url)('jpeg-js');
  const maxResolutionInMP = MAX_GRID_CELLS / 1e6;
  try {
    // The decoder checks both limits on the frame header, before it allocates.
    const { width, height, data } = decode(bytes, {
      useTArray: true,
      maxResolutionInMP,
      maxMemoryUsageInMB: MAX_DECODER_MEMORY_MB,
    });
    checkImageSize(width, height);
    return greyFromRgba(width, height, data, 255);
  } catch (error) {
    if (messageOf(error).includes('limit exceeded')) {
      throw new Error(`it is larger than the limit of ${maxResolutionInMP} million cells`);
    }
    throw new Error(`the file is damaged or of an unusual kind (${messageOf(error)})`);
  }
}
