import { InputError, messageOf } from '../../input/errors.ts';
import { MIB, readInputFile } from '../../input/files.ts';
import { decodeBmp } from './bmp.ts';
import type { GreyImage } from './image.ts';
import { decodeJpeg } from './jpeg.ts';
import { decodePgm } from './pgm.ts';
import { decodePng } from './png.ts';

export const MAX_IMAGE_BYTES = 512 * MIB;

/** Formats are told by their first bytes: map images are often misnamed. */
const FORMATS = [
  { name: 'PGM', signatures: ['P2', 'P5'], decode: decodePgm },
  { name: 'PNG', signatures: ['\x89PNG'], decode: decodePng },
  { name: 'BMP', signatures: ['BM'], decode: decodeBmp },
  { name: 'JPEG', signatures: ['\xff\xd8'], decode: decodeJpeg },
];

export function readImageFile(path: string): GreyImage {
  const bytes = readInputFile(path, MAX_IMAGE_BYTES);
  const start = bytes.toString('latin1', 0, 32);
  if (start.startsWith('version https://git-lfs')) {
    throw new InputError(`${path}: this is a Git LFS pointer, not the image; run "git lfs pull"`);
  }
  const format = FORMATS.find(({ signatures }) => signatures.some((signature) => start.startsWith(signature)));
  if (!format) throw new InputError(`${path}: not a PGM (P2 or P5), PNG, BMP or JPEG image`);
  try {
    return format.decode(bytes);
  } catch (error) {
    throw new InputError(`${path}: cannot read this ${format.name} image: ${messageOf(error)}`);
  }
}
