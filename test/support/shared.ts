import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../src/input/package.ts';

/** Public maps and reference values. They belong to their authors, so they live beside the project. */
export const SHARED_DIR = process.env.SORTIE_SHARED ?? packagePath('../shared');
export const hasShared = existsSync(join(SHARED_DIR, 'maps/index.json'));

if (!hasShared) {
  if (process.env.SORTIE_REQUIRE_SHARED) throw new Error(`${SHARED_DIR} is missing, and this run needs it`);
  console.warn(`Skipping what needs the public maps and reference values: ${SHARED_DIR} is missing.`);
}

/** The entries of the maps' index, each with its `name` and the `path` of its YAML file. */
export function sharedMaps() {
  if (!hasShared) return [];
  const index = JSON.parse(readFileSync(join(SHARED_DIR, 'maps/index.json'), 'utf8'));
  return Object.keys(index).map((name) => ({
    ...index[name],
    name,
    path: join(SHARED_DIR, 'maps', name, index[name].yaml),
  }));
}

/** The same for the courses: `subt_*` tunnels, with their artifacts, and `kth_*` floor plans. */
export function sharedCourses() {
  const file = join(SHARED_DIR, 'courses/index.json');
  if (!existsSync(file)) return [];
  return Object.entries(JSON.parse(readFileSync(file, 'utf8'))).map(([name, entry]) => ({
    ...entry,
    name,
    path: join(SHARED_DIR, 'courses', name, entry.yaml),
  }));
}
