/** Pages that are never touched cost nothing, so memory is set aside generously for a map that grows. */
const HEADROOM = 2;

/** An outgrown buffer would wait for a full collection. Moved to a new object, it goes at once. */
function discard(buffer: ArrayBufferLike | undefined): void {
  if (buffer instanceof ArrayBuffer) structuredClone(buffer, { transfer: [buffer] });
}

const buffers = new Map<string, ArrayBuffer>();

/**
 * Memory that decisions reuse, since fresh pages cost more than filling them. Its contents are undefined, and it is
 * valid until the same name is asked for again.
 */
export function scratch(name: string, bytes: number): ArrayBuffer {
  let buffer = buffers.get(name);
  if (!buffer || buffer.byteLength < bytes) {
    discard(buffer);
    buffer = new ArrayBuffer(bytes * HEADROOM);
    buffers.set(name, buffer);
  }
  return buffer;
}

/** Reused memory that is blank except in its last user's spans, so that only those need wiping. */
export class SparseScratch<Cells extends Int32Array | Uint16Array> {
  private cells: Cells | null = null;
  private blanked = 0;
  private spans: Int32Array = new Int32Array(0);

  constructor(
    private readonly Memory: new (length: number) => Cells,
    private readonly blank: number,
  ) {}

  /** At least `length` blank cells, valid until the next call. Write other values only in the pairs [from, to) of `spans`. */
  take(length: number, spans: Int32Array): Cells {
    if (this.cells && this.cells.length >= length) {
      const { cells, blank, spans: written } = this;
      for (let i = 0; i < written.length; i += 2) {
        for (let at = written[i], end = written[i + 1]; at < end; at++) cells[at] = blank;
      }
    } else {
      discard(this.cells?.buffer);
      this.cells = new this.Memory(length * HEADROOM);
      this.blanked = 0;
    }
    if (this.blank !== 0) this.cells.fill(this.blank, this.blanked, length);
    this.blanked = Math.max(this.blanked, length);
    this.spans = spans;
    return this.cells;
  }
}

const layers = new Map<string, SparseScratch<Int32Array>>();

/** A number for each cell of a canvas, all -1, to be written only in its spans. Valid until the name is used again. */
export function blankLayer(name: string, { values, spans }: { values: Uint8Array; spans: Int32Array }): Int32Array {
  const layer = layers.get(name) ?? new SparseScratch<Int32Array>(Int32Array, -1);
  layers.set(name, layer);
  return layer.take(values.length, spans).subarray(0, values.length);
}

let zeroBytes = new Uint8Array(0);

/** Bytes that are all 0, and that nobody may write to. */
export function zeros(count: number): Uint8Array {
  if (zeroBytes.length < count) zeroBytes = new Uint8Array(count * HEADROOM);
  return zeroBytes.subarray(0, count);
}
