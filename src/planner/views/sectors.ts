import { beamsAround } from '../../grid/beams.ts';
import type { Blocks } from './blocks.ts';
import { firstInView } from './view.ts';

/** Rays down the middle of equal sectors. Each step stands for `weights[step]` blocks of its sector's area. */
export interface SectorRays {
  around: number;
  inView: number;
  starts: Int32Array;
  offsets: Int32Array;
  /** For a diagonal step, a block beside it: a ray must not slip through a diagonal wall. Else the step's own block. */
  besides: Int32Array;
  weights: Float32Array;
  /** The length of each sector's steps. */
  stridesM: Float64Array;
}

/** About `sectors` of them go all round. A sensor without `beams` misses nothing in its view. */
export function traceSectors(
  { sideM, across }: Blocks,
  sectors: number,
  { rangeM, fovRad, beams = Number.POSITIVE_INFINITY }: { rangeM: number; fovRad: number; beams?: number },
): SectorRays {
  const { around, inView } = beamsAround({ beams: Math.ceil((sectors * fovRad) / (2 * Math.PI)), fovRad });
  const reach = rangeM / sideM;
  const capacity = around * (Math.floor(reach) + 1);
  const rays = {
    around,
    inView,
    starts: new Int32Array(around + 1),
    offsets: new Int32Array(capacity),
    besides: new Int32Array(capacity),
    weights: new Float32Array(capacity),
    stridesM: new Float64Array(around),
  };
  const sectorRad = (2 * Math.PI) / around;
  let step = 0;
  for (let sector = 0; sector < around; sector++) {
    const [cos, sin] = [Math.cos(sector * sectorRad), Math.sin(sector * sectorRad)];
    const stride = 1 / Math.max(Math.abs(cos), Math.abs(sin));
    for (let i = 1, lastCol = 0, lastRow = 0; i * stride <= reach; i++, step++) {
      const col = Math.round(i * stride * cos);
      const row = Math.round(i * stride * sin);
      rays.offsets[step] = row * across + col;
      rays.besides[step] = col !== lastCol && row !== lastRow ? lastRow * across + col : rays.offsets[step];
      // A sensor with few beams misses whole blocks between them.
      const seenShare = Math.min(1, beams / (i * stride * fovRad));
      rays.weights[step] = i * stride * sectorRad * stride * seenShare;
      lastCol = col;
      lastRow = row;
    }
    rays.starts[sector + 1] = step;
    rays.stridesM[sector] = stride * sideM;
  }
  return rays;
}

/** The sum over the sectors in view from this heading, in the grid's frame. */
export function sumInView(bySector: Float64Array, { around, inView }: SectorRays, headingRad: number): number {
  const first = firstInView(headingRad, around, inView);
  let sum = 0;
  for (let i = 0; i < inView; i++) sum += bySector[(first + i) % around];
  return sum;
}
