import { createHash } from 'node:crypto';
import { dirname } from 'node:path';
import { geometryOf } from '../grid/grid.ts';
import { readMapFile } from '../grid/map-file.ts';
import { InputError } from '../input/errors.ts';
import { PRODUCT_VERSION } from '../input/package.ts';
import { resolveWrittenPath } from '../input/paths.ts';
import { readYamlFile } from '../input/yaml-file.ts';
import { newestVersion } from '../planner/strategies/index.ts';
import { PLANNER_VERSION, STRATEGIES } from '../planner/types.ts';
import { studySlips } from '../settings/study-slips.ts';
import { missionDesign } from './mission-design.ts';
import { pocDesign } from './poc/design.ts';
import { MAX_TRIALS, type StudyFile, studySchema } from './study-schema.ts';
import { bringsEntropies } from './teams.ts';
import type { Study } from './types.ts';

/** Counted from the lists' lengths, so that a huge study is refused before anything is built. */
function trialCount(file: StudyFile): number {
  const { proofOfConcept: poc, worlds = [], sensors, strategies } = file;
  const starts = worlds.reduce((count, world) => count + (world.starts?.length ?? 1), 0);
  const perSeedAndEntropy = poc
    ? poc.radii.length * poc.noise.length * poc.starts.length
    : starts * (sensors?.length ?? 1) * (strategies?.length ?? 1);
  const entropies = file.entropies.length + (file.besides?.length ?? 0);
  const variants = file.teams?.reduce((count, team) => count + (bringsEntropies(team) ? 1 : entropies), 0);
  return perSeedAndEntropy * file.seeds.length * (variants ?? entropies);
}

/** Maps count by their cells, not their paths, which differ between the machines that run shards. */
function digestOf(file: StudyFile, warnings: Set<string>): string {
  const hash = createHash('sha256');
  const versions = [PRODUCT_VERSION, PLANNER_VERSION, ...STRATEGIES.map(newestVersion)];
  const text = JSON.stringify({ ...file, name: undefined, versions }, (key, value) => {
    if ((key !== 'map' && key !== 'keepOutMask') || value === undefined) return value;
    const map = readMapFile(value);
    for (const warning of map.warnings) warnings.add(warning);
    hash.update(map.grid.cells);
    return geometryOf(map.grid);
  });
  return hash.update(text).digest('hex');
}

/** Reads a study file, after applying each `KEY=VALUE` of `overrides`, and lists its trials. Throws InputError. */
export function readStudyFile(path: string, overrides: readonly string[] = []): { study: Study; warnings: string[] } {
  const warnings = new Set<string>();
  const file = readYamlFile(path, studySchema, overrides, {
    slipsOf: studySlips,
    onWarning: (text) => warnings.add(text),
  });
  const count = trialCount(file);
  if (count > MAX_TRIALS) throw new InputError(`${path}: ${count} trials are over the limit of ${MAX_TRIALS}`);

  const { proofOfConcept, worlds = [], teams = [], mission } = file;
  for (const world of worlds) world.map &&= resolveWrittenPath(dirname(path), world.map);
  for (const keys of [mission, ...teams.flatMap(({ robots }) => robots)]) {
    if (keys?.keepOutMask) keys.keepOutMask = resolveWrittenPath(dirname(path), keys.keepOutMask);
  }

  const entropies = [
    ...file.entropies.map((entropy) => ({ entropy, besides: false })),
    ...(file.besides ?? []).map((entropy) => ({ entropy, besides: true })),
  ];
  const design = proofOfConcept
    ? pocDesign(proofOfConcept, file.seeds, entropies)
    : missionDesign(file, worlds, entropies);
  const trials = design.settings
    .flatMap((setting) => design.variants.map((variant) => ({ setting, variant })))
    .map((trial, i) => ({ n: i + 1, ...trial }));
  const digest = digestOf(file, warnings);
  return { study: { ...design, name: file.name, digest, trials }, warnings: [...warnings] };
}
