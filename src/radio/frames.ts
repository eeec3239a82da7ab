import { deflateSync, inflateSync } from 'node:zlib';
import type { z } from 'zod';
import { InputError } from '../input/errors.ts';

// All that crosses the radio is a list of parts, each after its length as a little-endian uint32.

const LENGTH_BYTES = 4;

/** What came over the radio is not what Sortie sends. */
export class Garbled extends InputError {
  override name = 'Garbled';
}

export function joinParts(parts: Uint8Array[]): Buffer<ArrayBuffer> {
  return Buffer.concat(
    parts.flatMap((part) => {
      const length = Buffer.alloc(LENGTH_BYTES);
      length.writeUInt32LE(part.length);
      return [length, part];
    }),
  );
}

export function splitParts(bytes: Buffer, count: number): Buffer[] {
  const parts: Buffer[] = [];
  let at = 0;
  while (parts.length < count && at + LENGTH_BYTES <= bytes.length) {
    const start = at + LENGTH_BYTES;
    at = start + bytes.readUInt32LE(at);
    parts.push(bytes.subarray(start, at));
  }
  if (parts.length !== count || at !== bytes.length) throw new Garbled('not a Sortie radio message');
  return parts;
}

export const jsonPart = (value: unknown) => Buffer.from(JSON.stringify(value));
export const deflatedPart = (value: unknown) => deflateSync(jsonPart(value));

export function inflated(part: Buffer, mostBytes: number): Buffer {
  try {
    return inflateSync(part, { maxOutputLength: mostBytes });
  } catch {
    throw new Garbled(`a part of the message is damaged, or unpacks to over ${mostBytes} bytes`);
  }
}

export function parsedPart<Schema extends z.ZodType>(schema: Schema, part: Buffer): z.output<Schema> {
  let value: unknown;
  try {
    value = JSON.parse(part.toString());
  } catch {
    throw new Garbled('a part of the message is not JSON');
  }
  const { data, error } = schema.safeParse(value);
  if (error) throw new Garbled(`${error.issues[0].path.join('.')}: ${error.issues[0].message}`.slice(0, 200));
  return data;
}
