/** Beams from the centre of cell (0, 0), as the cells that each one crosses, nearest first. */
export interface BeamFan {
  count: number;
  /** Beam b owns the steps from `starts[b]` up to `starts[b + 1]`. It points at 2πb / count. */
  starts: Int32Array;
  cols: Int16Array;
  rows: Int16Array;
}

const MAX_REACH_CELLS = 4000;

/** Steps go through cell edges only, so that a beam cannot slip between two diagonal wall cells. */
export function traceFan(count: number, rangeCells: number): BeamFan {
  const range = Math.min(rangeCells, MAX_REACH_CELLS);
  const capacity = count * (Math.ceil(range * Math.SQRT2) + 2);
  const fan = {
    count,
    starts: new Int32Array(count + 1),
    cols: new Int16Array(capacity),
    rows: new Int16Array(capacity),
  };
  let step = 0;
  for (let beam = 0; beam < count; beam++) {
    const cos = Math.cos((2 * Math.PI * beam) / count);
    const sin = Math.sin((2 * Math.PI * beam) / count);
    let [across, up] = [0, 0];
    for (;;) {
      if ((across + 0.5) * Math.abs(sin) <= (up + 0.5) * Math.abs(cos)) across++;
      else up++;
      if (across * across + up * up > range * range + 1e-4) break;
      fan.cols[step] = cos < 0 ? -across : across;
      fan.rows[step++] = sin < 0 ? -up : up;
    }
    fan.starts[beam + 1] = step;
  }
  return fan;
}

const MAX_BEAMS_AROUND = 4096;

/** How many beams, at the sensor's own spacing, go all the way round; and how many of them it has at once. */
export function beamsAround(sensor: { beams: number; fovRad: number }): { around: number; inView: number } {
  const share = sensor.fovRad / (2 * Math.PI);
  const around = Math.min(MAX_BEAMS_AROUND, Math.round(sensor.beams / share));
  return { around, inView: Math.min(around, Math.max(1, Math.round(around * share))) };
}
