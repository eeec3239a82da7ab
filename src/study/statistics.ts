export interface Interval {
  mean: number;
  /** The ends of a 95% confidence interval; NaN for fewer than two values. */
  low: number;
  high: number;
}

const CONFIDENCE = 0.95;

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function standardDeviation(values: readonly number[]): number {
  const centre = mean(values);
  return Math.sqrt(values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / (values.length - 1));
}

/** The value below which `share` of the values lie, interpolated as R and NumPy do by default. */
export function quantile(values: readonly number[], share: number): number {
  const sorted = Float64Array.from(values).sort();
  const position = share * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return below === above ? (below ?? Number.NaN) : below + (above - below) * (position % 1);
}

/** P(|T| < t) for Student's T, where t = √degrees · tan(angle). Whole degrees of freedom give a finite series. */
function centralProbability(angleRad: number, degrees: number): number {
  const odd = degrees % 2;
  const cos = Math.cos(angleRad);
  let term = odd ? cos : 1;
  let series = 0;
  for (let power = odd; power < degrees - 1; power += 2) {
    series += term;
    term *= (cos * cos * (power + 1)) / (power + 2);
  }
  return odd ? (2 / Math.PI) * (angleRad + Math.sin(angleRad) * series) : Math.sin(angleRad) * series;
}

function criticalT(degrees: number): number {
  let [low, high] = [0, Math.PI / 2];
  while (high - low > 1e-12) {
    const middle = (low + high) / 2;
    if (centralProbability(middle, degrees) < CONFIDENCE) low = middle;
    else high = middle;
  }
  return Math.sqrt(degrees) * Math.tan(low);
}

/** The mean, with Student's t interval. */
export function meanInterval(values: readonly number[]): Interval {
  const centre = mean(values);
  const count = values.length;
  const margin = count < 2 ? Number.NaN : (criticalT(count - 1) * standardDeviation(values)) / Math.sqrt(count);
  return { mean: centre, low: centre - margin, high: centre + margin };
}

/** The geometric mean of positive ratios, with the t interval of their logarithms. */
export function geometricMeanInterval(ratios: readonly number[]): Interval {
  const logs = meanInterval(ratios.map(Math.log));
  return { mean: Math.exp(logs.mean), low: Math.exp(logs.low), high: Math.exp(logs.high) };
}
