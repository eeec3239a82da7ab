import { type Command, Option } from 'commander';
import { CSV_TABLES, type CsvTableName, exportCsv } from '../audit/export/csv.ts';
import { exportJournal } from '../audit/export/journal.ts';
import { exportMap } from '../audit/export/map.ts';
import { InputError } from '../input/errors.ts';
import { printable } from '../input/text.ts';
import { type JournalReader, withJournal } from '../journal/reader.ts';
import { parseCount, parseSeconds } from './options.ts';
import { printResult } from './output.ts';

interface Options {
  format: keyof typeof EXPORTERS;
  out: string;
  at?: number;
  decision?: number;
  table?: CsvTableName;
  mapPeriod?: number;
  json?: boolean;
}

const EXPORTERS: Record<
  'mcap' | 'csv' | 'map' | 'journal',
  (journal: JournalReader, options: Options) => string[] | Promise<string[]>
> = {
  mcap: async (journal, { out, mapPeriod }) =>
    (await import('../audit/export/mcap.ts')).exportMcap(journal, out, mapPeriod),
  csv: (journal, { out, table }) => exportCsv(journal, out, table),
  map: (journal, { out, at, decision }) => exportMap(journal, out, { timeS: at, decision }),
  journal: (journal, { out }) => exportJournal(journal, out),
};

const FORMAT_OF_OPTION: Record<string, string> = { at: 'map', decision: 'map', table: 'csv', mapPeriod: 'mcap' };

const EXAMPLES = `
Examples:
  sortie export run.db --format mcap --out run.mcap
  sortie export run.db --format map --at 5m --out site.yaml
  sortie export run.db --format csv --out tables`;

export function register(program: Command): void {
  program
    .command('export')
    .description('Write a journal out as a ROS 2 bag, CSV tables, map_server files or a one-file copy.')
    .argument('<db>', 'the journal')
    .addOption(new Option('--format <format>', 'what to write').choices(Object.keys(EXPORTERS)).makeOptionMandatory())
    .requiredOption('--out <path>', 'where to write it; nothing is overwritten. For csv: a folder, or one .csv file')
    .option('--at <time>', 'map: the mission time, such as 90 or 5m (default: the end)', parseSeconds)
    .addOption(new Option('--decision <n>', 'map: as it was at this decision').argParser(parseCount).conflicts('at'))
    .addOption(
      new Option('--table <name>', 'csv: only this table (default for one file: decisions)').choices(CSV_TABLES),
    )
    .option(
      '--map-period <time>',
      'mcap: least time between maps; 0 keeps all (default: 200 MiB of maps, before compression)',
      parseSeconds,
    )
    .option('--json', 'print the files written as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (path: string, options: Options, command: Command) => {
      for (const option of command.options) {
        const format = FORMAT_OF_OPTION[option.attributeName()];
        if (format && format !== options.format && option.attributeName() in options) {
          throw new InputError(`${option.long} goes with --format ${format}, not ${options.format}`);
        }
      }
      const files = await withJournal(path, (journal) => EXPORTERS[options.format](journal, options));
      printResult(options, { files }, () => files.map((file) => `Wrote ${printable(file)}`).join('\n'));
    });
}
