import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { InputError } from '../input/errors.ts';
import { fileError, MIB, readInputFile } from '../input/files.ts';
import type { Figures, Study } from './types.ts';

export const OUTPUTS = { trials: 'trials.csv', summary: 'summary.csv', page: 'index.html' };

const MANIFEST = 'study.json';
const RESULTS = 'results';

const manifestSchema = z.object({ digest: z.string() });
const resultSchema = z.object({
  digest: z.string(),
  trial: z.int(),
  figures: z.record(z.string(), z.union([z.number(), z.string(), z.null()])),
});

/** Null for a file that is cut short or is not ours. */
function readJson<Schema extends z.ZodType>(path: string, schema: Schema): z.output<Schema> | null {
  const text = readInputFile(path, MIB).toString();
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    return null;
  }
}

/** A study's folder. Each trial has its own file, so shards can share a folder on any file system, without locks. */
export class ResultStore {
  private constructor(
    readonly folder: string,
    private readonly study: Study,
  ) {}

  /** Opens the folder of an earlier run of this study. */
  static open(folder: string, study: Study): ResultStore {
    const path = join(folder, MANIFEST);
    if (!existsSync(path)) throw new InputError(`${folder}: not a study's folder: it has no ${MANIFEST}`);
    if (readJson(path, manifestSchema)?.digest !== study.digest) {
      throw new InputError(
        `${folder}: holds another study, or this one with other settings, maps or version of Sortie. ` +
          'It is left as it is; use another folder.',
      );
    }
    return new ResultStore(folder, study);
  }

  static openOrCreate(folder: string, study: Study): ResultStore {
    // Looked for before the manifest: a shard that runs beside this one writes the manifest first.
    const inTheWay = [RESULTS, ...Object.values(OUTPUTS)].find((name) => existsSync(join(folder, name)));
    if (!existsSync(join(folder, MANIFEST))) {
      if (inTheWay) throw new InputError(`${join(folder, inTheWay)}: already exists, and is left as it is`);
      const { name, digest, trials } = study;
      new ResultStore(folder, study).write(MANIFEST, `${JSON.stringify({ name, digest, trials: trials.length })}\n`);
    }
    return ResultStore.open(folder, study);
  }

  /** A damaged result counts as missing, so its trial runs again. */
  read(): Map<number, Figures> {
    const folder = join(this.folder, RESULTS);
    const names = new Set(existsSync(folder) ? readdirSync(folder) : []);
    const results = new Map<number, Figures>();
    for (const { n } of this.study.trials) {
      const result = names.has(`${n}.json`) ? readJson(join(folder, `${n}.json`), resultSchema) : null;
      if (result?.digest === this.study.digest && result.trial === n) results.set(n, result.figures);
    }
    return results;
  }

  add(trial: number, figures: Figures): void {
    this.write(join(RESULTS, `${trial}.json`), `${JSON.stringify({ digest: this.study.digest, trial, figures })}\n`);
  }

  /** Takes in what other folders of this study hold. Nothing is copied unless they all agree. */
  merge(others: readonly ResultStore[]): void {
    const results = this.read();
    const own = new Set(results.keys());
    for (const other of others) {
      for (const [n, figures] of other.read()) {
        if (results.has(n) && !isDeepStrictEqual(results.get(n), figures)) {
          throw new InputError(`${other.folder}: trial ${n} has another result in another folder; nothing was merged`);
        }
        results.set(n, figures);
      }
    }
    for (const [n, figures] of results) if (!own.has(n)) this.add(n, figures);
  }

  /** Readers see the old file or the new one, never a part. */
  write(name: string, content: string): void {
    const path = join(this.folder, name);
    const draft = `${path}.${randomUUID()}.tmp`;
    try {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(draft, content);
      renameSync(draft, path);
    } catch (error) {
      throw fileError(path, error);
    }
  }
}
