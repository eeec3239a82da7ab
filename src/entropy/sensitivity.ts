import type { EntropySpec } from './entropy.ts';

// Each integral over the simplex is reduced to one or two dimensions, whatever the number of outcomes. The
// integrands are smooth and vanish at both ends, where the trapezoid rule converges exponentially.

const STEP = 0.1;
const RANGE = 40;

function integrate(integrand: (x: number) => number): number {
  let sum = 0;
  for (let i = -RANGE / STEP; i <= RANGE / STEP; i++) sum += integrand(i * STEP);
  return sum * STEP;
}

/** 1 / (M - 1)! */
function simplexVolume(outcomes: number): number {
  if (!Number.isInteger(outcomes) || outcomes < 2) throw new RangeError('outcomes must be a whole number from 2 up');
  let volume = 1;
  for (let k = 2; k < outcomes; k++) volume /= k;
  return volume;
}

/** The entropy is a sum of like terms, and each p is Beta(1, M - 1). The variable is x = ln(-ln p / ln M). */
function meanBehavioral(alpha: number, outcomes: number): number {
  const logOutcomes = Math.log(outcomes);
  // A large α squeezes the term into a spike about p = 1 / M, and the steps shrink with it.
  const scale = 1 / Math.max(1, alpha);
  const meanTerm = integrate((v) => {
    const surprise = logOutcomes * Math.exp(v * scale);
    const weighted = logOutcomes * Math.exp(alpha * v * scale);
    const density = (outcomes - 1) * Math.exp((outcomes - 2) * Math.log(-Math.expm1(-surprise)));
    return weighted * Math.exp(-weighted) * density * surprise * Math.exp(-surprise) * scale;
  });
  return outcomes * meanTerm;
}

/**
 * A uniform p is M exponential variables E over their sum. With F the distribution function of γ ln E - ln E',
 * the mean of ln Σ p^γ is ∫ (F - F^M) - γ (1 + 1/2 + … + 1/(M - 1)). Holds for an infinite γ too.
 */
function meanRenyi(gamma: number, outcomes: number): number {
  if (Math.abs(gamma - 1) < 1e-6) return meanBehavioral(1, outcomes);
  const logExponentialDensity = (v: number) => Math.exp(v - Math.exp(v));
  // Above γ = 1 the variable is divided by γ, which keeps it within the range of integration.
  const given = (u: number, v: number) =>
    gamma > 1 ? -Math.expm1(-Math.exp(u + v / gamma)) : Math.exp(-Math.exp(gamma * v - u));
  const spread = integrate((u) => {
    const below = integrate((v) => logExponentialDensity(v) * given(u, v));
    return below - Math.exp(outcomes * Math.log(below));
  });
  let harmonic = 0;
  for (let k = 1; k < outcomes; k++) harmonic += 1 / k;
  return gamma > 1 ? (harmonic - spread) / (1 - 1 / gamma) : (spread - gamma * harmonic) / (1 - gamma);
}

/** The integral of an entropy over all distributions on so many outcomes, in nats. */
export function sensitivity(spec: EntropySpec, outcomes = 2): number {
  const volume = simplexVolume(outcomes);
  if (spec.family === 'renyi') return volume * meanRenyi(spec.gamma, outcomes);
  return volume * meanBehavioral(spec.family === 'shannon' ? 1 : spec.alpha, outcomes);
}

/** The range of sensitivities that a family spans as its parameter varies, in nats. */
export function perceptiveness(family: EntropySpec['family'], outcomes = 2): number {
  const volume = simplexVolume(outcomes);
  if (family === 'shannon') return 0;
  // Rényi entropy falls from ln M as γ grows. Behavioral entropy starts at ln M too, and ends at 0.
  if (family === 'renyi') return volume * (Math.log(outcomes) - meanRenyi(Number.POSITIVE_INFINITY, outcomes));
  return volume * Math.max(Math.log(outcomes), highestMeanBehavioral(outcomes));
}

/** With many outcomes the mean rises above ln M on its way, so its peak is searched for, in ever finer steps of ln α. */
function highestMeanBehavioral(outcomes: number): number {
  let best = { logAlpha: 0, mean: 0 };
  for (let step = 0.5; step > 1e-5; step /= 10) {
    const centre = best.logAlpha;
    for (let i = -10; i <= 10; i++) {
      const logAlpha = centre + i * step;
      const mean = meanBehavioral(Math.exp(logAlpha), outcomes);
      if (mean > best.mean) best = { logAlpha, mean };
    }
  }
  return best.mean;
}
