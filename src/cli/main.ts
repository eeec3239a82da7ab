#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../input/errors.ts';
import { PRODUCT_VERSION } from '../input/package.ts';
import { printable } from '../input/text.ts';

/** Each command's file exports `register`. Only the one that runs is loaded, which keeps start-up short. */
const COMMANDS: Record<string, () => Promise<{ register(program: Command): void }>> = {
  // run
  run: () => import('./run.ts'),
  resume: () => import('./resume.ts'),
  decide: () => import('./decide.ts'),
  // control
  base: () => import('./base.ts'),
  ctl: () => import('./ctl.ts'),
  replay: () => import('./replay.ts'),
  // audit
  verify: () => import('./verify.ts'),
  log: () => import('./log.ts'),
  explain: () => import('./explain.ts'),
  whatif: () => import('./whatif.ts'),
  report: () => import('./report.ts'),
  export: () => import('./export.ts'),
  // robots
  doctor: () => import('./doctor.ts'),
  sim: () => import('./sim.ts'),
  // studies
  study: () => import('./study.ts'),
  // files
  init: () => import('./init.ts'),
  schema: () => import('./schema.ts'),
  map: () => import('./map.ts'),
  entropy: () => import('./entropy.ts'),
};

const GETTING_STARTED = `
Getting started:
  sortie init                                       write mission.yaml
  sortie run mission.yaml --speed 20 --db first.db  run it, and watch in the console
  sortie replay first.db                            look through it afterwards
  sortie <command> --help                           a command's options and examples

Exit status: 0 done, 1 a check or the mission failed, 2 bad input or usage.`;

const program = new Command('sortie')
  .description('Explore with a ground robot by Behavioral entropy, and keep a record of every decision.')
  .version(PRODUCT_VERSION)
  .showSuggestionAfterError()
  .showHelpAfterError('(add --help for usage)')
  .addHelpText('after', GETTING_STARTED)
  .exitOverride();

// A reader that leaves early, such as `head`, must not end a mission with its robot still driving.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if ('code' in error && error.code === 'EPIPE') return;
    if (stream === process.stdout) console.error(`sortie: cannot write the output: ${error.message}`);
    process.once('exit', () => {
      process.exitCode ||= 1;
    });
  });
}

try {
  const name = process.argv[2] ?? '';
  for (const load of Object.hasOwn(COMMANDS, name) ? [COMMANDS[name]] : Object.values(COMMANDS)) {
    (await load()).register(program);
  }
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    console.error(`sortie: ${printable(messageOf(error))}`);
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
}
