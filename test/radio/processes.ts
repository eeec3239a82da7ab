import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { packagePath } from '../../src/input/package.ts';

/** Starts the built command, under `prefix` if there is one. `url` is its console's. */
export function startSortie(args, prefix = []) {
  const [program, ...rest] = [...prefix, process.execPath, packagePath('dist/cli/main.js'), ...args];
  const child = spawn(program, rest, { stdio: ['ignore', 'pipe', 'pipe'] });
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output)) child[name].on('data', (data) => (output[name] += data));
  const exited = once(child, 'close').then(([status]) => ({ status, ...output }));
  const url = new Promise((resolve, reject) => {
    child.stderr.on('data', () => {
      const found = /Console: (\S+)\n/.exec(output.stderr);
      if (found) resolve(found[1]);
    });
    exited.then(() => reject(new Error(output.stderr)));
  });
  url.catch(() => {});
  const kill = (signal = 'SIGKILL') => {
    child.kill(signal);
    return exited;
  };
  return { pid: child.pid, url, exited, output, kill };
}
