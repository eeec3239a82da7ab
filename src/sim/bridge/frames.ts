import { encode } from 'cbor2';
import { PNG } from 'pngjs';

export type Frame = string | Uint8Array;

const RGB = 2;

const BARE = /"\\u0000(NaN|-?Infinity)"/g;

/** As the bridge does it: a lone NaN becomes null, and one in an array of floats stays bare. */
function toJson(message: object): string {
  const marked = (number: number) => (Number.isFinite(number) ? number : `\0${number}`);
  return JSON.stringify(message, (_key, value) => {
    if (value instanceof Float64Array) return Array.from(value, marked);
    return value instanceof Int8Array ? Array.from(value) : value;
  }).replace(BARE, '$1');
}

/** The bridge's `png` compression: JSON as the pixels of a near-square image, padded with line ends. */
function toPngFrame(json: string): string {
  const bytes = Buffer.byteLength(json);
  const width = Math.floor(Math.sqrt(bytes / 3));
  const image = new PNG({ width, height: Math.ceil(bytes / 3 / width) });
  image.data = Buffer.alloc(image.width * image.height * 3, '\n');
  image.data.write(json);
  const png = PNG.sync.write(image, {
    colorType: RGB,
    inputColorType: RGB,
    inputHasAlpha: false,
    filterType: 0,
    deflateStrategy: 0,
    deflateLevel: 1,
  });
  return JSON.stringify({ op: 'png', data: png.toString('base64') });
}

/** As the bridge makes them: always with id 0, and with a total that is not rounded. */
function fragments(text: string, size: number): string[] {
  const total = (text.length - 1) / size + 1;
  return Array.from({ length: Math.floor(total) }, (_, num) =>
    JSON.stringify({ op: 'fragment', id: 0, data: text.slice(num * size, (num + 1) * size), num, total }),
  );
}

/** The frames that carry a message. CBOR cannot be split, so when it is too long there are none. */
export function framesOf(message: object, compression: string, maxBytes: number): Frame[] {
  if (compression === 'cbor') {
    const bytes = encode(message);
    return bytes.length > maxBytes ? [] : [bytes];
  }
  const text = compression === 'png' ? toPngFrame(toJson(message)) : toJson(message);
  return text.length > maxBytes ? fragments(text, maxBytes) : [text];
}
