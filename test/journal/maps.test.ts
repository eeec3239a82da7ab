import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { unknownGrid } from '../../src/grid/grid.ts';
import { Random } from '../../src/grid/random.ts';
import { reproject } from '../../src/grid/reproject.ts';
import { MapDecoder, MapEncoder } from '../../src/journal/map-codec.ts';
import { JournalReader } from '../../src/journal/reader.ts';
import { JournalWriter } from '../../src/journal/writer.ts';
import { scratchDir } from '../support/cli.ts';
import { appendMap, pose } from './support.ts';

const geometry = (width, height, x = 0, y = 0, resolutionM = 0.1, yaw = 0) => ({
  width,
  height,
  resolutionM,
  origin: { x, y, yaw },
});

/** Maps that are scribbled on, grow, shrink, shift by parts of a cell, turn and change resolution. */
function* restlessMaps(seed, count) {
  const random = new Random(seed);
  let grid = unknownGrid(geometry(70, 45));
  for (let i = 0; i < count; i++) {
    const moves = random.next() < 0.15;
    if (moves) {
      const [resolutionM, yaw] = random.next() < 0.1 ? [0.07, 0.3] : [0.1, 0];
      const shape = geometry(random.below(100), random.below(100), random.between(-2, 2), 0.5, resolutionM, yaw);
      const next = unknownGrid(shape);
      reproject(grid.cells, grid, next.cells, next);
      grid = next;
    }
    const [col, row] = [random.below(grid.width), random.below(grid.height)];
    const changed = {
      col,
      row,
      width: random.below(grid.width - col + 1),
      height: random.below(grid.height - row + 1),
    };
    for (let r = row; r < row + changed.height; r++) {
      for (let c = col; c < col + changed.width; c++) {
        if (random.next() < 0.1) grid.cells[r * grid.width + c] = random.below(256);
      }
    }
    yield { grid, changed: moves || random.next() < 0.5 ? undefined : changed };
  }
}

const fingerprint = (grid) => ({ ...grid, cells: Buffer.from(grid.cells).toString('base64') });

describe('maps in a journal', () => {
  it.each([1, 2, 3])('come back exactly, in order and by seeking (seed %i)', (seed) => {
    const path = join(scratchDir(), 'maps.db');
    const writer = JournalWriter.create(path);
    writer.append(pose(0));
    const written = new Map();
    for (const update of restlessMaps(seed, 300)) {
      written.set(appendMap(writer, update).seq, fingerprint(update.grid));
      writer.append(pose(0));
    }
    writer.close();

    const journal = JournalReader.open(path);
    const replayed = (range) => {
      const maps = [];
      for (const { event, map } of journal.replay(range)) if (map) maps.push([event.seq, fingerprint(map.grid)]);
      return maps;
    };
    expect(replayed({})).toEqual([...written]);
    expect(replayed({ afterSeq: 333 })).toEqual([...written].filter(([seq]) => seq > 333));
    expect(journal.mapAt(1)).toBeNull();
    for (const [seq, grid] of written) if (seq % 14 === 0) expect(fingerprint(journal.mapAt(seq + 1))).toEqual(grid);
    // On by one map and by many, the same again, back within a run, and across keyframes.
    const mapAt = journal.mapCursor();
    for (const seq of [2, 4, 40, 40, 38, 500, 502, 260, 600, 2])
      expect(fingerprint(mapAt(seq))).toEqual(written.get(seq));
    expect(mapAt(1)).toBeNull();
  });

  it('are replayed with a block that holds every changed cell', () => {
    const [encoder, decoder] = [new MapEncoder(), new MapDecoder()];
    let before;
    let blocks = 0;
    for (const update of restlessMaps(4, 200)) {
      const { keyframe, tiles } = encoder.encode(update);
      const { grid, changed } = decoder.decode({ ...update.grid, keyframe }, tiles);
      if (changed) {
        blocks++;
        for (let row = changed.row; row < changed.row + changed.height; row++) {
          const start = row * grid.width + changed.col;
          before.set(grid.cells.subarray(start, start + changed.width), start);
        }
        expect(Buffer.from(before).equals(Buffer.from(grid.cells))).toBe(true);
      }
      before = grid.cells.slice();
    }
    expect(blocks).toBeGreaterThan(100);
  });

  it('cost almost nothing when a map only grows', () => {
    const random = new Random(1);
    const small = unknownGrid(geometry(200, 200));
    small.cells = small.cells.map(() => random.below(101));
    const grown = unknownGrid(geometry(260, 230, -3.3, -1.7));
    reproject(small.cells, small, grown.cells, grown);
    const encoder = new MapEncoder();
    expect(encoder.encode({ grid: small }).tiles.length).toBeGreaterThan(30_000);
    const { keyframe, tiles } = encoder.encode({ grid: grown });
    expect(keyframe).toBe(false);
    expect(tiles.length).toBeLessThan(16);
  });

  it('get a keyframe at intervals, so that a seek stays short', () => {
    const encoder = new MapEncoder();
    const grid = unknownGrid(geometry(8, 8));
    const keyframes = Array.from({ length: 250 }, (_, i) => i).filter(() => encoder.encode({ grid }).keyframe);
    expect(keyframes).toEqual([0, 120, 240]);
  });

  it('are refused past the size limit, before memory is taken', () => {
    const header = { ...geometry(1e6, 1e6), keyframe: true };
    expect(() => new MapDecoder().decode(header, new Uint8Array())).toThrow(/not within the limit/);
  });
});
