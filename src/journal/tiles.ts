import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import type { CellRect, OccupancyGrid } from '../grid/grid.ts';

// A packed change is one raw deflate stream: the number of tiles, each tile's row-major index (all uint32,
// little-endian), then each tile's cells, row by row, XORed with the cells that they replace.

const TILE_SIDE = 32;
const INDEX_BYTES = 4;

const tilesAlong = (cells: number) => Math.ceil(cells / TILE_SIDE);
const bytesOf = (cells: Int8Array) => Buffer.from(cells.buffer, cells.byteOffset, cells.length);

/** Tiles on the far edges are cut to the grid. */
function tileRect({ width, height }: OccupancyGrid, tile: number): CellRect {
  const col = (tile % tilesAlong(width)) * TILE_SIDE;
  const row = Math.floor(tile / tilesAlong(width)) * TILE_SIDE;
  return { col, row, width: Math.min(TILE_SIDE, width - col), height: Math.min(TILE_SIDE, height - row) };
}

/** Native comparisons of long runs pass over an unchanged map many times faster than a loop over cells. */
function differingTiles(base: OccupancyGrid, next: Int8Array, within: CellRect): number[] {
  const [before, after] = [bytesOf(base.cells), bytesOf(next)];
  const differs = (start: number, end: number) => before.compare(after, start, end, start, end) !== 0;
  const { width, height } = base;
  const firstCol = Math.floor(Math.max(0, within.col) / TILE_SIDE) * TILE_SIDE;
  const endCol = Math.min(width, within.col + within.width);
  const endRow = endCol > firstCol ? Math.min(height, within.row + within.height) : 0;
  const tiles = new Set<number>();
  for (let row = Math.max(0, within.row); row < endRow; row++) {
    const start = row * width;
    if (!differs(start + firstCol, start + endCol)) continue;
    let tile = Math.floor(row / TILE_SIDE) * tilesAlong(width) + firstCol / TILE_SIDE;
    for (let col = firstCol; col < endCol; col += TILE_SIDE, tile++) {
      if (tiles.has(tile)) continue;
      const end = start + Math.min(col + TILE_SIDE, endCol);
      let cell = start + col;
      while (cell < end && before[cell] === after[cell]) cell++;
      if (cell < end) tiles.add(tile);
    }
  }
  return [...tiles].sort((a, b) => a - b);
}

/** Packs how `next` differs from `base` inside a block, and brings `base` up to date. */
export function packTiles(base: OccupancyGrid, next: Int8Array, within: CellRect): { packed: Buffer; cells: number } {
  const tiles = differingTiles(base, next, within);
  const headerBytes = INDEX_BYTES * (1 + tiles.length);
  const raw = Buffer.allocUnsafe(headerBytes + tiles.length * TILE_SIDE * TILE_SIDE);
  raw.writeUInt32LE(tiles.length, 0);
  const { cells, width } = base;
  let at = headerBytes;
  for (let i = 0; i < tiles.length; i++) {
    raw.writeUInt32LE(tiles[i], INDEX_BYTES * (1 + i));
    const rect = tileRect(base, tiles[i]);
    for (let row = rect.row; row < rect.row + rect.height; row++) {
      for (let cell = row * width + rect.col, end = cell + rect.width; cell < end; cell++) {
        const value = next[cell];
        raw[at++] = cells[cell] ^ value;
        cells[cell] = value;
      }
    }
  }
  return {
    packed: deflateRawSync(raw.subarray(0, at), { strategy: constants.Z_FILTERED, level: 5 }),
    cells: at - headerBytes,
  };
}

/** Applies a packed change to `grid`, and returns a block that holds all that it changed. */
export function unpackTiles(grid: OccupancyGrid, packed: Uint8Array): CellRect {
  const { cells, width, height } = grid;
  const tileCount = tilesAlong(width) * tilesAlong(height);
  const maxOutputLength = INDEX_BYTES * (1 + tileCount) + cells.length;
  const raw = inflateRawSync(packed, { maxOutputLength, chunkSize: 1 << 16 });
  const [rawWords, cellWords] = [raw, cells].map((bytes) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length));
  const count = raw.readUInt32LE(0);
  let [firstCol, firstRow, endCol, endRow] = count > 0 ? [width, height, 0, 0] : [0, 0, 0, 0];
  let at = INDEX_BYTES * (1 + count);
  for (let i = 0; i < count; i++) {
    const tile = raw.readUInt32LE(INDEX_BYTES * (1 + i));
    if (tile >= tileCount) throw new Error(`tile ${tile} lies outside the map`);
    const rect = tileRect(grid, tile);
    for (let row = rect.row; row < rect.row + rect.height; row++) {
      let cell = row * width + rect.col;
      const end = cell + rect.width;
      for (; cell + 4 <= end; cell += 4, at += 4) {
        const change = rawWords.getInt32(at, true);
        if (change !== 0) cellWords.setInt32(cell, cellWords.getInt32(cell, true) ^ change, true);
      }
      for (; cell < end; cell++) cells[cell] ^= raw[at++];
    }
    firstCol = Math.min(firstCol, rect.col);
    firstRow = Math.min(firstRow, rect.row);
    endCol = Math.max(endCol, rect.col + rect.width);
    endRow = Math.max(endRow, rect.row + rect.height);
  }
  if (at !== raw.length) throw new Error(`its tiles take ${raw.length} bytes where ${at} were expected`);
  return { col: firstCol, row: firstRow, width: endCol - firstCol, height: endRow - firstRow };
}
