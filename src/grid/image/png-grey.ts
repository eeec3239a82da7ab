import type { GreyImage } from './image.ts';

const [NONE, SUB, UP, AVERAGE, PAETH] = [0, 1, 2, 3, 4];

function paeth(left: number, up: number, corner: number): number {
  const byLeft = Math.abs(up - corner);
  const byUp = Math.abs(left - corner);
  const byCorner = Math.abs(left + up - 2 * corner);
  if (byLeft <= byUp && byLeft <= byCorner) return left;
  return byUp <= byCorner ? up : corner;
}

function unfilterRow(filter: number, line: Uint8Array, above: Uint8Array): void {
  if (filter > PAETH) throw new Error('the file is damaged');
  for (let col = 0, left = 0, corner = 0; filter !== NONE && col < line.length; col++) {
    const up = above[col];
    if (filter === SUB) line[col] += left;
    else if (filter === UP) line[col] += up;
    else line[col] += filter === AVERAGE ? (left + up) >> 1 : paeth(left, up, corner);
    left = line[col];
    corner = up;
  }
}

/** Undoes, in place, the row filters of a PNG with one byte a pixel. */
export function unfilterGrey(filtered: Uint8Array, width: number, height: number): GreyImage {
  const levels = new Uint8Array(filtered.buffer, filtered.byteOffset, width * height);
  let above: Uint8Array = new Uint8Array(width);
  for (let row = 0; row < height; row++) {
    const from = row * (width + 1);
    const filter = filtered[from];
    filtered.copyWithin(row * width, from + 1, from + 1 + width);
    const line = levels.subarray(row * width, (row + 1) * width);
    unfilterRow(filter, line, above);
    above = line;
  }
  return { width, height, levels, white: 255 };
}
