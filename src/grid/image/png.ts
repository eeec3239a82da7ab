import { createRequire } from 'node:module';
import { crc32, inflateSync } from 'node:zlib';
import { checkImageSize, type GreyImage, greyFromRgba } from './image.ts';
import { unfilterGrey } from './png-grey.ts';

const SIGNATURE_BYTES = 8;
/** A chunk's length, type and checksum. */
const CHUNK_FRAME_BYTES = 12;
const CHANNELS_OF_COLOUR_TYPE = [1, 0, 3, 1, 2, 0, 4];
/** The header's end for 8 bits of grey, not interlaced. */
const PLAIN_GREY = Uint8Array.of(8, 0, 0, 0, 0);
const PLAIN_CHUNK = /^(?:IHDR|IDAT|IEND|(?!tRNS)[a-z]...)$/;
/** Each pass as first column, first row, column step and row step. */
const PLAIN_PASSES = [[0, 0, 1, 1]];
const INTERLACED_PASSES = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

export function decodePng(bytes: Buffer): GreyImage {
  const { header, compressed, end, plain } = splitChunks(bytes);
  const [width, height] = [header.readUint32BE(0), header.readUint32BE(4)];
  checkImageSize(width, height);
  // pngjs would inflate an interlaced image without bound, and does not notice pixel data that stops short.
  const filtered = inflateExactly(compressed, filteredSize(header));
  if (!filtered) throw new Error('the pixel data is damaged');
  // Most maps are plain grey, which pngjs would blow up to 11 bytes a pixel.
  if (plain && header.subarray(8).equals(PLAIN_GREY)) return unfilterGrey(filtered, width, height);
  const { PNG }: typeof import('pngjs') = createRequire(import.meta.url)('pngjs');
  try {
    return greyFromRgba(width, height, PNG.sync.read(bytes.subarray(0, end)).data, 255);
  } catch (cause) {
    throw new Error('the file is damaged', { cause });
  }
}

/** `plain`: every checksum is known to be right, and no chunk changes what the pixels mean. */
function splitChunks(bytes: Buffer): { header: Buffer; compressed: Buffer; end: number; plain: boolean } {
  let plain = true;
  let header: Buffer | undefined;
  const data: Buffer[] = [];
  for (let start = SIGNATURE_BYTES; start + CHUNK_FRAME_BYTES <= bytes.length; ) {
    const type = bytes.toString('latin1', start + 4, start + 8);
    const end = start + CHUNK_FRAME_BYTES + bytes.readUint32BE(start);
    if (end > bytes.length) break;
    const content = bytes.subarray(start + 8, end - 4);
    if ((type === 'IHDR') !== (header === undefined)) throw new Error('the header is damaged');
    header ??= content;
    if (header.length !== 13) throw new Error('the header is damaged');
    plain &&= PLAIN_CHUNK.test(type) && crc32(bytes.subarray(start + 4, end - 4)) === bytes.readUint32BE(end - 4);
    if (type === 'IDAT' && content.length > 0) data.push(content);
    if (type === 'IEND') return { header, compressed: Buffer.concat(data), end, plain };
    start = end;
  }
  throw new Error('the file ends early');
}

/** The bytes that the header promises: every row of every pass, each with its filter byte. */
function filteredSize(header: Buffer): number {
  const bitsPerPixel = header[8] * CHANNELS_OF_COLOUR_TYPE[header[9]];
  if (!(bitsPerPixel >= 1 && bitsPerPixel <= 64)) throw new Error('the header is damaged');
  let size = 0;
  for (const [col, row, colStep, rowStep] of header[12] ? INTERLACED_PASSES : PLAIN_PASSES) {
    const width = Math.ceil((header.readUint32BE(0) - col) / colStep);
    const height = Math.ceil((header.readUint32BE(4) - row) / rowStep);
    if (width > 0) size += height * (1 + Math.ceil((width * bitsPerPixel) / 8));
  }
  return size;
}

function inflateExactly(compressed: Buffer, size: number): Buffer | null {
  try {
    // One chunk that holds it all saves a copy.
    const filtered = inflateSync(compressed, { maxOutputLength: size, chunkSize: size + 64 });
    return filtered.length === size ? filtered : null;
  } catch {
    return null;
  }
}
