import { cellEntropyTable, type EntropySpec } from '../../entropy/entropy.ts';
import { latticeOffset, spansNear } from '../canvas.ts';
import { SparseScratch, scratch } from '../scratch.ts';
import { tablesOf } from '../valuation.ts';
import type { Sight } from './view.ts';

/** The `known` of a block that holds an obstacle is at least this. */
export const WALL = 0x8000;
const BLOCK_M = 0.2;
/** Keeps a block's count of cells below `WALL`. */
const MAX_SIDE = 180;

/** The canvas summed over square blocks, with unknown ones all round as far as the sensor reaches. */
export interface Blocks {
  sideM: number;
  across: number;
  cellsPerBlock: number;
  /** For each span that was summed, the blocks [from, to) that it lies in. */
  spans: Int32Array;
  /** How many of each block's cells are known, plus `WALL` if any is occupied. */
  known: Uint16Array;
  /** The entropy of those cells. Undefined where none is known, so that unknown ground costs next to nothing. */
  nats: Float32Array;
  /** The column of blocks that each column of cells lies in. */
  blockCols: Int32Array;
  blockOf(cell: number): number;
}

const knownScratch = new SparseScratch<Uint16Array>(Uint16Array, 0);

function sumSpans(
  { canvas: { values, width }, valuation: { specOf } }: Sight,
  spans: Int32Array,
  blocks: Blocks,
  cellNats: Float64Array,
): void {
  const { known, nats, blockCols } = blocks;
  for (let i = 0; i < spans.length; i += 2) {
    const firstCol = spans[i] % width;
    const firstBlock = blocks.spans[i] - blockCols[firstCol];
    for (let cell = spans[i], end = spans[i + 1], col = firstCol; cell < end; cell++, col++) {
      const value = values[cell];
      if (value > 100) continue;
      const block = firstBlock + blockCols[col];
      const before = known[block];
      if (value === 0) {
        known[block] = before + 1;
        if (before === 0) nats[block] = 0;
        continue;
      }
      const more = cellNats[(specOf[cell] << 8) | value];
      known[block] = more < 0 ? before | WALL : before + 1;
      nats[block] = before === 0 ? more : nats[block] + more;
    }
  }
}

/** With `viewpoints`, ground that cannot be seen from near them may be left as if it were unknown. */
export function sumBlocks(sight: Sight, viewpoints?: { cells: readonly number[]; withinM: number }): Blocks {
  const { canvas, settings } = sight;
  const { width, height, resolutionM } = canvas;
  const rangesM = [settings.sensor.rangeM, settings.search?.rangeM ?? settings.sensor.rangeM];
  const aboutM = Math.min(BLOCK_M, Math.min(...rangesM) / 10);
  const side = Math.min(MAX_SIDE, Math.max(1, Math.round(aboutM / resolutionM)));
  const margin = Math.ceil(Math.max(...rangesM) / (side * resolutionM)) + 1;
  const spans = viewpoints
    ? spansNear(canvas, viewpoints.cells, (margin + 1) * side + Math.ceil(viewpoints.withinM / resolutionM))
    : canvas.spans;
  const offset = latticeOffset(canvas);
  const blockAlong = (index: number, shift: number) =>
    Math.floor((index + shift) / side) - Math.floor(shift / side) + margin;
  const blockCols = new Int32Array(width).map((_, col) => blockAlong(col, offset.cols));
  const across = blockCols[width - 1] + 1 + margin;
  const count = across * (blockAlong(height - 1, offset.rows) + 1 + margin);
  const blockRows = new Int32Array(height).map((_, row) => blockAlong(row, offset.rows) * across);
  const blockOf = (cell: number) => {
    const row = (cell / width) | 0;
    return blockRows[row] + blockCols[cell - row * width];
  };
  const blockSpans = new Int32Array(spans.length);
  for (let i = 0; i < spans.length; i += 2) {
    blockSpans[i] = blockOf(spans[i]);
    blockSpans[i + 1] = blockOf(spans[i + 1] - 1) + 1;
  }
  const blocks = {
    sideM: side * resolutionM,
    across,
    cellsPerBlock: side * side,
    spans: blockSpans,
    known: knownScratch.take(count, blockSpans).subarray(0, count),
    nats: new Float32Array(scratch('block-nats', count * 4), 0, count),
    blockCols,
    blockOf,
  };
  const natsOrWall = (spec: EntropySpec) => cellEntropyTable(spec).fill(-1, settings.occupiedAbovePercent + 1, 101);
  sumSpans(sight, spans, blocks, tablesOf(sight.valuation, natsOrWall));
  return blocks;
}
