import { mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Command } from 'commander';
import { fileError, writeNewFile } from '../input/files.ts';
import { packagePath } from '../input/package.ts';
import { printable } from '../input/text.ts';
import { printResult } from './output.ts';

export function register(program: Command): void {
  program
    .command('init')
    .description('Write a commented mission file to start from.')
    .argument('[file]', 'where to write it; an existing file is never overwritten', 'mission.yaml')
    .option('--json', 'print JSON')
    .addHelpText('after', '\nExample:\n  sortie init && sortie run mission.yaml --speed 20')
    .action((path: string, options: { json?: boolean }) => {
      const schemaUrl = pathToFileURL(packagePath('dist/mission.schema.json')).href;
      const starter = readFileSync(packagePath('missions/starter.yaml'), 'utf8');
      try {
        mkdirSync(dirname(path), { recursive: true });
      } catch (error) {
        throw fileError(dirname(path), error);
      }
      writeNewFile(
        path,
        starter.replace(/(?<=\$schema=).*/, () => schemaUrl),
      );
      const argument = /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", String.raw`'\''`)}'`;
      printResult(options, { path }, () => printable(`Wrote ${path}. Try it with: sortie run ${argument} --speed 20`));
    });
}
