import type { Canvas } from '../canvas.ts';
import type { PlannerSettings } from '../types.ts';
import type { Valuation } from '../valuation.ts';

/** All that a view depends on, besides where it is from. */
export interface Sight {
  canvas: Canvas;
  settings: PlannerSettings;
  valuation: Valuation;
}

/** What the sensor would take in from one cell. */
export interface View {
  gainNats: number;
  /** The part of the gain that obstacles not yet mapped are unlikely to hide. */
  likelyNats: number;
  /** The part of that which is doubt about mapped ground, where the view tells the two apart. */
  doubtNats?: number;
  /** Towards the gain, in the grid's frame. */
  headingRad: number;
}

/** It faces the most gain, unless it is told which way to face. */
export type Viewer = (cell: number, facingRad?: number) => View;

/** The heading whose `inView` beams have the most gain; for a sensor that sees all round, towards the bulk of it. */
export function aimBeams(beamGains: Float64Array, inView: number): number {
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
  return centre * spacingRad;
}

/** The first of the `inView` beams, among those all round, that a sensor with this heading has. */
export function firstInView(headingRad: number, around: number, inView: number): number {
  return (Math.round((headingRad / (2 * Math.PI)) * around - (inView - 1) / 2) + 2 * around) % around;
}
