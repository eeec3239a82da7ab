import { InputError, messageOf } from '../../input/errors.ts';
import { MIB, readInputFile } from '../../input/files.ts';
import { decodeText } from '../../input/text.ts';
import { decodeBmp } from './bmp.ts';
import type { GreyImage } from './image.ts';
import { decodeJpeg } from './jpeg.ts';
import { decodePgm } from './pgm.ts';
import { decodePng } from './png.ts';

const MAX_IMAGE_BYTES = 512 * MIB;

/** Formats are told by their first bytes: map images are often misnamed. */
const FORMATS = [
  { name: 'PGM', signatures: ['P2', 'P5'], decode: decodePgm },
  { name: 'PNG', signatures: ['\x89PNG'], decode: decodePng },
  { name: 'BMP', signatures: ['BM'], decode: decodeBmp },
  { name: 'JPEG', signatures: ['\xff\xd8'], decode: decodeJpeg },
];

export function readImageFile(path: string): GreyImage {
  const bytes = asAsciiIfPlainPgm(readInputFile(path, MAX_IMAGE_BYTES), path);
  if (bytes.length === 0) throw new InputError(`${path}: the file is empty`);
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

/** A plain PGM is text, so an editor or a shell may have saved it with a byte-order mark, or as UTF-16. */
function asAsciiIfPlainPgm(bytes: Buffer, path: string): Buffer {
  const start = bytes.toString('latin1', 0, 6).replaceAll('\0', '');
  return /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)P2/.test(start) ? Buffer.from(decodeText(bytes, path)) : bytes;
}
