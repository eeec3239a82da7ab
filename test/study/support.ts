import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readStudyFile } from '../../src/study/study-file.ts';
import { scratchDir } from '../support/cli.ts';

/** 4 settings of 4 entropies, in a world small enough for a trial to take milliseconds. */
export const SMALL_POC = `
proofOfConcept:
  size: [5, 7]
  obstacles: 1
  radii: [1.5]
  noise: [0, 2]
  starts: [[1, 1], [4, 6]]
entropies:
  - { family: shannon }
  - { alpha: 2 }
  - { alpha: 3 }
besides:
  - { alpha: 10 }
`;

export function studyFile(text, dir = scratchDir()) {
  const path = join(dir, 'study.yaml');
  writeFileSync(path, text);
  return { dir, path };
}

export function studyOf(text, overrides = []) {
  return readStudyFile(studyFile(text).path, overrides).study;
}
