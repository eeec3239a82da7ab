import { cellEntropyTable } from '../entropy/entropy.ts';
import { beamsAround, traceFan } from '../grid/beams.ts';
import { type Canvas, latticeOffset } from './canvas.ts';
import { aimBeams, exactFootprint, type Footprint } from './footprint.ts';
import { scratch } from './scratch.ts';
import { T } from './tuning.ts';
import type { PlannerSettings } from './types.ts';

const BLOCK_M = T('block', 0.2);
const MAX_BEAMS = T('beams', 120);
/** How far a beam gets into unknown space, on average, before something stops it. */
const MEAN_FREE_PATH_M = T('mfp', 3);
const [WALL, RIM] = [1, 2];

/** The canvas in square blocks, with a ring of `RIM` blocks round it. */
interface Blocks {
  side: number;
  across: number;
  nats: Float64Array;
  /** Cells of the block that are not unknown. */
  known: Int32Array;
  kinds: Uint8Array;
  blockOf(cell: number): number;
}

function sumBlocks(canvas: Canvas, settings: PlannerSettings): Blocks {
  const { values, words, width, height } = canvas;
  const side = Math.max(1, Math.round(Math.min(BLOCK_M, settings.sensor.rangeM / 10) / canvas.resolutionM));
  const offset = latticeOffset(canvas);
  const blockAlong = (index: number, shift: number) =>
    Math.floor((index + shift) / side) - Math.floor(shift / side) + 1;
  const blockCols = Int32Array.from({ length: width }, (_, col) => blockAlong(col, offset.cols));
  const across = blockCols[width - 1] + 2;
  const count = across * (blockAlong(height - 1, offset.rows) + 2);
  const nats = new Float64Array(scratch('block-nats', count * 8), 0, count).fill(0);
  const known = new Int32Array(scratch('block-known', count * 4), 0, count).fill(0);
  const kinds = new Uint8Array(count).fill(RIM, 0, across).fill(RIM, count - across);
  for (let block = across; block < count; block += across) kinds[block - 1] = kinds[block] = RIM;
  const entropies = cellEntropyTable(settings.entropy);
  const occupiedAbove = settings.occupiedAbovePercent;
  const sumRow = (rowStart: number, blockRowStart: number) => {
    for (let col = 0; col < width; col += 4) {
      const word = words[(rowStart + col) >> 2];
      if (word === -1) continue;
      for (let i = col; i < col + 4; i++) {
        const block = blockRowStart + blockCols[i];
        const value = word === 0 ? 0 : values[rowStart + i];
        if (value > 100) continue;
        known[block]++;
        if (value === 0) continue;
        nats[block] += entropies[value];
        if (value > occupiedAbove) kinds[block] = WALL;
      }
    }
  };
  for (let row = 0; row < height; row++) sumRow(row * width, blockAlong(row, offset.rows) * across);
  for (let block = 0; block < count; block++) nats[block] += (side * side - known[block]) * Math.LN2;
  const blockOf = (cell: number) =>
    blockAlong(Math.floor(cell / width), offset.rows) * across + blockCols[cell % width];
  return { side, across, nats, known, kinds, blockOf };
}

/**
 * The beam footprint over blocks of about 0.2 m, at a twentieth of the cost. A block with any obstacle in it stops a
 * beam and counts for nothing, which also closes the pinholes in a thinly seen wall.
 */
export function blockFootprint(canvas: Canvas, settings: PlannerSettings): Footprint {
  const { sensor } = settings;
  if (sensor.model !== 'beam' || settings.gainModel !== 'sum') return exactFootprint(canvas, settings);
  const { side, across, nats, known, kinds, blockOf } = sumBlocks(canvas, settings);
  const blockM = side * canvas.resolutionM;
  const beams = Math.min(sensor.beams, Math.ceil((MAX_BEAMS * sensor.fovRad) / (2 * Math.PI)));
  const { around, inView } = beamsAround({ beams, fovRad: sensor.fovRad });
  const { starts, cols, rows } = traceFan(around, sensor.rangeM / blockM);
  const offsets = Int32Array.from(cols, (col, step) => rows[step] * across + col);
  const cellsPerBlock = side * side;
  const lossPerUnknownCell = Math.min(1, blockM / MEAN_FREE_PATH_M) / cellsPerBlock;
  // Marks are kept by place in the footprint, which reaches past the rim.
  const reach = Math.ceil(sensor.rangeM / blockM) + 1;
  const places = Int32Array.from(cols, (col, step) => (rows[step] + reach) * (2 * reach + 1) + col + reach);
  const marks = new Int32Array((2 * reach + 1) * (2 * reach + 1));
  const beamGains = new Float64Array(around);
  let epoch = 0;

  const sweep = (origin: number, firstBeam: number, count: number) => {
    const mark = ++epoch;
    let gainNats = kinds[origin] === WALL ? 0 : nats[origin];
    let likelyNats = gainNats;
    for (let i = 0; i < count; i++) {
      const beam = (firstBeam + i) % around;
      let beamNats = 0;
      let chance = 1;
      let beyondRim = false;
      for (let step = starts[beam], end = starts[beam + 1]; step < end; step++) {
        let blockNats = cellsPerBlock * Math.LN2;
        let unknownCells = cellsPerBlock;
        if (!beyondRim) {
          const block = origin + offsets[step];
          if (kinds[block] === WALL) break;
          blockNats = nats[block];
          if (blockNats === 0) continue;
          beyondRim = kinds[block] === RIM;
          unknownCells -= known[block];
        }
        if (marks[places[step]] !== mark) {
          marks[places[step]] = mark;
          gainNats += blockNats;
          beamNats += blockNats * chance;
        }
        chance *= 1 - unknownCells * lossPerUnknownCell;
      }
      beamGains[beam] = beamNats;
      likelyNats += beamNats;
    }
    return { gainNats, likelyNats };
  };
  return (cell) => {
    const allRound = sweep(blockOf(cell), 0, around);
    const { firstBeam, headingRad } = aimBeams(beamGains, inView);
    return { ...(inView < around ? sweep(blockOf(cell), firstBeam, inView) : allRound), headingRad };
  };
}
