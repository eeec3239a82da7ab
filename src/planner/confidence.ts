import { type BeamFan, beamsAround, traceFan } from '../grid/beams.ts';
import type { Pose } from '../grid/geometry.ts';
import { cellAt, geometryOf, type OccupancyGrid } from '../grid/grid.ts';
import { knownRuns } from './known-runs.ts';
import type { KnownMap, MapKind, PlannerSettings } from './types.ts';

/** A cell's count of looks stops here, so that looking again gains nothing and missions end. */
const WELL_SEEN = 12;
const COUNT_BITS = 0x0f;
/** Set beside the count once a cell has been seen clearly as free. An obstacle there came later, and may leave. */
export const WAS_CLEAR = 0x10;
const CLEAR_AT = 6;
/** The chance, in percent, that a three-valued map is wrong about a cell that no recorded beam has reached. */
const GLIMPSED_DOUBT_PERCENT = 20;

/** Adds what the sensor saw from each pose to the confidence layer. */
export class LookCaster {
  private fan: { resolutionM: number; beams: BeamFan } | null = null;

  constructor(private readonly settings: PlannerSettings) {}

  /** A beam adds 3, 2 or 1 to each known cell that it reaches, by thirds of its range. */
  cast(grid: OccupancyGrid, looks: Uint8Array, pose: Pose): void {
    const origin = cellAt(grid, pose);
    if (origin < 0) return;
    const { width, height, cells } = grid;
    const { sensor, occupiedAbovePercent, freeBelowPercent } = this.settings;
    const { around, inView } = beamsAround(sensor);
    if (this.fan?.resolutionM !== grid.resolutionM) {
      this.fan = { resolutionM: grid.resolutionM, beams: traceFan(around, sensor.rangeM / grid.resolutionM) };
    }
    const { starts, cols, rows } = this.fan.beams;
    const originCol = origin % width;
    const originRow = (origin - originCol) / width;
    const firstBeam = Math.round(((pose.yaw - grid.origin.yaw) / (2 * Math.PI)) * around - (inView - 1) / 2);
    if (cells[origin] >= 0) looks[origin] |= (looks[origin] & COUNT_BITS) === 0 ? WELL_SEEN : 0;
    for (let i = 0; i < inView; i++) {
      const beam = (((firstBeam + i) % around) + around) % around;
      const [first, end] = [starts[beam], starts[beam + 1]];
      for (let step = first; step < end; step++) {
        const col = originCol + cols[step];
        const row = originRow + rows[step];
        if (col < 0 || row < 0 || col >= width || row >= height) break;
        const cell = row * width + col;
        const value = cells[cell];
        if (value < 0) break;
        const before = looks[cell];
        if (before !== (WELL_SEEN | WAS_CLEAR)) {
          const count = Math.min(
            WELL_SEEN,
            (before & COUNT_BITS) + 3 - Math.floor((3 * (step - first)) / (end - first)),
          );
          looks[cell] = count | (value < freeBelowPercent && count >= CLEAR_AT ? WAS_CLEAR : before & WAS_CLEAR);
        }
        if (value > occupiedAbovePercent) break;
      }
    }
  }
}

/**
 * What the planner takes a cell to be, indexed by `looks << 8 | value`. A three-valued map is graded by its looks.
 * A graded map keeps its values, except that a well-seen cell is settled: its mapper will get no surer.
 */
export function perceptionTable(kind: MapKind, settings: PlannerSettings): Uint8Array {
  const { freeBelowPercent, occupiedAbovePercent } = settings;
  const table = new Uint8Array(2 * WAS_CLEAR * 256).fill(255);
  const mostDoubt = Math.min(GLIMPSED_DOUBT_PERCENT, freeBelowPercent - 1, 99 - occupiedAbovePercent);
  for (let looks = 0; looks < 2 * WAS_CLEAR; looks++) {
    const unseen = 1 - Math.min(looks & COUNT_BITS, WELL_SEEN) / WELL_SEEN;
    const doubt = Math.round(mostDoubt * unseen * unseen);
    for (let value = 0; value <= 100; value++) {
      let perceived = value;
      if (kind === 'three-valued' || unseen === 0) {
        if (value < freeBelowPercent) perceived = doubt;
        if (value > occupiedAbovePercent) perceived = 100 - doubt;
      }
      table[(looks << 8) | value] = perceived;
    }
  }
  return table;
}

export function mapKindOf(grid: OccupancyGrid): MapKind {
  return knownRuns(grid).kind;
}

/** The map as the planner perceives it. */
export function perceivedGrid({ grid, looks }: KnownMap, settings: PlannerSettings): OccupancyGrid {
  if (!looks) return grid;
  const table = perceptionTable(mapKindOf(grid), settings);
  const cells = new Int8Array(grid.cells.length);
  for (let i = 0; i < cells.length; i++) cells[i] = table[(looks[i] << 8) | (grid.cells[i] & 0xff)];
  return { ...geometryOf(grid), cells };
}
