import { beamsAround, traceFan } from '../grid/beams.ts';
import { type Canvas, RIM_BYTE, UNKNOWN_BYTE } from './canvas.ts';
import { gainTable, MAX_BEAMS_PER_CELL } from './gain-table.ts';
import { scratch } from './scratch.ts';
import type { PlannerSettings } from './types.ts';

/** What the sensor would take in from one cell. */
export interface View {
  gainNats: number;
  /** The part of the gain that obstacles not yet mapped are unlikely to hide. */
  likelyNats: number;
  /** Towards the gain, in the grid's frame. */
  headingRad: number;
}

export type Footprint = (cell: number) => View;

/** The run of `inView` beams with the most gain; for a sensor that sees all round, the mean direction of the gain. */
export function aimBeams(beamGains: Float64Array, inView: number): { firstBeam: number; headingRad: number } {
  const around = beamGains.length;
  const spacingRad = (2 * Math.PI) / around;
  // A quarter turn is wide enough to find the bulk of the gain.
  const span = inView < around ? inView : Math.ceil(around / 4);
  let sum = 0;
  for (let beam = 0; beam < span; beam++) sum += beamGains[beam];
  let [best, firstBeam] = [sum, 0];
  for (let beam = 1; beam < around; beam++) {
    sum += beamGains[(beam + span - 1) % around] - beamGains[beam - 1];
    if (sum > best + 1e-9) [best, firstBeam] = [sum, beam];
  }
  // Centre the view on the gain inside that run: a narrow target fits in many runs.
  let moment = 0;
  for (let i = 0; i < span; i++) moment += i * beamGains[(firstBeam + i) % around];
  const centre = firstBeam + (best > 1e-9 ? moment / best : 0);
  return { firstBeam: (Math.round(centre - (inView - 1) / 2) + around) % around, headingRad: centre * spacingRad };
}

function beamFootprint({ values, width, resolutionM }: Canvas, settings: PlannerSettings): Footprint {
  const { around, inView } = beamsAround(settings.sensor);
  const { starts, cols, rows } = traceFan(around, settings.sensor.rangeM / resolutionM);
  const stepCount = starts[around];
  let reach = 0;
  for (let step = 0; step < stepCount; step++) reach = Math.max(reach, Math.abs(cols[step]), Math.abs(rows[step]));
  // Number the footprint's cells in the order met, so that a beam walks `marks` nearly in sequence.
  const side = 2 * reach + 1;
  const numbers = new Int32Array(scratch('footprint', side * side * 4), 0, side * side).fill(-1);
  const [offsets, slots] = [new Int32Array(stepCount), new Int32Array(stepCount)];
  let slotCount = 0;
  for (let step = 0; step < stepCount; step++) {
    const place = (rows[step] + reach) * side + cols[step] + reach;
    if (numbers[place] < 0) numbers[place] = slotCount++;
    slots[step] = numbers[place];
    offsets[step] = rows[step] * width + cols[step];
  }
  // A mark is `epoch` plus the beams that have crossed the cell in this sweep, so sweeps need no clearing.
  const marks = new Int32Array(slotCount);
  let epoch = 0;
  const table = gainTable(settings);
  const occupiedAbove = settings.occupiedAbovePercent;
  const beamGains = new Float64Array(around);

  const castBeam = (cell: number, beam: number, base: number): number => {
    let nats = 0;
    let beyondRim = false;
    for (let step = starts[beam], end = starts[beam + 1]; step < end; step++) {
      const value: number = beyondRim ? UNKNOWN_BYTE : values[cell + offsets[step]];
      if (value === 0) continue;
      const slot = slots[step];
      const earlier = marks[slot] > base ? marks[slot] - base : 0;
      if (earlier < MAX_BEAMS_PER_CELL) {
        marks[slot] = base + earlier + 1;
        nats += table[(earlier << 8) | value];
      }
      if (value === RIM_BYTE) beyondRim = true;
      else if (value > occupiedAbove && value <= 100) break;
    }
    return nats;
  };
  const sweep = (cell: number, firstBeam: number, count: number): number => {
    epoch += MAX_BEAMS_PER_CELL;
    let nats = table[values[cell]];
    for (let i = 0; i < count; i++) {
      const beam = (firstBeam + i) % around;
      beamGains[beam] = castBeam(cell, beam, epoch);
      nats += beamGains[beam];
    }
    return nats;
  };
  return (cell) => {
    const allRound = sweep(cell, 0, around);
    const { firstBeam, headingRad } = aimBeams(beamGains, inView);
    const gainNats = inView < around ? sweep(cell, firstBeam, inView) : allRound;
    return { gainNats, likelyNats: gainNats, headingRad };
  };
}

/** For each row offset from -reach to reach, how far the disc extends to either side, in cells. */
export function discHalfWidths(radiusCells: number): number[] {
  const reach = Math.floor(radiusCells + 1e-4);
  return Array.from({ length: 2 * reach + 1 }, (_, i) =>
    Math.floor(Math.sqrt(Math.max(0, radiusCells * radiusCells - (i - reach) * (i - reach))) + 1e-4),
  );
}

function discFootprint({ values, width, height, resolutionM }: Canvas, settings: PlannerSettings): Footprint {
  const table = gainTable(settings);
  const halfWidths = discHalfWidths(settings.sensor.rangeM / resolutionM);
  const reach = (halfWidths.length - 1) / 2;
  // Running sums along each row make a disc cost its height rather than its area.
  const sums = new Float64Array(scratch('footprint', (width + 1) * height * 8), 0, (width + 1) * height);
  for (let row = 0; row < height; row++) {
    const start = row * (width + 1);
    sums[start] = 0;
    for (let col = 0; col < width; col++) sums[start + col + 1] = sums[start + col] + table[values[row * width + col]];
  }
  const sumBefore = (row: number, col: number) => {
    const inside = row < 0 || row >= height ? 0 : Math.min(width, Math.max(0, col));
    return (inside > 0 ? sums[row * (width + 1) + inside] : 0) + (col - inside) * table[UNKNOWN_BYTE];
  };
  return (cell) => {
    const [col, row] = [cell % width, Math.floor(cell / width)];
    let [gainNats, eastward, northward] = [0, 0, 0];
    halfWidths.forEach((half, i) => {
      const at = (offset: number) => sumBefore(row + i - reach, col + offset);
      const rowNats = at(half + 1) - at(-half);
      gainNats += rowNats;
      eastward += at(half + 1) - at(1) - (at(0) - at(-half));
      northward += Math.sign(i - reach) * rowNats;
    });
    return { gainNats, likelyNats: gainNats, headingRad: Math.atan2(northward, eastward) };
  };
}

/** The paper's footprint, cell by cell. */
export function exactFootprint(canvas: Canvas, settings: PlannerSettings): Footprint {
  return settings.sensor.model === 'disc' ? discFootprint(canvas, settings) : beamFootprint(canvas, settings);
}
