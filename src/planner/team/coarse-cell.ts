import type { Pose } from '../../grid/geometry.ts';
import type { KnownMap, PlannerSettings } from '../types.ts';
import { FLOOR, OPEN, SEARCHED } from './ground.ts';
import { latticeOn } from './lattice.ts';

const MAX_SAMPLES_ACROSS = 20;
/** A frontier counts only this far from every obstacle, as the robot's size asks. Nearer, it is a gap in a thinly seen wall. */
const CLEARANCE_M = { least: 0.25, most: 0.5 };
const SEARCHED_SHARE = 0.8;

/** Gives the flags of any coarse cell, from a robot's own map. `frame` is that map's pose in the team's. */
export function coarseCells({ grid, searched }: KnownMap, frame: Pose, settings: PlannerSettings) {
  const { freeBelowPercent, occupiedAbovePercent, robotRadiusM } = settings;
  const { cells, width, height, resolutionM } = grid;
  const across = Math.min(MAX_SAMPLES_ACROSS, Math.max(1, Math.round(1 / resolutionM)));
  const cellsUnder = latticeOn(grid, frame, across);
  const isFree = new Uint8Array(across * across);
  const stack = new Int32Array(across * across);

  const reach = Math.round(Math.min(CLEARANCE_M.most, Math.max(CLEARANCE_M.least, robotRadiusM)) / resolutionM);

  function isOpenFrontier(cell: number): boolean {
    const y = (cell / width) | 0;
    const x = cell - y * width;
    const atEdge = x === 0 || y === 0 || x === width - 1 || y === height - 1;
    if (!atEdge && (cells[cell - 1] | cells[cell + 1] | cells[cell - width] | cells[cell + width]) >= 0) return false;
    for (let row = Math.max(0, y - reach); row <= Math.min(height - 1, y + reach); row++) {
      for (let col = Math.max(0, x - reach); col <= Math.min(width - 1, x + reach); col++) {
        if (cells[row * width + col] > occupiedAbovePercent) return false;
      }
    }
    return true;
  }

  /** Clears one piece of floor, and returns its size and the sides that it reaches. */
  function takePiece(first: number): number {
    let [size, sides, waiting] = [0, 0, 1];
    stack[0] = first;
    isFree[first] = 0;
    const offer = (sample: number) => {
      if (isFree[sample]) stack[waiting++] = sample;
      isFree[sample] = 0;
    };
    while (waiting > 0) {
      const sample = stack[--waiting];
      const col = sample % across;
      size++;
      if (col === across - 1) sides |= 1;
      else offer(sample + 1);
      if (sample + across >= isFree.length) sides |= 2;
      else offer(sample + across);
      if (col === 0) sides |= 4;
      else offer(sample - 1);
      if (sample < across) sides |= 8;
      else offer(sample - across);
    }
    return (size << 4) | sides;
  }

  return (col: number, row: number): number => {
    const samples = cellsUnder(col, row);
    let [free, seen, isOpen] = [0, 0, false];
    for (let sample = 0; sample < samples.length; sample++) {
      const cell = samples[sample];
      if (cell < 0 || cells[cell] < 0 || cells[cell] >= freeBelowPercent) continue;
      isFree[sample] = 1;
      free++;
      if (searched?.[cell]) seen++;
      isOpen ||= isOpenFrontier(cell);
    }
    // A wall may split the cell, and then its larger piece stands for it.
    let largest = free === isFree.length ? FLOOR : 0;
    if (largest) isFree.fill(0);
    else
      for (let at = isFree.indexOf(1); at >= 0; at = isFree.indexOf(1, at)) largest = Math.max(largest, takePiece(at));
    const sides = largest & FLOOR;
    return sides && sides | (isOpen ? OPEN : 0) | (seen >= SEARCHED_SHARE * free ? SEARCHED : 0);
  };
}
