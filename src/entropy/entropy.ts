export type EntropySpec =
  { family: 'behavioral'; alpha: number } | { family: 'shannon' } | { family: 'renyi'; gamma: number };

// Powers go through exp and log: `**` differs in its last bits between Node versions, and decisions must not.

/** -ln w(p), with β = (ln M)^(1-α) folded in so that a large α cannot overflow it. */
function prelecSurprise(p: number, alpha: number, outcomes: number): number {
  const logOutcomes = Math.log(outcomes);
  return logOutcomes * Math.exp(alpha * Math.log(-Math.log(p) / logOutcomes));
}

/** Prelec's weighting, with its fixed point at 1 / outcomes. */
export function prelecWeight(p: number, alpha: number, outcomes = 2): number {
  if (p <= 0) return 0;
  return p >= 1 ? 1 : Math.exp(-prelecSurprise(p, alpha, outcomes));
}

export function behavioralEntropy(probabilities: readonly number[], alpha: number): number {
  if (probabilities.length < 2) return 0;
  let nats = 0;
  for (const p of probabilities) {
    if (p <= 0 || p >= 1) continue;
    const surprise = prelecSurprise(p, alpha, probabilities.length);
    if (Number.isFinite(surprise)) nats += Math.exp(-surprise) * surprise;
  }
  return nats;
}

export function shannonEntropy(probabilities: readonly number[]): number {
  return probabilities.reduce((nats, p) => (p > 0 ? nats - p * Math.log(p) : nats), 0);
}

export function renyiEntropy(probabilities: readonly number[], gamma: number): number {
  if (gamma === 1) return shannonEntropy(probabilities);
  const possible = probabilities.filter((p) => p > 0);
  const logLargest = Math.log(possible.reduce((largest, p) => Math.max(largest, p), 0));
  // Σ p^γ = largest^(γ-1) · (1 + excess): no underflow at large γ, and no cancellation near 1.
  const excess = possible.reduce((sum, p) => sum + p * Math.expm1((gamma - 1) * (Math.log(p) - logLargest)), 0);
  return Math.max(0, Math.log1p(excess) / (1 - gamma) - logLargest);
}

/** Entropy in nats of a distribution over any number of outcomes. */
export function entropy(probabilities: readonly number[], spec: EntropySpec): number {
  switch (spec.family) {
    case 'behavioral':
      return behavioralEntropy(probabilities, spec.alpha);
    case 'renyi':
      return renyiEntropy(probabilities, spec.gamma);
    case 'shannon':
      return shannonEntropy(probabilities);
  }
}

/** Entropy of a grid cell, indexed by its value as a byte: 0..100 are percentages, all else is unknown. */
export function cellEntropyTable(spec: EntropySpec): Float64Array {
  const table = new Float64Array(256).fill(Math.LN2);
  for (let percent = 0; percent <= 100; percent++)
    table[percent] = entropy([percent / 100, (100 - percent) / 100], spec);
  return table;
}

export function describeEntropy(spec: EntropySpec): string {
  if (spec.family === 'shannon') return 'Shannon';
  return spec.family === 'renyi' ? `Rényi γ = ${spec.gamma}` : `Behavioral α = ${spec.alpha}`;
}
