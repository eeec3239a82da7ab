/** What the sensor would take in from one cell. */
export interface View {
  gainNats: number;
  /** The part of the gain that obstacles not yet mapped are unlikely to hide. */
  likelyNats: number;
  /** Towards the gain, in the grid's frame. */
  headingRad: number;
}

export type Viewer = (cell: number) => View;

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
