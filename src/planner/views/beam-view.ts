import { beamsAround, traceFan } from '../../grid/beams.ts';
import { RIM_BYTE, UNKNOWN_BYTE } from '../canvas.ts';
import { discViewer } from './disc-view.ts';
import { GAIN_TABLE_LENGTH, gainTables, MAX_BEAMS_PER_CELL } from './gain-table.ts';
import { aimBeams, firstInView, type Sight, type Viewer } from './view.ts';

// Local copies, which the compiler can treat as constants.
const MAX_BEAMS = MAX_BEAMS_PER_CELL;
const TABLE_LENGTH = GAIN_TABLE_LENGTH;

interface Caster {
  values: Uint8Array;
  specOf: Uint8Array;
  table: Float64Array;
  occupiedAbove: number;
  starts: Int32Array;
  offsets: Int32Array;
  /** Numbers the view's cells in the order met, so that a beam walks `marks` nearly in sequence. */
  slots: Int32Array;
  /** A sweep's `base` plus the beams that have crossed the cell in it, so that sweeps need no clearing. */
  marks: Int32Array;
}

/** Counts one more beam through a cell, and returns how many came before it. */
function cross(marks: Int32Array, slot: number, base: number): number {
  const since = (marks[slot] - base) | 0;
  const earlier = since & ~(since >> 31);
  marks[slot] = (base + earlier + ((earlier - MAX_BEAMS) >>> 31)) | 0;
  return earlier;
}

/** Thinly seen ground is speckled, so a branch on a cell's value would mostly be mispredicted: only the stop is one. */
function castBeam(caster: Caster, cell: number, beam: number, base: number): number {
  const { values, specOf, table, offsets, slots, marks } = caster;
  // Adding 1 wraps unknown round to 0, which leaves only occupied cells and the rim above this.
  const stopAbove = (caster.occupiedAbove + 1) | 0;
  const end = caster.starts[beam + 1];
  let nats = 0;
  for (let step = caster.starts[beam]; step < end; step++) {
    const at = (cell + offsets[step]) | 0;
    const value = values[at];
    nats += table[(specOf[at] * TABLE_LENGTH + (cross(marks, slots[step], base) << 8)) | value];
    if (((value + 1) & 0xff) <= stopAbove) continue;
    if (value === RIM_BYTE) while (++step < end) nats += table[(cross(marks, slots[step], base) << 8) | UNKNOWN_BYTE];
    break;
  }
  return nats;
}

function prepare(sight: Sight, around: number): Caster {
  const { settings, valuation } = sight;
  const { values, width, resolutionM } = sight.canvas;
  const { starts, cols, rows } = traceFan(around, settings.sensor.rangeM / resolutionM);
  const [offsets, slots] = [new Int32Array(starts[around]), new Int32Array(starts[around])];
  const sameCell = (a: number, b: number) => cols[a] === cols[b] && rows[a] === rows[b];
  let slotCount = 0;
  for (let beam = 0; beam < around; beam++) {
    for (let step = starts[beam], nth = 0; step < starts[beam + 1]; step++, nth++) {
      // A cell is the nth of every beam through it, and those beams are neighbours, round the circle too.
      const before = beam > 0 ? starts[beam - 1] + nth : step;
      if (before < starts[beam] && sameCell(before, step)) slots[step] = slots[before];
      else slots[step] = beam > 0 && nth < starts[1] && sameCell(nth, step) ? slots[nth] : slotCount++;
      offsets[step] = rows[step] * width + cols[step];
    }
  }
  const [table, marks] = [gainTables(sight), new Int32Array(slotCount)];
  const occupiedAbove = settings.occupiedAbovePercent;
  return { values, specOf: valuation.specOf, table, occupiedAbove, starts, offsets, slots, marks };
}

/** The cells that the sensor's beams cross, each up to and including the first occupied one. */
function beamViewer(sight: Sight): Viewer {
  const { around, inView } = beamsAround(sight.settings.sensor);
  const caster = prepare(sight, around);
  const beamGains = new Float64Array(around);
  let base = 0;
  const sweep = (cell: number, firstBeam: number, count: number): number => {
    base += MAX_BEAMS_PER_CELL;
    let nats = caster.table[caster.specOf[cell] * TABLE_LENGTH + caster.values[cell]];
    for (let i = 0; i < count; i++) {
      const beam = (firstBeam + i) % around;
      beamGains[beam] = castBeam(caster, cell, beam, base);
      nats += beamGains[beam];
    }
    return nats;
  };
  return (cell, facingRad) => {
    const allRound = sweep(cell, 0, around);
    const headingRad = facingRad ?? aimBeams(beamGains, inView);
    const gainNats = inView < around ? sweep(cell, firstInView(headingRad, around, inView), inView) : allRound;
    return { gainNats, likelyNats: gainNats, headingRad };
  };
}

/** The paper's view, cell by cell. */
export function exactViewer(sight: Sight): Viewer {
  return sight.settings.sensor.model === 'disc' ? discViewer(sight) : beamViewer(sight);
}
