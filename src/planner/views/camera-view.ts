import { entropy } from '../../entropy/entropy.ts';
import { scratch } from '../scratch.ts';
import { UNSEEN_CHANCE, WELL_SEARCHED } from '../search-layer.ts';
import type { Camera } from '../types.ts';
import { tablesOf } from '../valuation.ts';
import { type Blocks, WALL } from './blocks.ts';
import { sumInView, traceSectors } from './sectors.ts';
import { aimBeams, type Sight } from './view.ts';

const SECTORS = 32;
/** A patch of unsearched floor is all that is in sight within this many times the camera's range. */
const PATCH_RANGES = 2.7;
const PATCH_SECTORS = 24;
/** Added to each patch, so that a crumb does not count as a job finished. */
const CRUMB_M2 = 0.3;

/** What the camera would take in from one cell. */
export interface CameraView {
  gainNats: number;
  /** The floor in view that has never been looked at. */
  unsearchedM2: number;
  headingRad: number;
}

export interface SearchSight {
  viewFrom(cell: number, facingRad?: number): CameraView;
  /**
   * How much a look from this cell finishes, from 0 to 1: the share of the unsearched floor in sight that is in range,
   * times the worth of the faintest doubt beside the greatest. Only an α that minds faint doubts minds leftovers.
   */
  finishingAt(cell: number): number;
  /** The search layer's entropy in each block, defined where the block has known cells. */
  nats: Float32Array;
  /** Counts these blocks as well searched. */
  forget(searchedBlocks: readonly number[]): void;
}

/** The search layer summed over the blocks: its entropy, and the cells that have had no look. */
function sumSearch({ canvas, settings, valuation }: Sight, blocks: Blocks, searched: Uint8Array) {
  const { values, width, spans, shifts } = canvas;
  const { specOf } = valuation;
  const { freeBelowPercent } = settings;
  const { blockCols, known } = blocks;
  const table = tablesOf(valuation, (spec) => UNSEEN_CHANCE.map((p) => entropy([p, 1 - p], spec)));
  const nats = new Float32Array(scratch('search-nats', known.length * 4), 0, known.length);
  const unseen = new Uint16Array(scratch('search-unseen', known.length * 2), 0, known.length);
  for (let i = 0; i < spans.length; i += 2) {
    for (let block = blocks.spans[i], end = blocks.spans[i + 1]; block < end; block++) nats[block] = unseen[block] = 0;
  }
  for (let i = 0; i < spans.length; i += 2) {
    const rowStart = spans[i] - (spans[i] % width);
    const firstBlock = blocks.spans[i] - blockCols[spans[i] - rowStart];
    for (let cell = spans[i], end = spans[i + 1], shift = shifts[i >> 1]; cell < end; cell++) {
      if (values[cell] >= freeBelowPercent) continue;
      const looks = searched[cell + shift];
      if (looks >= WELL_SEARCHED) continue;
      const block = firstBlock + blockCols[cell - rowStart];
      nats[block] += table[specOf[cell] * (WELL_SEARCHED + 1) + looks];
      if (looks === 0) unseen[block]++;
    }
  }
  return {
    nats,
    unseen,
    faintestNatsAt: (cell: number) => table[specOf[cell] * (WELL_SEARCHED + 1) + WELL_SEARCHED - 1],
  };
}

/** The camera's view over the blocks. It stops at obstacles and at unknown ground, as the search layer's looks do. */
export function searchSight(sight: Sight, blocks: Blocks, camera: Camera, searched: Uint8Array): SearchSight {
  const { nats, unseen, faintestNatsAt } = sumSearch(sight, blocks, searched);
  const rays = traceSectors(blocks, SECTORS, camera);
  const { around, inView, starts, offsets, besides, weights } = rays;
  const { known } = blocks;
  const [gains, cells] = [new Float64Array(around), new Float64Array(around)];
  const cellM2 = sight.canvas.resolutionM * sight.canvas.resolutionM;
  const viewFrom = (cell: number, facingRad?: number) => {
    const origin = blocks.blockOf(cell);
    for (let sector = 0; sector < around; sector++) {
      let gainNats = 0;
      let unseenCells = 0;
      for (let step = starts[sector], end = starts[sector + 1]; step < end; step++) {
        const block = origin + offsets[step];
        if (known[block] === 0 || (known[block] | known[origin + besides[step]]) >= WALL) break;
        gainNats += nats[block] * weights[step];
        unseenCells += unseen[block] * weights[step];
      }
      gains[sector] = gainNats;
      cells[sector] = unseenCells;
    }
    const headingRad = facingRad ?? aimBeams(gains, inView);
    const unsearchedM2 = sumInView(cells, rays, headingRad) * cellM2;
    return { gainNats: sumInView(gains, rays, headingRad), unsearchedM2, headingRad };
  };
  const wide = traceSectors(blocks, PATCH_SECTORS, { rangeM: PATCH_RANGES * camera.rangeM, fovRad: 2 * Math.PI });
  const finishingAt = (cell: number) => {
    const origin = blocks.blockOf(cell);
    let [near, all] = [0, CRUMB_M2 / cellM2];
    for (let sector = 0; sector < wide.around; sector++) {
      const nearEnd = wide.starts[sector] + Math.floor(camera.rangeM / wide.stridesM[sector]);
      for (let step = wide.starts[sector]; step < wide.starts[sector + 1]; step++) {
        const block = origin + wide.offsets[step];
        if (known[block] === 0 || (known[block] | known[origin + wide.besides[step]]) >= WALL) break;
        all += unseen[block] * wide.weights[step];
        if (step < nearEnd) near += unseen[block] * wide.weights[step];
      }
    }
    return (near * faintestNatsAt(cell)) / (all * Math.LN2);
  };
  const forget = (searchedBlocks: readonly number[]) => {
    for (const block of searchedBlocks) nats[block] = unseen[block] = 0;
  };
  return { viewFrom, finishingAt, nats, forget };
}
