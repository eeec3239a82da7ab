import { bodyHalfWidths, dilateRun } from '../grid/kernel.ts';
import type { Canvas } from './canvas.ts';
import { blankLayer, scratch } from './scratch.ts';
import type { PlannerSettings, Zone } from './types.ts';
import { forbiddenRuns } from './zones.ts';

/** The robot fits here, but no search has reached it. */
export const UNREACHED = 0x7fff_ffff;
export const BLOCKED = -1;
export const IN_ZONE = -2;

/** Where the robot can stand. */
export interface Terrain {
  canvas: Canvas;
  /** For each cell: `BLOCKED`, `IN_ZONE`, `UNREACHED`, or, after a search, the cost of getting there. */
  costs: Int32Array;
  /** The free cells that differ from a neighbour, in index order, whether or not the robot fits there. */
  gradientCells: Int32Array;
  /** How many cells are free. */
  floorCells: number;
  /** For a robot that may cross the boundaries: the costs as they would be if it might not. */
  fencedCosts?: Int32Array;
}

/** One pass that opens the free cells, lists those with a gradient, and lists the occupied ones. */
function classify(
  { values, words, width, spans }: Canvas,
  settings: PlannerSettings,
  costs: Int32Array,
  listed: Int32Array,
) {
  const { freeBelowPercent, occupiedAbovePercent } = settings;
  const wordsPerRow = width >> 2;
  // The two lists share one buffer, from its two ends: no cell is in both.
  let gradientCount = 0;
  let floorCells = 0;
  let occupiedFrom = listed.length;
  for (let span = 0; span < spans.length; span += 2) {
    for (let i = spans[span] >> 2, end = spans[span + 1] >> 2; i < end; i++) {
      const word = words[i];
      if (word === -1) continue;
      const first = i << 2;
      if ((word | words[i - 1] | words[i + 1] | words[i - wordsPerRow] | words[i + wordsPerRow]) === 0) {
        costs[first] = costs[first + 1] = costs[first + 2] = costs[first + 3] = UNREACHED;
        floorCells += 4;
        continue;
      }
      for (let cell = first; cell < first + 4; cell++) {
        const value = values[cell];
        if (value < freeBelowPercent) {
          costs[cell] = UNREACHED;
          floorCells++;
          const differs =
            (values[cell - 1] ^ value) |
            (values[cell + 1] ^ value) |
            (values[cell - width] ^ value) |
            (values[cell + width] ^ value);
          if (differs !== 0) listed[gradientCount++] = cell;
        } else if (value > occupiedAbovePercent && value <= 100) {
          listed[--occupiedFrom] = cell;
        }
      }
    }
  }
  return {
    floorCells,
    gradientCells: listed.subarray(0, gradientCount),
    occupiedDescending: listed.subarray(occupiedFrom),
  };
}

/** Blocks the kernel round each run of occupied cells. Where a wall goes on up or down, its next row covers that half. */
function inflate(
  { values, width, height }: Canvas,
  costs: Int32Array,
  occupiedDescending: Int32Array,
  halfWidths: readonly number[],
  occupiedAbove: number,
): void {
  const reach = halfWidths.length - 1;
  for (let i = 0; i < occupiedDescending.length; ) {
    const last = occupiedDescending[i];
    let first = last + 1;
    let up = 0;
    let down = 0;
    while (i < occupiedDescending.length && occupiedDescending[i] === first - 1) {
      first = occupiedDescending[i++];
      if (values[first + width] <= occupiedAbove || values[first + width] > 100) up = reach;
      if (values[first - width] <= occupiedAbove || values[first - width] > 100) down = reach;
    }
    const row = (last / width) | 0;
    for (let at = Math.max(0, row - down); at <= Math.min(height - 1, row + up); at++) {
      const half = halfWidths[Math.abs(at - row)];
      const end = at * width + Math.min(width, last + 1 - row * width + half);
      for (let cell = at * width + Math.max(0, first - row * width - half); cell < end; cell++) costs[cell] = BLOCKED;
    }
  }
}

/** 1 for each cell where the robot's body would overlap forbidden ground. */
function zoneMask(canvas: Canvas, zones: readonly Zone[], halfWidths: readonly number[]): Uint8Array {
  const mask = new Uint8Array(scratch('zone-mask', canvas.values.length), 0, canvas.values.length).fill(0);
  forbiddenRuns(zones, canvas, (run) => dilateRun(canvas, halfWidths, run, (from, to) => mask.fill(1, from, to)));
  return mask;
}

/** Algorithm 1's thresholds, gradient and obstacle kernel, and then the operator's zones. `layer` names its memory. */
export function surveyTerrain(
  canvas: Canvas,
  settings: PlannerSettings,
  zones: readonly Zone[],
  layer = 'costs',
): Terrain {
  const { spans } = canvas;
  const costs = blankLayer(layer, canvas);
  let spanCells = 0;
  for (let i = 0; i < spans.length; i += 2) spanCells += spans[i + 1] - spans[i];
  const listed = new Int32Array(scratch('listed', spanCells * 4), 0, spanCells);
  const { floorCells, gradientCells, occupiedDescending } = classify(canvas, settings, costs, listed);
  const halfWidths = bodyHalfWidths(settings.robotRadiusM, canvas.resolutionM);
  inflate(canvas, costs, occupiedDescending, halfWidths, settings.occupiedAbovePercent);
  if (zones.some(({ kind }) => kind !== 'alpha')) {
    const mask = zoneMask(canvas, zones, halfWidths);
    for (let i = 0; i < spans.length; i += 2) {
      for (let cell = spans[i]; cell < spans[i + 1]; cell++)
        if (mask[cell] && costs[cell] !== BLOCKED) costs[cell] = IN_ZONE;
    }
  }
  return { canvas, costs, gradientCells, floorCells };
}

/** A copy of the costs in another layer: as they are, or ready for a new search. */
export function copyCosts({ canvas, costs }: Terrain, layer: string, as: 'searched' | 'unsearched'): Int32Array {
  const { spans } = canvas;
  const copy = blankLayer(layer, canvas);
  const keeps = as === 'searched';
  for (let i = 0; i < spans.length; i += 2) {
    for (let cell = spans[i], end = spans[i + 1]; cell < end; cell++)
      copy[cell] = keeps || costs[cell] < 0 ? costs[cell] : UNREACHED;
  }
  return copy;
}

export function isReached(cost: number): boolean {
  return cost >= 0 && cost !== UNREACHED;
}

/** Whether zones forbid a goal here. */
export function inZone({ costs, fencedCosts }: Terrain, cell: number): boolean {
  return (fencedCosts ?? costs)[cell] === IN_ZONE;
}
