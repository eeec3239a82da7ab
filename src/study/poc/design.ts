import type { ProofOfConceptSettings } from '../study-schema.ts';
import type { Design, Measure, Setting, Variant } from '../types.ts';

const COSTS = [
  { suffix: 'iterations', topic: 'Iterations', unit: 'iterations' },
  { suffix: 'distance_m', topic: 'Distance', unit: 'm' },
];

const MEASURES: Measure[] = COSTS.flatMap(({ suffix, topic, unit }) =>
  ['entropy', 'area'].map((what) => ({ column: `${what}_99_${suffix}`, topic, mark: `99% of ${what}`, unit })),
);

export function pocDesign(poc: ProofOfConceptSettings, seeds: number[], variants: Variant[]): Design {
  const setting = (radiusM: number, noise: number, [x, y]: [number, number], seed: number): Setting => ({
    columns: { radius: radiusM, noise, start_x: x, start_y: y, seed },
    condition: `r = ${radiusM}, σ = ${noise}`,
    job: ({ entropy }) => ({
      kind: 'poc',
      world: { size: poc.size, obstacles: poc.obstacles, seed },
      start: { x, y },
      radiusM,
      noise,
      entropy,
      minPathM: poc.minPath,
      negligibleNats: poc.negligibleGain,
    }),
  });
  const settings = seeds.flatMap((seed) =>
    poc.radii.flatMap((radiusM) =>
      poc.noise.flatMap((noise) => poc.starts.map((start) => setting(radiusM, noise, start, seed))),
    ),
  );
  return { settings, variants, measures: MEASURES, headline: MEASURES[0] };
}
