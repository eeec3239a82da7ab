import { type BeamFan, beamsAround, traceFan } from '../grid/beams.ts';
import type { Pose } from '../grid/geometry.ts';
import { cellAt, geometryOf, type OccupancyGrid, UNKNOWN } from '../grid/grid.ts';
import type { Camera, KnownMap, PlannerSettings } from './types.ts';

/** The chance before any look, and the share of it that each look leaves. */
const PRIOR = 0.1;
const MISSED = 0.01;
/** The chance that a floor cell holds something unseen, by its count of looks. It reaches 0, so that searches end. */
export const UNSEEN_CHANCE = [PRIOR, PRIOR * MISSED, PRIOR * MISSED * MISSED, 0];
export const WELL_SEARCHED = UNSEEN_CHANCE.length - 1;
/** Marks the cells that one look has reached, so that each counts once however many beams cross it. */
const IN_THIS_LOOK = 0x80;
/** Beams for each cell of the view's rim, so that none is missed. */
const BEAMS_PER_RIM_CELL = 1.25;

/** Adds what the camera saw from each pose to the search layer. */
export class SearchCaster {
  private fan: { resolutionM: number; beams: BeamFan; inView: number } | null = null;

  constructor(
    private readonly camera: Camera,
    private readonly settings: PlannerSettings,
  ) {}

  /** A look adds 3, 2 or 1 to each free cell in view, by thirds of the range. Returns how many had had no look. */
  cast({ cells, ...geometry }: OccupancyGrid, searched: Uint8Array, pose: Pose): number {
    const origin = cellAt(geometry, pose);
    if (origin < 0) return 0;
    const { width, height } = geometry;
    const { freeBelowPercent, occupiedAbovePercent } = this.settings;
    const { beams, inView } = this.fanFor(geometry.resolutionM);
    const { count, starts, cols, rows } = beams;
    const [originCol, originRow] = [origin % width, Math.floor(origin / width)];
    const firstBeam = Math.round(((pose.yaw - geometry.origin.yaw) / (2 * Math.PI)) * count - (inView - 1) / 2);
    const reached: number[] = [];
    let fresh = 0;
    const look = (cell: number, worth: number) => {
      if (searched[cell] === 0) fresh++;
      searched[cell] = Math.min(WELL_SEARCHED, searched[cell] + worth) | IN_THIS_LOOK;
      reached.push(cell);
    };
    if (cells[origin] >= 0 && cells[origin] < freeBelowPercent) look(origin, WELL_SEARCHED);
    for (let i = 0; i < inView; i++) {
      const beam = (((firstBeam + i) % count) + count) % count;
      for (let first = starts[beam], end = starts[beam + 1], step = first; step < end; step++) {
        const col = originCol + cols[step];
        const row = originRow + rows[step];
        if (col < 0 || row < 0 || col >= width || row >= height) break;
        const cell = row * width + col;
        if (cells[cell] < 0 || cells[cell] > occupiedAbovePercent) break;
        if (searched[cell] < WELL_SEARCHED && cells[cell] < freeBelowPercent)
          look(cell, WELL_SEARCHED - Math.floor((3 * (step - first)) / (end - first)));
      }
    }
    for (const cell of reached) searched[cell] &= ~IN_THIS_LOOK;
    return fresh;
  }

  private fanFor(resolutionM: number) {
    if (this.fan?.resolutionM !== resolutionM) {
      const { rangeM, fovRad } = this.camera;
      const beams = Math.ceil((BEAMS_PER_RIM_CELL * fovRad * rangeM) / resolutionM);
      const { around, inView } = beamsAround({ beams, fovRad });
      this.fan = { resolutionM, beams: traceFan(around, rangeM / resolutionM), inView };
    }
    return this.fan;
  }
}

/** The search layer, to draw: floor runs from 100, never looked at, to 0, well searched. All else is unknown. */
export function unsearchedGrid({ grid, searched }: KnownMap, settings: PlannerSettings): OccupancyGrid | null {
  if (!searched) return null;
  const shades = UNSEEN_CHANCE.map((_, looks) => (looks === 0 ? 100 : 15 * (WELL_SEARCHED - looks)));
  const cells = grid.cells.map((value, cell) =>
    value >= 0 && value < settings.freeBelowPercent ? shades[searched[cell]] : UNKNOWN,
  );
  return { ...geometryOf(grid), cells };
}
