import { checkImageSize, type GreyImage, TRANSPARENT } from './image.ts';

// The BMP libraries at hand ignore palettes or row order, and so would load a wrong map without a word.

const COMPRESSION = { none: 0, runLength: 1, bitFields: 3 };
const FILE_HEADER_BYTES = 14;
const INFO_HEADER_BYTES = 40;
const MASKS_OFFSET = FILE_HEADER_BYTES + INFO_HEADER_BYTES;
const ENDS_EARLY = 'the file ends early';

/** Decodes Windows BMP: palettes of 1, 4 or 8 bits (the last also run-length coded), and colour of 16 to 32. */
export function decodeBmp(bytes: Buffer): GreyImage {
  if (bytes.length < MASKS_OFFSET + 4) throw new Error(ENDS_EARLY);
  const headerBytes = bytes.readUint32LE(FILE_HEADER_BYTES);
  const width = bytes.readInt32LE(18);
  const signedHeight = bytes.readInt32LE(22);
  const height = Math.abs(signedHeight);
  const bits = bytes.readUint16LE(28);
  const compression = bytes.readUint32LE(30);
  const supported =
    (compression === COMPRESSION.none && [1, 4, 8, 16, 24, 32].includes(bits)) ||
    (compression === COMPRESSION.runLength && bits === 8) ||
    (compression === COMPRESSION.bitFields && [16, 32].includes(bits));
  if (headerBytes < INFO_HEADER_BYTES || !supported) throw new Error('this kind is not supported; save it as PNG');
  checkImageSize(width, height);

  const stored = bytes.subarray(bytes.readUint32LE(10));
  const rowBytes = 4 * Math.ceil((width * bits) / 32);
  const pixels = compression === COMPRESSION.runLength ? expandRuns(stored, rowBytes, height) : stored;
  if (pixels.length < rowBytes * height) throw new Error(ENDS_EARLY);

  const levelOf = bits <= 8 ? paletteLevels(bytes, headerBytes) : maskedLevels(bytes, headerBytes, bits, compression);
  const levels = new Int32Array(width * height);
  for (let row = 0; row < height; row++) {
    const start = (signedHeight < 0 ? row : height - 1 - row) * rowBytes;
    for (let col = 0, bit = 0; col < width; col++, bit += bits) {
      const at = start + (bit >>> 3);
      const pixel =
        bits < 8 ? (pixels[at] >> (8 - bits - (bit & 7))) & ((1 << bits) - 1) : pixels.readUintLE(at, bits / 8);
      levels[row * width + col] = levelOf(pixel);
    }
  }
  return { width, height, levels, white: 3 * 255 };
}

function paletteLevels(bytes: Buffer, headerBytes: number): (index: number) => number {
  const palette = bytes.subarray(FILE_HEADER_BYTES + headerBytes, bytes.readUint32LE(10));
  return (index) => {
    if (4 * index + 3 > palette.length) throw new Error(`colour ${index} is not in the palette`);
    return palette[4 * index] + palette[4 * index + 1] + palette[4 * index + 2];
  };
}

function maskedLevels(
  bytes: Buffer,
  headerBytes: number,
  bits: number,
  compression: number,
): (pixel: number) => number {
  let masks = bits === 16 ? [0x7c00, 0x03e0, 0x001f] : [0xff0000, 0x00ff00, 0x0000ff];
  if (compression === COMPRESSION.bitFields) {
    const count = headerBytes >= INFO_HEADER_BYTES + 16 ? 4 : 3;
    if (bytes.length < MASKS_OFFSET + 4 * count) throw new Error(ENDS_EARLY);
    masks = Array.from({ length: count }, (_, i) => bytes.readUint32LE(MASKS_OFFSET + 4 * i));
  }
  const [red, green, blue, alpha = 0] = masks;
  if (!red || !green || !blue) throw new Error('the header is damaged');
  const channel = (pixel: number, mask: number) => Math.round((255 * ((pixel & mask) >>> 0)) / mask);
  return (pixel) =>
    (pixel & alpha) >>> 0 === alpha ? channel(pixel, red) + channel(pixel, green) + channel(pixel, blue) : TRANSPARENT;
}

/** Each pair of bytes is a run (count, colour), or a zero and then: 0 end of row, 1 end, 2 jump, n literal pixels. */
function expandRuns(runs: Buffer, rowBytes: number, height: number): Buffer {
  const pixels = Buffer.alloc(rowBytes * height);
  let col = 0;
  let row = 0;
  for (let i = 0; row < height; ) {
    if (i + 2 > runs.length) throw new Error(ENDS_EARLY);
    const count = runs[i++];
    const value = runs[i++];
    const rest = pixels.subarray(row * rowBytes + col, (row + 1) * rowBytes);
    if (count > 0) {
      rest.fill(value, 0, Math.min(count, rest.length));
      col += count;
    } else if (value === 0) {
      col = 0;
      row++;
    } else if (value === 1) {
      break;
    } else if (value === 2) {
      if (i + 2 > runs.length) throw new Error(ENDS_EARLY);
      col += runs[i++];
      row += runs[i++];
    } else {
      runs.copy(rest, 0, i, i + value);
      col += value;
      i += value + (value % 2);
    }
  }
  return pixels;
}
