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
