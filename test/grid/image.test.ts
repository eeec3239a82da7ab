import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeBmp } from '../../src/grid/image/bmp.ts';
import { decodeJpeg } from '../../src/grid/image/jpeg.ts';
import { decodePgm } from '../../src/grid/image/pgm.ts';
import { decodePng } from '../../src/grid/image/png.ts';
import { FIXTURES, loadImage, pictureCells } from './map-files.ts';

const fixture = (name: string) => readFileSync(join(FIXTURES, name));
const latin1 = (text: string) => Buffer.from(text, 'latin1');
const names = readdirSync(FIXTURES);

function edited(name: string, edit: (bytes: Buffer) => unknown) {
  const bytes = fixture(name);
  edit(bytes);
  return bytes;
}

describe('one picture in every form', () => {
  test.each(names)('%s', (name) => {
    // At these thresholds the grey itself is free, so only transparency can make it unknown.
    const keys = name.startsWith('transparent') ? { free_thresh: 0.3 } : { free_thresh: 0.1 };
    expect(loadImage(fixture(name), keys).cells).toEqual(pictureCells(name.startsWith('1-bit') ? 100 : -1));
  });

  test('a BMP stored from the top', () => {
    const flipped = loadImage(edited('24-bit.bmp', (bytes) => bytes.writeInt32LE(-7, 22))).cells;
    expect(flipped.slice(0, 26)).toEqual([...pictureCells().slice(78), ...pictureCells().slice(65, 78)]);
  });

  test('a PNG with bytes after its end', () => {
    expect(loadImage(Buffer.concat([fixture('grey.png'), latin1('\r\n')])).cells).toEqual(pictureCells());
  });

  test.each(['utf8', 'utf16le'] as const)('a plain PGM with a byte-order mark, in %s', (encoding) => {
    expect(loadImage(Buffer.from(`\ufeff${fixture('plain.pgm')}`, encoding)).cells).toEqual(pictureCells());
  });
});

test("a colour's grey is the mean of its channels", () => {
  const bytes = edited('24-bit.bmp', (bmp) => bmp.set([10, 20, 60], 54));
  expect(loadImage(bytes, { mode: 'raw' }).cells[0]).toBe(30);
});

test('run-length BMP: runs, literal pixels with their padding, and jumps', () => {
  const header = edited('run-length.bmp', (bytes) => bytes.writeInt32LE(2, 22));
  header.writeInt32LE(5, 18);
  header.set([0, 0, 0, 0, 1, 1, 1, 0, 2, 2, 2, 0], 54);
  const runs = Buffer.from([2, 1, 0, 3, 2, 0, 2, 0, 0, 0, 0, 2, 3, 0, 2, 2, 0, 1]);
  const bytes = Buffer.concat([header.subarray(0, header.readUint32LE(10)), runs]);
  expect(loadImage(bytes, { mode: 'raw' }).cells).toEqual([1, 1, 2, 0, 2, 0, 0, 0, 2, 2]);
});

