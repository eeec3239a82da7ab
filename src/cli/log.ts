import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Command, Option } from 'commander';
import { InputError } from '../input/errors.ts';
import { quoted } from '../input/text.ts';
import { codeOf } from '../journal/errors.ts';
import { type JournalReader, withJournal } from '../journal/reader.ts';
import { EVENT_SCHEMAS, type EventBody, isEventType } from '../mission/events.ts';
import { collect, parseSeconds } from './options.ts';

type EventType = EventBody['type'];

interface Options {
  type?: string[];
  from?: number;
  to?: number;
  follow?: boolean;
  json?: boolean;
}

const FOLLOW_PERIOD_MS = 250;

function eventType(name: string): EventType {
  if (isEventType(name)) return name;
  throw new InputError(
    `--type: no event is called ${quoted(name)}. The types are ${Object.keys(EVENT_SCHEMAS).join(', ')}.`,
  );
}

/** JSON leaves the second block of control characters as it is, and terminals act on them. */
function jsonForTerminal(value: unknown): string {
  return JSON.stringify(value).replace(/\p{Cc}/gu, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);
}

async function* output(journal: JournalReader, options: Options): AsyncGenerator<string> {
  const { from = 0, to = Number.POSITIVE_INFINITY, json } = options;
  const types = options.type?.flatMap((list) => list.split(',')).map(eventType);
  let count = 0;
  for (let afterSeq = 0; ; await sleep(FOLLOW_PERIOD_MS)) {
    // Asked first, so that what a mission commits as it ends is still printed.
    const more = options.follow && journal.live;
    const untilSeq = journal.end.seq;
    for (const event of journal.events({ afterSeq, untilSeq, types })) {
      if (event.timeS < from || event.timeS > to) continue;
      yield json ? `${count++ === 0 ? '[' : ','}${jsonForTerminal(event)}` : `${jsonForTerminal(event)}\n`;
    }
    if (!more) break;
    afterSeq = untilSeq;
  }
  if (json) yield count === 0 ? '[]\n' : ']\n';
}

const EXAMPLES = `
Examples:
  sortie log run.db --type command,outcome --from 5m
  sortie log run.db --follow --type goal`;

export function register(program: Command): void {
  program
    .command('log')
    .description("Print a journal's events as JSON Lines.")
    .argument('<db>', 'the journal')
    .option('--type <types>', 'only these, such as decision,outcome', collect)
    .option('--from <time>', 'from this mission time, such as 90 or 5m', parseSeconds)
    .option('--to <time>', 'up to this mission time', parseSeconds)
    .addOption(new Option('-f, --follow', 'keep printing while the mission runs').conflicts('json'))
    .option('--json', 'print one JSON array instead')
    .addHelpText('after', EXAMPLES)
    .action(async (path: string, options: Options) => {
      try {
        await withJournal(path, (journal) => pipeline(output(journal, options), process.stdout, { end: false }));
      } catch (error) {
        // A reader such as `head` has seen enough.
        if (codeOf(error) !== 'EPIPE') throw error;
      }
    });
}
