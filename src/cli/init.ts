import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Command } from 'commander';
import { z } from 'zod';
import { InputError } from '../input/errors.ts';
import { fileError, writeNewFile } from '../input/files.ts';
import { packagePath } from '../input/package.ts';
import { printable } from '../input/text.ts';
import { parseYaml } from '../input/yaml-file.ts';
import { gapsOf, missionText } from '../ros/doctor/mission-text.ts';
import { survey } from '../ros/doctor/survey.ts';
import { rosSchema } from '../settings/ros-settings.ts';
import { collect } from './options.ts';
import { printResult } from './output.ts';

interface Options {
  from?: string;
  set?: string[];
  json?: boolean;
}

const EXAMPLES = `
Examples:
  sortie init && sortie run mission.yaml --speed 20
  sortie init --from ws://robot.local:9090 && sortie doctor mission.yaml`;

export function register(program: Command): void {
  program
    .command('init')
    .description('Write a commented mission file to start from, for the simulator or for a running robot.')
    .argument('[file]', 'where to write it; an existing file is never overwritten', 'mission.yaml')
    .option('--from <url>', "read names, frames, footprint and laser range from a robot's rosbridge")
    .option('--set <key=value>', 'with --from, a ros key such as ros.namespace or ros.caFile; repeatable', collect)
    .option('--json', 'print JSON')
    .addHelpText('after', EXAMPLES)
    .action(init);
}

async function init(path: string, options: Options): Promise<void> {
  const schemaUrl = pathToFileURL(packagePath('dist/mission.schema.json')).href;
  const argument = /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", String.raw`'\''`)}'`;
  if (options.from === undefined) {
    if (options.set) throw new InputError('--set needs --from');
    const starter = readFileSync(packagePath('missions/starter.yaml'), 'utf8');
    write(
      path,
      starter.replace(/(?<=\$schema=).*/, () => schemaUrl),
    );
    printResult(options, { path }, () => printable(`Wrote ${path}. Try it with: sortie run ${argument} --speed 20`));
    return;
  }
  // Said now, and not after the robot has been listened to.
  if (existsSync(path)) throw new InputError(`${path}: it exists already`);
  const given = givenKeys(options.from, options.set);
  const found = await survey(given);
  write(path, missionText(found, given, schemaUrl));
  const notFound = gapsOf(found);
  const toSet = [...notFound, 'robot.speed'].join(', ');
  printResult(options, { path, notFound }, () =>
    printable(`Wrote ${path}. Set ${toSet} in it, then: sortie doctor ${argument}`),
  );
}

function givenKeys(url: string, overrides: string[] = []) {
  const address = rosSchema.shape.url.safeParse(url);
  if (address.error) throw new InputError(`--from ${address.error.issues[0].message}`);
  const { ros } = parseYaml('', '--set', z.strictObject({ ros: rosSchema.prefault({}) }), overrides);
  return { ...ros, url, ...(ros.caFile && { caFile: resolve(ros.caFile) }) };
}

function write(path: string, text: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
  } catch (error) {
    throw fileError(dirname(path), error);
  }
  writeNewFile(path, text);
}
