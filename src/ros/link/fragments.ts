import { z } from 'zod';
import { MAX_MESSAGE_BYTES } from './socket.ts';

const END_CHARS = 200;

// The bridge divides without rounding, so `total` can be 3.7 where there are 3 parts.
const fragmentSchema = z.object({ data: z.string(), num: z.int().min(0), total: z.number().min(1) });

/** Tells without parsing. A bridge on Python 2 may put the op on either side of the data. */
export function isFragment(text: string): boolean {
  const ends = text.length > 2 * END_CHARS ? text.slice(0, END_CHARS) + text.slice(-END_CHARS) : text;
  return /"op":\s*"fragment"/.test(ends);
}

/**
 * Joins the parts of a message that was longer than the bridge's `max_message_size`.
 * roslib would drop them, since the bridge gives every such message the id 0.
 */
export class Fragments {
  private parts: string[] = [];
  private length = 0;

  /** Gives the whole text with its last part. Throws if a part is malformed or out of turn, or the whole too long. */
  add(message: unknown): string | null {
    const { data, num, total } = fragmentSchema.parse(message);
    if (num === 0) this.take();
    if (num !== this.parts.length || this.length + data.length > MAX_MESSAGE_BYTES) {
      this.take();
      throw new Error(`fragment ${num} is out of turn, or its message is too long`);
    }
    this.parts.push(data);
    this.length += data.length;
    return this.parts.length >= Math.floor(total) ? this.take().join('') : null;
  }

  private take(): string[] {
    const { parts } = this;
    this.parts = [];
    this.length = 0;
    return parts;
  }
}
