import type { Command } from 'commander';
import { missionJsonSchema } from '../settings/json-schema.ts';

export function register(program: Command): void {
  program
    .command('schema')
    .description('Print the JSON Schema of mission files, for editors.')
    .option('--json', 'accepted for uniformity; the output is always JSON')
    .addHelpText('after', '\nExample:\n  sortie schema > mission.schema.json')
    .action(() => console.log(JSON.stringify(missionJsonSchema(), null, 2)));
}
