import type { CellRect, OccupancyGrid } from '../grid/grid.ts';
import type { MapKind } from './types.ts';

/** Where a map's known cells are. Finding that is the only part of a decision that reads the whole map. */
export interface KnownRuns {
  /** Pairs of cell indexes [from, to), in order. Each lies in one row, at least 8 cells from the next in that row. */
  runs: number[];
  bounds: CellRect;
  kind: MapKind;
}

function nextKnownWord(words: Int32Array, from: number): number {
  let i = from;
  for (const last = words.length - 8; i <= last; i = (i + 8) | 0) {
    const first = words[i] & words[(i + 1) | 0] & words[(i + 2) | 0] & words[(i + 3) | 0];
    if ((first & words[(i + 4) | 0] & words[(i + 5) | 0] & words[(i + 6) | 0] & words[(i + 7) | 0]) !== -1) break;
  }
  while (i < words.length && words[i] === -1) i++;
  return i;
}

function anyGraded(cells: Int8Array, from: number, to: number): boolean {
  for (let cell = from; cell < to; cell++) if (cells[cell] > 0 && cells[cell] < 100) return true;
  return false;
}

export function knownRuns(grid: OccupancyGrid): KnownRuns {
  const { width } = grid;
  const cells = grid.cells.byteOffset % 4 === 0 ? grid.cells : new Int8Array(grid.cells);
  const words = new Int32Array(cells.buffer, cells.byteOffset, cells.length >> 2);
  const runs: number[] = [];
  let [left, right, graded] = [width, 0, false];
  const add = (start: number, end: number) => {
    for (let rowStart = start - (start % width); rowStart < end; rowStart += width) {
      let from = Math.max(start, rowStart);
      let to = Math.min(end, rowStart + width);
      while (from < to && cells[from] < 0) from++;
      while (from < to && cells[to - 1] < 0) to--;
      if (from === to) continue;
      left = Math.min(left, from - rowStart);
      right = Math.max(right, to - rowStart);
      const before = runs.length > 0 ? runs[runs.length - 1] : -1;
      if (before > rowStart && from - before < 8) runs[runs.length - 1] = to;
      else runs.push(from, to);
    }
  };
  for (let i = nextKnownWord(words, 0); i < words.length; i = nextKnownWord(words, i)) {
    const first = i;
    for (; i < words.length && words[i] !== -1; i++) {
      if (words[i] !== 0 && !graded) graded = anyGraded(cells, i << 2, (i + 1) << 2);
    }
    add(first << 2, i << 2);
  }
  add(words.length << 2, cells.length);
  const kind = graded || anyGraded(cells, words.length << 2, cells.length) ? 'graded' : 'three-valued';
  if (runs.length === 0) return { runs, kind, bounds: { col: 0, row: 0, width: 0, height: 0 } };
  const [bottom, top] = [Math.floor(runs[0] / width), Math.floor(runs[runs.length - 2] / width) + 1];
  return { runs, kind, bounds: { col: left, row: bottom, width: right - left, height: top - bottom } };
}
