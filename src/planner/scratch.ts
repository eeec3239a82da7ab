const buffers = new Map<string, ArrayBuffer>();

/**
 * Memory that decisions reuse, since fresh pages cost more than filling them. Its contents are undefined, and it is
 * valid until the same name is asked for again.
 */
export function scratch(name: string, bytes: number): ArrayBuffer {
  let buffer = buffers.get(name);
  if (!buffer || buffer.byteLength < bytes) {
    buffer = new ArrayBuffer(Math.ceil(bytes * 1.25));
    buffers.set(name, buffer);
  }
  return buffer;
}

const layers = new Map<string, { cells: Int32Array; spans: Int32Array }>();

/**
 * A number for each cell of a canvas, all -1. The caller may write other numbers only inside the canvas's spans, so
 * that only those need wiping for the next use. It is valid until the same name is asked for again.
 */
export function blankLayer(name: string, { values, spans }: { values: Uint8Array; spans: Int32Array }): Int32Array {
  const last = layers.get(name);
  let cells = last?.cells;
  if (!last || !cells || cells.length < values.length) cells = new Int32Array(Math.ceil(values.length * 1.25)).fill(-1);
  else for (let i = 0; i < last.spans.length; i += 2) cells.fill(-1, last.spans[i], last.spans[i + 1]);
  layers.set(name, { cells, spans });
  return cells.subarray(0, values.length);
}
