import { beamsAround } from '../../grid/beams.ts';
import type { Canvas } from '../canvas.ts';
import type { PlannerSettings } from '../types.ts';
import { exactViewer } from './beam-view.ts';
import { type Blocks, sumBlocks, WALL } from './blocks.ts';
import { aimBeams, type Viewer } from './view.ts';

const BLOCK_M = 0.2;
const SECTORS = 64;
/** How far a beam gets into unknown space, on average, before something stops it. */
const MEAN_FREE_PATH_M = 2;

/** Rays down the middle of equal sectors. Each step stands for `weights[step]` blocks of its sector's area. */
interface SectorRays {
  starts: Int32Array;
  offsets: Int32Array;
  /** For a diagonal step, a block beside it: a ray must not slip through a diagonal wall. Else the step's own block. */
  besides: Int32Array;
  weights: Float32Array;
  /** The chance that each step is stopped, for each unknown cell in its block. */
  losses: Float32Array;
}

function traceSectors(
  { sideM, across, cellsPerBlock }: Blocks,
  sectors: number,
  sensor: { rangeM: number; spacingRad: number },
): SectorRays {
  const reach = sensor.rangeM / sideM;
  const capacity = sectors * (Math.floor(reach) + 1);
  const rays = {
    starts: new Int32Array(sectors + 1),
    offsets: new Int32Array(capacity),
    besides: new Int32Array(capacity),
    weights: new Float32Array(capacity),
    losses: new Float32Array(capacity),
  };
  const sectorRad = (2 * Math.PI) / sectors;
  let step = 0;
  for (let sector = 0; sector < sectors; sector++) {
    const [cos, sin] = [Math.cos(sector * sectorRad), Math.sin(sector * sectorRad)];
    const stride = 1 / Math.max(Math.abs(cos), Math.abs(sin));
    for (let i = 1, lastCol = 0, lastRow = 0; i * stride <= reach; i++, step++) {
      const [col, row] = [Math.round(i * stride * cos), Math.round(i * stride * sin)];
      rays.offsets[step] = row * across + col;
      rays.besides[step] = col !== lastCol && row !== lastRow ? lastRow * across + col : rays.offsets[step];
      // A sensor with few beams misses whole blocks between them.
      const seenShare = Math.min(1, 1 / (i * stride * sensor.spacingRad));
      rays.weights[step] = i * stride * sectorRad * stride * seenShare;
      rays.losses[step] = Math.min(1, (stride * sideM) / MEAN_FREE_PATH_M) / cellsPerBlock;
      lastCol = col;
      lastRow = row;
    }
    rays.starts[sector + 1] = step;
  }
  return rays;
}

function castSectors(
  { nats, known, cellsPerBlock }: Blocks,
  rays: SectorRays,
  origin: number,
  gains: Float64Array,
  likely: Float64Array,
): void {
  const { starts, offsets, besides, weights, losses } = rays;
  for (let sector = 0; sector < gains.length; sector++) {
    let gainNats = 0;
    let likelyNats = 0;
    let chance = 1;
    for (let step = starts[sector], end = starts[sector + 1]; step < end; step++) {
      const block = origin + offsets[step];
      const count = known[block];
      if ((count | known[origin + besides[step]]) >= WALL) break;
      const unknown = cellsPerBlock - count;
      const blockNats = (unknown * Math.LN2 + (count === 0 ? 0 : nats[block])) * weights[step];
      gainNats += blockNats;
      likelyNats += blockNats * chance;
      chance *= 1 - unknown * losses[step];
    }
    gains[sector] = gainNats;
    likely[sector] = likelyNats;
  }
}

/**
 * The beam view, integrated along a few dozen rays over blocks of about 0.2 m. A block with any obstacle in it
 * stops a ray and counts for nothing, which also closes the pinholes in a thinly seen wall.
 */
export function blockViewer(canvas: Canvas, settings: PlannerSettings): Viewer {
  const { sensor } = settings;
  if (sensor.model !== 'beam' || settings.gainModel !== 'sum') return exactViewer(canvas, settings);
  const blocks = sumBlocks(canvas, settings, Math.min(BLOCK_M, sensor.rangeM / 10));
  const { around, inView } = beamsAround({
    beams: Math.ceil((SECTORS * sensor.fovRad) / (2 * Math.PI)),
    fovRad: sensor.fovRad,
  });
  const rays = traceSectors(blocks, around, { rangeM: sensor.rangeM, spacingRad: sensor.fovRad / sensor.beams });
  const [gains, likely] = [new Float64Array(around), new Float64Array(around)];
  return (cell) => {
    castSectors(blocks, rays, blocks.blockOf(cell), gains, likely);
    const { firstBeam, headingRad } = aimBeams(likely, inView);
    const view = { gainNats: 0, likelyNats: 0, headingRad };
    for (let i = 0; i < inView; i++) {
      view.gainNats += gains[(firstBeam + i) % around];
      view.likelyNats += likely[(firstBeam + i) % around];
    }
    return view;
  };
}
