import { cellEntropyTable } from '../../entropy/entropy.ts';
import { type Canvas, latticeOffset } from '../canvas.ts';
import { scratch } from '../scratch.ts';
import type { PlannerSettings } from '../types.ts';

/** The `known` of a block that holds an obstacle is at least this. */
export const WALL = 0x8000;
/** Keeps a block's count of cells below `WALL`. */
const MAX_SIDE = 180;

/** The canvas summed over square blocks, with unknown ones all round as far as the sensor reaches. */
export interface Blocks {
  sideM: number;
  across: number;
  cellsPerBlock: number;
  /** How many of each block's cells are known, plus `WALL` if any is occupied. */
  known: Uint16Array;
  /** The entropy of those cells. Undefined where none is known, so that unknown ground costs next to nothing. */
  nats: Float32Array;
  blockOf(cell: number): number;
}

/** Adds the cells [from, to) of one row to their blocks. `blockCols[cell - rowStart] + firstBlock` is a cell's block. */
function sumSpan(
  values: Uint8Array,
  { known, nats }: Pick<Blocks, 'known' | 'nats'>,
  cellNats: Float64Array,
  blockCols: Int32Array,
  span: { from: number; to: number; rowStart: number; firstBlock: number },
): void {
  const { to, rowStart, firstBlock } = span;
  for (let cell = span.from; cell < to; cell++) {
    const value = values[cell];
    if (value > 100) continue;
    const block = firstBlock + blockCols[cell - rowStart];
    const before = known[block];
    const more = cellNats[value];
    known[block] = more < 0 ? before | WALL : before + 1;
    if (before === 0) nats[block] = more;
    else if (value !== 0) nats[block] += more;
  }
}

export function sumBlocks(canvas: Canvas, settings: PlannerSettings, aboutM: number): Blocks {
  const { width, height, resolutionM, spans, values } = canvas;
  const side = Math.min(MAX_SIDE, Math.max(1, Math.round(aboutM / resolutionM)));
  const margin = Math.ceil(settings.sensor.rangeM / (side * resolutionM)) + 1;
  const offset = latticeOffset(canvas);
  const blockAlong = (index: number, shift: number) =>
    Math.floor((index + shift) / side) - Math.floor(shift / side) + margin;
  const blockCols = new Int32Array(width).map((_, col) => blockAlong(col, offset.cols));
  const across = blockCols[width - 1] + 1 + margin;
  const count = across * (blockAlong(height - 1, offset.rows) + 1 + margin);
  const sums = {
    known: new Uint16Array(scratch('block-known', count * 2), 0, count).fill(0),
    nats: new Float32Array(scratch('block-nats', count * 4), 0, count),
  };
  const cellNats = cellEntropyTable(settings.entropy).fill(-1, settings.occupiedAbovePercent + 1, 101);
  for (let i = 0; i < spans.length; i += 2) {
    const row = Math.floor(spans[i] / width);
    const firstBlock = blockAlong(row, offset.rows) * across;
    sumSpan(values, sums, cellNats, blockCols, { from: spans[i], to: spans[i + 1], rowStart: row * width, firstBlock });
  }
  const blockOf = (cell: number) =>
    blockAlong(Math.floor(cell / width), offset.rows) * across + blockCols[cell % width];
  return { ...sums, sideM: side * resolutionM, across, cellsPerBlock: side * side, blockOf };
}