describe('PGM', () => {
  test('gives back any raster, whatever the spacing and comments of its header', () => {
    const gap = fc.constantFrom(' ', '\n', '\r\n', '\t ', '\n# 12 34\n', '#caf\xe9\r');
    const image = fc.record({
      width: fc.integer({ min: 1, max: 6 }),
      white: fc.constantFrom(1, 100, 255, 256, 65535),
      samples: fc.array(fc.nat(), { minLength: 6, maxLength: 36 }),
      gaps: fc.array(gap, { minLength: 4, maxLength: 4 }),
      last: fc.constantFrom('\n', ' ', '\r\n', '\r', '# note\n'),
      plain: fc.boolean(),
    });
    const property = fc.property(image, ({ width, white, samples, gaps, last, plain }) => {
      const height = Math.floor(samples.length / width);
      const levels = samples.slice(0, width * height).map((sample) => sample % (white + 1));
      const header = latin1(`${plain ? 'P2' : 'P5'}${gaps[0]}${width}${gaps[1]}${height}${gaps[2]}${white}${last}`);
      const binary = Buffer.from(levels.flatMap((level) => (white > 255 ? [level >> 8, level & 255] : [level])));
      const decoded = decodePgm(Buffer.concat([header, plain ? latin1(levels.join(gaps[3])) : binary]));
      expect({ ...decoded, levels: [...decoded.levels] }).toEqual({ width, height, white, levels });
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test('scales by the largest grey', () => {
    expect(loadImage(latin1('P2 3 1 15 0 8 15')).cells).toEqual([100, -1, 0]);
  });
});

describe('refusals name their cause', () => {
  const withPixelData = (name: string, data: Buffer) => {
    const png = fixture(name);
    const start = png.indexOf('IDAT') - 4;
    const chunk = Buffer.concat([Buffer.alloc(4), latin1('IDAT'), deflateSync(data), Buffer.alloc(4)]);
    chunk.writeUint32BE(chunk.length - 12);
    return Buffer.concat([png.subarray(0, start), chunk, png.subarray(-12)]);
  };
  const hugeJpeg = edited('grey.jpg', (bytes) => bytes.writeUint32BE(0xf000f000, bytes.indexOf('ffc0', 0, 'hex') + 5));

  test.each([
    ['a huge PGM', latin1('P5 100000 100000 255\n'), /limit of 64 million cells/],
    ['a huge PNG', edited('grey.png', (bytes) => bytes.writeUint32BE(1e9, 16)), /limit of 64 million cells/],
    ['a huge BMP', edited('run-length.bmp', (bytes) => bytes.writeInt32LE(1e9, 18)), /limit of 64 million cells/],
    ['a huge JPEG', hugeJpeg, /limit of 64 million cells/],
    ['a PNG that inflates past its size', withPixelData('interlaced.png', Buffer.alloc(1e6)), /pixel data is damaged/],
    ['a PNG short of pixels', withPixelData('grey.png', Buffer.alloc(20)), /pixel data is damaged/],
    ['no pixels', latin1('P5 0 4 255\n'), /0 × 4 pixels/],
    ['a cut PGM', latin1('P5 2 2 255\nabc'), /expected 4 bytes of pixels, found 3/],
    ['a pixel out of range', latin1('P2 2 1 100 5 101'), /pixel 2 is above/],
    ['a negative pixel', latin1('P2 2 1 100 5 -1'), /whole number for a pixel at byte 13/],
    ['an empty file', latin1(''), /is empty/],
    ['another format', latin1('GIF89a'), /not a PGM/],
    ['a Git LFS pointer', latin1('version https://git-lfs.github.com/spec/v1\n'), /git lfs pull/],
  ])('%s', (_, bytes, cause) => {
    expect(() => loadImage(bytes)).toThrow(
      expect.objectContaining({ name: 'InputError', message: expect.stringMatching(cause) }),
    );
  });
});

test('a damaged image is decoded whole or refused in words, never by a crash', () => {
  const decoders = { pgm: decodePgm, png: decodePng, bmp: decodeBmp, jpg: decodeJpeg };
  const edits = fc.array(fc.tuple(fc.nat(200), fc.nat(255)), { maxLength: 3 });
  const property = fc.property(fc.constantFrom(...names), edits, fc.option(fc.nat(200)), (name, changes, cut) => {
    const bytes = fixture(name).subarray(0, cut ?? undefined);
    for (const [at, value] of changes) bytes[at] = value;
    let image;
    try {
      image = decoders[name.slice(-3)](bytes);
    } catch (error) {
      // A TypeError or a RangeError would be a read that nothing guarded.
      return error.name === 'Error';
    }
    return image.levels.length === image.width * image.height && image.levels.every((level) => level <= image.white);
  });
  fc.assert(property, { seed: 2, numRuns: 1500 });
});
