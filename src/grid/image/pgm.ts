import { checkImageSize, type GreyImage } from './image.ts';

const HASH = 0x23;
const LF = 0x0a;
const CR = 0x0d;
const ZERO = 0x30;

const isSpace = (byte: number) => byte === 0x20 || (byte >= 0x09 && byte <= CR);
const isDigit = (byte: number) => byte >= ZERO && byte <= ZERO + 9;

/** Reads the decimal numbers of a header or a plain raster, between white space and comments. */
class NumberScanner {
  constructor(
    private readonly bytes: Buffer,
    public offset: number,
  ) {}

  next(what: string): number {
    const { bytes } = this;
    for (this.skipComment(); isSpace(bytes[this.offset]); this.skipComment()) this.offset++;
    if (this.offset >= bytes.length) throw new Error(`the file ends early, where ${what} should be`);
    const start = this.offset;
    let value = 0;
    while (isDigit(bytes[this.offset])) value = value * 10 + bytes[this.offset++] - ZERO;
    const ended = this.offset === bytes.length || isSpace(bytes[this.offset]) || bytes[this.offset] === HASH;
    if (!ended) throw new Error(`expected a whole number for ${what} at byte ${start}`);
    return value;
  }

  /** Stops on the line end. */
  skipComment(): void {
    const { bytes } = this;
    if (bytes[this.offset] !== HASH) return;
    while (this.offset < bytes.length && bytes[this.offset] !== LF && bytes[this.offset] !== CR) this.offset++;
  }
}

/** Decodes plain (P2) and binary (P5) PGM, of 8 or 16 bits. */
export function decodePgm(bytes: Buffer): GreyImage {
  const scanner = new NumberScanner(bytes, 2);
  const width = scanner.next('the width');
  const height = scanner.next('the height');
  checkImageSize(width, height);
  const white = scanner.next('the largest grey');
  if (white < 1 || white > 65535) throw new Error(`the largest grey must be 1 to 65535, not ${white}`);

  const count = width * height;
  const isPlain = bytes.toString('latin1', 0, 2) === 'P2';
  const levels = isPlain
    ? plainLevels(bytes, scanner, count)
    : binaryLevels(bytes, scanner, count, white > 255 ? 2 : 1);
  if (isPlain || (white !== 255 && white !== 65535)) {
    const pixel = levels.findIndex((level) => level > white);
    if (pixel >= 0) throw new Error(`pixel ${pixel + 1} is above the header's largest grey, ${white}`);
  }
  return { width, height, levels, white };
}

function plainLevels(bytes: Buffer, scanner: NumberScanner, count: number): Int32Array {
  if (bytes.length - scanner.offset < 2 * count) throw new Error(`the file ends early: too short for ${count} pixels`);
  const levels = new Int32Array(count);
  for (let pixel = 0; pixel < count; pixel++) levels[pixel] = Math.min(scanner.next('a pixel'), 65536);
  return levels;
}

function binaryLevels(bytes: Buffer, scanner: NumberScanner, count: number, depth: 1 | 2): Uint8Array | Uint16Array {
  scanner.skipComment();
  let start = scanner.offset + 1;
  const size = count * depth;
  // One byte of white space ends the header, unless a Windows program wrote CRLF: then the length tells.
  if (bytes[start - 1] === CR && bytes[start] === LF && bytes.length > start + size) start++;
  if (bytes.length < start + size) {
    throw new Error(
      `the file ends early: expected ${size} bytes of pixels, found ${Math.max(0, bytes.length - start)}`,
    );
  }
  if (depth === 1) return bytes.subarray(start, start + size);
  const levels = new Uint16Array(count);
  for (let pixel = 0; pixel < count; pixel++) levels[pixel] = bytes.readUint16BE(start + 2 * pixel);
  return levels;
}

export function encodePgm(width: number, height: number, greys: Uint8Array): Buffer {
  return Buffer.concat([Buffer.from(`P5\n${width} ${height}\n255\n`), greys]);
}
