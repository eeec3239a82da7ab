import type { SensorModel } from '../types.ts';
import { exactViewer } from './beam-view.ts';
import { type Blocks, sumBlocks, WALL } from './blocks.ts';
import { type SectorRays, sumInView, traceSectors } from './sectors.ts';
import type { Sight } from './view.ts';
import { aimBeams, type Viewer } from './view.ts';

const SECTORS = 64;
/** How far a beam gets into unknown space, on average, before something stops it. */
const MEAN_FREE_PATH_M = 2;

/** The area that the sensor is likely to see from a place with nothing but unknown ground around it. */
export function openViewM2({ rangeM, fovRad }: SensorModel): number {
  const paths = rangeM / MEAN_FREE_PATH_M;
  return fovRad * MEAN_FREE_PATH_M * MEAN_FREE_PATH_M * (1 - Math.exp(-paths) * (1 + paths));
}

function castSectors(
  { nats, known, cellsPerBlock }: Blocks,
  { starts, offsets, besides, weights, stridesM }: SectorRays,
  origin: number,
  gains: Float64Array,
  likely: Float64Array,
  doubts: Float64Array,
): void {
  for (let sector = 0; sector < gains.length; sector++) {
    const lossPerCell = Math.min(1, stridesM[sector] / MEAN_FREE_PATH_M) / cellsPerBlock;
    let gainNats = 0;
    let likelyNats = 0;
    let doubtNats = 0;
    let chance = 1;
    for (let step = starts[sector], end = starts[sector + 1]; step < end; step++) {
      const block = origin + offsets[step];
      const count = known[block];
      if ((count | known[origin + besides[step]]) >= WALL) break;
      const unknown = cellsPerBlock - count;
      const knownNats = count === 0 ? 0 : nats[block] * weights[step];
      const blockNats = unknown * Math.LN2 * weights[step] + knownNats;
      gainNats += blockNats;
      likelyNats += blockNats * chance;
      doubtNats += knownNats * chance;
      chance *= 1 - unknown * lossPerCell;
    }
    gains[sector] = gainNats;
    likely[sector] = likelyNats;
    doubts[sector] = doubtNats;
  }
}

/**
 * The beam view, integrated along a few dozen rays over blocks of about 0.2 m. A block with any obstacle in it
 * stops a ray and counts for nothing, which also closes the pinholes in a thinly seen wall.
 */
export function blockViewer(sight: Sight, summed?: Blocks): Viewer {
  const { sensor, gainModel } = sight.settings;
  if (sensor.model !== 'beam' || gainModel !== 'sum') return exactViewer(sight);
  const blocks = summed ?? sumBlocks(sight);
  const rays = traceSectors(blocks, SECTORS, sensor);
  const [gains, likely, doubts] = [0, 1, 2].map(() => new Float64Array(rays.around));
  return (cell, facingRad) => {
    castSectors(blocks, rays, blocks.blockOf(cell), gains, likely, doubts);
    const headingRad = facingRad ?? aimBeams(likely, rays.inView);
    return {
      gainNats: sumInView(gains, rays, headingRad),
      likelyNats: sumInView(likely, rays, headingRad),
      doubtNats: sumInView(doubts, rays, headingRad),
      headingRad,
    };
  };
}
