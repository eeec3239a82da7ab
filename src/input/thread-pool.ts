import { pathToFileURL } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { Piscina } from 'piscina';
import { packagePath } from './package.ts';

type PoolOptions = NonNullable<ConstructorParameters<typeof Piscina>[0]>;

/** Threads that run one of the package's built files, such as `audit/worker.js`. */
export function threadPool<Task = unknown, Result = unknown>(
  file: string,
  options: PoolOptions,
): Piscina<Task, Result> {
  // Node 20 can abort the whole process if a thread ends while V8 is optimising its code in the background. Threads
  // that start after this optimise their own code instead; the main thread is not affected.
  setFlagsFromString('--no-concurrent-recompilation');
  return new Piscina({ filename: pathToFileURL(packagePath(`dist/${file}`)).href, execArgv: [], ...options });
}
