import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  behavioralEntropy,
  cellEntropyTable,
  entropy,
  prelecWeight,
  renyiEntropy,
  shannonEntropy,
} from '../../src/entropy/entropy.ts';
import { perceptiveness, sensitivity } from '../../src/entropy/sensitivity.ts';
import { Random } from '../../src/grid/random.ts';
import { hasShared, SHARED_DIR } from '../support/shared.ts';

const share = fc.double({ min: 0, max: 1, noNaN: true });
const parameter = fc.double({ min: -5, max: 7, noNaN: true }).map(Math.exp);
const normalised = (weights: number[]) => weights.map((weight) => weight / weights.reduce((a, b) => a + b));
const distribution = fc.array(fc.integer({ min: 1, max: 1000 }), { minLength: 2, maxLength: 12 }).map(normalised);
const check = (property) => fc.assert(property, { seed: 1, numRuns: 1000 });

describe.skipIf(!hasShared)('high-precision reference values', () => {
  const reference = () => JSON.parse(readFileSync(join(SHARED_DIR, 'reference/entropy.json'), 'utf8'));

  test('entropies, to 1e-9 relative', () => {
    expect(reference().entropy.length).toBeGreaterThan(0);
    for (const { p, nats, ...spec } of reference().entropy) {
      expect(Math.abs(entropy(p, spec) - nats), JSON.stringify({ p, spec })).toBeLessThanOrEqual(1e-9 * nats);
    }
  });

  test('sensitivity and perceptiveness', () => {
    for (const { sensitivity: value, ...spec } of reference().sensitivity) {
      expect(sensitivity(spec), JSON.stringify(spec)).toBeCloseTo(value, 9);
    }
    for (const family of ['behavioral', 'renyi', 'shannon'] as const) {
      expect(perceptiveness(family), family).toBeCloseTo(reference().perceptiveness[family], 9);
    }
  });
});

describe('entropy', () => {
  test('α = 1 and γ = 1 are Shannon', () => {
    check(
      fc.property(distribution, (p) => {
        expect(behavioralEntropy(p, 1)).toBeCloseTo(shannonEntropy(p), 12);
        expect(renyiEntropy(p, 1 + 1e-12)).toBeCloseTo(shannonEntropy(p), 9);
      }),
    );
  });

  test('the uniform distribution has ln M, and is the fixed point of the weighting', () => {
    check(
      fc.property(fc.integer({ min: 2, max: 50 }), parameter, (outcomes, value) => {
        const uniform = Array(outcomes).fill(1 / outcomes);
        expect(prelecWeight(1 / outcomes, value, outcomes)).toBeCloseTo(1 / outcomes, 10);
        expect(behavioralEntropy(uniform, value)).toBeCloseTo(Math.log(outcomes), 9);
        expect(renyiEntropy(uniform, value)).toBeCloseTo(Math.log(outcomes), 9);
      }),
    );
  });

  test('with two outcomes, Behavioral entropy is highest at the uniform distribution', () => {
    const percent = fc.nat(10_000).map((n) => n / 10_000);
    check(
      fc.property(fc.oneof(share, percent), parameter, (p, alpha) => {
        const nats = behavioralEntropy([p, 1 - p], alpha);
        return nats >= 0 && nats <= Math.LN2 + 1e-12;
      }),
    );
  });

  test("with six outcomes it is not, against the paper's Theorem 1", () => {
    const nats = behavioralEntropy([0.2, 0.2, 0.2, 0.2, 0.2, 0], 5);
    expect(nats).toBeCloseTo(1.8374, 4);
    expect(nats).toBeGreaterThan(Math.log(6));
  });

  test('the table of cells has 0 at certainty, and ln 2 for unknown', () => {
    const table = cellEntropyTable({ family: 'behavioral', alpha: 3 });
    expect([table[0], table[100], table[-1 & 255]]).toEqual([0, 0, Math.LN2]);
    expect(table[30]).toBe(behavioralEntropy([0.3, 0.7], 3));
  });
});

describe('sensitivity and perceptiveness', () => {
  test('closed forms', () => {
    expect(sensitivity({ family: 'shannon' })).toBeCloseTo(1 / 2, 10);
    expect(sensitivity({ family: 'shannon' }, 4)).toBeCloseTo((1 / 2 + 1 / 3 + 1 / 4) / 6, 10);
    expect(sensitivity({ family: 'renyi', gamma: 2 })).toBeCloseTo(2 - Math.PI / 2, 10);
    expect(sensitivity({ family: 'renyi', gamma: 1.00001 })).toBeCloseTo(1 / 2, 5);
    expect(perceptiveness('renyi')).toBeCloseTo(2 * Math.LN2 - 1, 10);
    expect(perceptiveness('behavioral', 3)).toBeCloseTo(Math.log(3) / 2, 10);
  });

  test.each([
    { family: 'behavioral', alpha: 0.3 },
    { family: 'behavioral', alpha: 4 },
    { family: 'renyi', gamma: 0.3 },
    { family: 'renyi', gamma: 40 },
  ] as const)('five outcomes agree with sampling the simplex: %j', (spec) => {
    const random = new Random(1);
    const samples = 40_000;
    let sum = 0;
    for (let i = 0; i < samples; i++) {
      sum += entropy(normalised(Array.from({ length: 5 }, () => -Math.log(1 - random.next()))), spec);
    }
    expect(sensitivity(spec, 5) * 24).toBeCloseTo(sum / samples, 2);
  });

  test('perceptiveness bounds every sensitivity, even where the mean entropy passes ln M', () => {
    const outcomes = 100;
    const inShannons = (nats: number) => nats / sensitivity({ family: 'shannon' }, outcomes);
    const found = [0.5, 2, 5, 20].map((alpha) => inShannons(sensitivity({ family: 'behavioral', alpha }, outcomes)));
    const nearZero = inShannons(sensitivity({ family: 'behavioral', alpha: 1e-9 }, outcomes));
    expect(Math.max(...found)).toBeGreaterThan(nearZero);
    expect(inShannons(perceptiveness('behavioral', outcomes))).toBeGreaterThanOrEqual(Math.max(...found));
  });
});
