import { PNG } from 'pngjs';
import { z } from 'zod';
import { MAX_MESSAGE_BYTES } from './socket.ts';

/** Decoding more JSON than this would hold up a stop command. */
const QUICK_BYTES = 256 << 10;
/** The signature, and the header as far as width and height. */
const PNG_HEAD_BASE64_CHARS = 32;

const pngFrameSchema = z.object({ op: z.literal('png'), data: z.string().min(PNG_HEAD_BASE64_CHARS) });
const gridFrameSchema = z.object({ msg: z.object({ data: z.custom<unknown[]>(Array.isArray) }) });

/** The size of the JSON in a `png` frame, which holds three bytes of it in each pixel. */
function pngJsonBytes(base64: string): number {
  const head = Buffer.from(base64.slice(0, PNG_HEAD_BASE64_CHARS), 'base64');
  return head.readUInt32BE(16) * head.readUInt32BE(20) * 3;
}

function pngJson(base64: string): string {
  if (pngJsonBytes(base64) > MAX_MESSAGE_BYTES) throw new Error(`a png message is over ${MAX_MESSAGE_BYTES} bytes`);
  const { data } = PNG.sync.read(Buffer.from(base64, 'base64'));
  let length = 0;
  for (let i = 0; i < data.length; i++) if (i % 4 !== 3) data[length++] = data[i];
  return data.toString('utf8', 0, length);
}

export function isSlowToDecode(text: string): boolean {
  if (text.length > QUICK_BYTES) return true;
  // Every PNG starts with these characters. Some bridges escape each slash.
  const png = /"data":\s*"(iVBORw0KGgo(?:\\?[\w+/]){21})/.exec(text);
  return png !== null && pngJsonBytes(png[1].replaceAll('\\', '')) > QUICK_BYTES;
}

/** A string, to be passed over, or a number that JSON does not have. */
const STRING_OR_NOT_FINITE = /("[^"\\]*(?:\\.[^"\\]*)*"?)|NaN|-?Infinity/g;

/** The bridge writes a lone NaN or infinity as null, but bare when it is in an array, such as a covariance. */
function parseJson(text: string) {
  try {
    return JSON.parse(text);
  } catch {
    return JSON.parse(text.replace(STRING_OR_NOT_FINITE, (_, string) => string ?? 'null'));
  }
}

/** Parses JSON, plain or packed in a PNG. Throws if it is neither. */
export function decodeText(text: string): unknown {
  const message = parseJson(text);
  return message?.op === 'png' ? parseJson(pngJson(pngFrameSchema.parse(message).data)) : message;
}

/** A JSON grid's cells, with unknown for any value that is not a percentage. */
export function cellsFromList(values: unknown[]): Int8Array {
  const cells = new Int8Array(values.length);
  for (let i = 0; i < cells.length; i++) {
    const value = values[i];
    cells[i] = typeof value === 'number' && value >= 0 && value <= 100 ? value : -1;
  }
  return cells;
}

/** The worker thread's task. A typed array crosses to the main thread far faster than a list. */
export default function decodeInWorker(text: string): unknown {
  const message = decodeText(text);
  if (gridFrameSchema.validate(message)) Object.assign(message.msg, { data: cellsFromList(message.msg.data) });
  return message;
}
