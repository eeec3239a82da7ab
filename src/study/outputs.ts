import { join } from 'node:path';
import { summaryCsv, trialsCsv } from './csv-files.ts';
import { OUTPUTS, type ResultStore } from './result-store.ts';
import type { Study } from './types.ts';

/**
 * Writes the CSV files and the page from all that is stored, and returns their paths. A shard's trials are too few
 * to compare, so it writes only its rows, unless it completes the study.
 */
export async function writeOutputs(study: Study, store: ResultStore, options: { shard: boolean }) {
  const results = store.read();
  const contents = new Map([[OUTPUTS.trials, trialsCsv(study, results)]]);
  if (results.size === study.trials.length || (results.size > 0 && !options.shard)) {
    // The plotting library is slow to load.
    const { studyPage } = await import('./page/study-page.ts');
    contents.set(OUTPUTS.summary, summaryCsv(study, results)).set(OUTPUTS.page, studyPage(study, results));
  }
  for (const [name, content] of contents) store.write(name, content);
  return { results, files: [...contents.keys()].map((name) => join(store.folder, name)) };
}
