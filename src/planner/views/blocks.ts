import { cellEntropyTable } from '../../entropy/entropy.ts';
import { type Canvas, latticeOffset } from '../canvas.ts';
import { scratch } from '../scratch.ts';
import type { PlannerSettings } from '../types.ts';

/** The `nats` of a block that holds an obstacle. */
export const WALL = -1;

/** The canvas summed over square blocks, with unknown ones all round as far as the sensor reaches. */
export interface Blocks {
  sideM: number;
  across: number;
  nats: Float32Array;
  /** The share of each block's cells that are unknown. */
  unknown: Float32Array;
  blockOf(cell: number): number;
}

interface Band {
  fromRow: number;
  toRow: number;
  firstBlock: number;
}

/** Adds up one row of blocks. `known` counts the cells that are not unknown, and an obstacle makes `nats` hugely negative. */
function sumBand(
  { values, words, width }: Canvas,
  { fromRow, toRow, firstBlock }: Band,
  blockCols: Int32Array,
  cellNats: Float64Array,
  nats: Float32Array,
  known: Float32Array,
): void {
  const wordsPerRow = width >> 2;
  for (let word = 0; word < wordsPerRow; word++) {
    let any = 0;
    let all = -1;
    for (let row = fromRow; row < toRow; row++) {
      any |= words[row * wordsPerRow + word];
      all &= words[row * wordsPerRow + word];
    }
    if (all === -1) continue;
    for (let col = word << 2, end = col + 4; col < end; col++) {
      const block = firstBlock + blockCols[col];
      if (any === 0) {
        known[block] += toRow - fromRow;
        continue;
      }
      let count = 0;
      let sum = 0;
      for (let row = fromRow; row < toRow; row++) {
        const value = values[row * width + col];
        if (value > 100) continue;
        count++;
        sum += cellNats[value];
      }
      known[block] += count;
      nats[block] += sum;
    }
  }
}

export function sumBlocks(canvas: Canvas, settings: PlannerSettings, aboutM: number): Blocks {
  const { width, height, resolutionM } = canvas;
  const side = Math.max(1, Math.round(aboutM / resolutionM));
  const margin = Math.ceil(settings.sensor.rangeM / (side * resolutionM)) + 1;
  const offset = latticeOffset(canvas);
  const blockAlong = (index: number, shift: number) =>
    Math.floor((index + shift) / side) - Math.floor(shift / side) + margin;
  const blockCols = new Int32Array(width).map((_, col) => blockAlong(col, offset.cols));
  const across = blockCols[width - 1] + 1 + margin;
  const count = across * (blockAlong(height - 1, offset.rows) + 1 + margin);
  const nats = new Float32Array(scratch('block-nats', count * 4), 0, count).fill(0);
  const shares = new Float32Array(scratch('block-shares', count * 4), 0, count).fill(0);
  const cellNats = cellEntropyTable(settings.entropy).fill(-1e12, settings.occupiedAbovePercent + 1, 101);
  for (let fromRow = 0, toRow = 0; fromRow < height; fromRow = toRow) {
    const blockRow = blockAlong(fromRow, offset.rows);
    while (toRow < height && blockAlong(toRow, offset.rows) === blockRow) toRow++;
    sumBand(canvas, { fromRow, toRow, firstBlock: blockRow * across }, blockCols, cellNats, nats, shares);
  }
  addUnknown(nats, shares, side * side);
  const blockOf = (cell: number) =>
    blockAlong(Math.floor(cell / width), offset.rows) * across + blockCols[cell % width];
  return { sideM: side * resolutionM, across, nats, unknown: shares, blockOf };
}

/** Turns counts of known cells into shares of unknown ones, and adds those cells' entropy. */
function addUnknown(nats: Float32Array, shares: Float32Array, cellsPerBlock: number): void {
  const perCell = 1 / cellsPerBlock;
  for (let block = 0; block < nats.length; block++) {
    const unknownCells = cellsPerBlock - shares[block];
    nats[block] = nats[block] < 0 ? WALL : nats[block] + unknownCells * Math.LN2;
    shares[block] = unknownCells * perCell;
  }
}
