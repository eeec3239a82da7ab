#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../input/errors.ts';
import { PRODUCT_VERSION } from '../input/package.ts';

/** Each command's file exports `register`. Only the one that runs is loaded, which keeps start-up short. */
const COMMANDS: Record<string, () => Promise<{ register(program: Command): void }>> = {
  // run
  // control
  // audit
  // robots
  // studies
  // files
};

const program = new Command('sortie')
  .description('Explore with a ground robot by Behavioral entropy, and keep a record of every decision.')
  .version(PRODUCT_VERSION)
  .showSuggestionAfterError()
  .exitOverride();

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
    console.error(`sortie: ${messageOf(error)}`);
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
}
