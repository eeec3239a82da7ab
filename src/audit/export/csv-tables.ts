import type { JournalReader } from '../../journal/reader.ts';
import { ReadingRows, type Row, utilityRows } from '../../journal/reading-tables.ts';
import type { Command } from '../../mission/commands.ts';
import { finalArtifacts } from '../artifacts.ts';
import { describeCommand } from '../words.ts';

export interface CsvTable {
  columns: string[];
  rows: Iterable<Row>;
}

const snakeCase = (name: string) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

function* mapped<Item>(items: Iterable<Item>, toRows: (item: Item) => Row | Row[]): Iterable<Row> {
  for (const item of items) yield* [toRows(item)].flat();
}

/** Derived from the events, which the chain covers, rather than copied from the table, which it does not. */
function readingTable(journal: JournalReader, name: 'decisions' | 'outcomes'): CsvTable {
  const columns = journal.query((db) => db.prepare(`SELECT * FROM ${name}`).columns());
  const readingRows = new ReadingRows();
  const events = journal.events({ types: name === 'outcomes' ? ['goal', 'outcome'] : ['decision'] });
  return {
    columns: columns.map((column) => column.name),
    rows: mapped(events, (event) => readingRows.of(event).map(({ row }) => row)),
  };
}

/** With a column for each term that any candidate's utility used. */
function utilities(journal: JournalReader): CsvTable {
  const range = { types: ['decision'], untilSeq: journal.end.seq } as const;
  const terms = new Set<string>();
  for (const { candidates } of journal.events(range)) {
    for (const candidate of candidates) for (const name in candidate.terms) terms.add(name);
  }
  const columns = ['decision', 'candidate', 'x', 'y', 'gain', 'path_m', 'utility', 'excluded', 'chosen', 'yaw'];
  const termColumns = [...terms].map((name) => [name, snakeCase(name)]);
  return {
    columns: [...columns, ...termColumns.map(([, column]) => column)],
    rows: mapped(journal.events(range), (decision) =>
      utilityRows(decision).map((row, i) => {
        const candidate = decision.candidates[i];
        for (const [name, column] of termColumns) row[column] = candidate.terms?.[name] ?? null;
        return { ...row, yaw: candidate.yaw };
      }),
    ),
  };
}

const COMMAND_FIELDS = [
  'family',
  'alpha',
  'gamma',
  'x',
  'y',
  'yaw',
  'durationS',
  'id',
  'kind',
  'polygon',
  'artifact',
  'label',
  'text',
  'goalId',
  'decision',
  'force',
];

/** Each of a command's values in a column of its own. */
function commandFields(command: Command): Row {
  const fields = Object.entries(command.name === 'entropy' ? command.entropy : command);
  return Object.fromEntries(
    fields.map(([name, value]) => [
      snakeCase(name),
      typeof value === 'number' || typeof value === 'string' ? value : JSON.stringify(value),
    ]),
  );
}

function alerts(journal: JournalReader): CsvTable {
  const rows: Row[] = [];
  const standing = new Map<string, Row>();
  for (const event of journal.events({ types: ['alert.raised', 'alert.cleared'] })) {
    if (event.type === 'alert.cleared') {
      Object.assign(standing.get(event.kind) ?? {}, { cleared_s: event.timeS });
      continue;
    }
    const { seq, timeS, kind, stops, cause, advice } = event;
    const row = { seq, raised_s: timeS, kind, stops, cause, advice };
    standing.set(kind, row);
    rows.push(row);
  }
  return { columns: ['seq', 'raised_s', 'cleared_s', 'kind', 'stops', 'cause', 'advice'], rows };
}

function progress(journal: JournalReader): CsvTable {
  let battery: number | null = null;
  return {
    columns: [
      'time_s',
      'distance_m',
      'area_m2',
      'information_nats',
      'coverage',
      'entropy_removed',
      'searched_m2',
      'searched',
      'battery',
    ],
    rows: mapped(journal.events({ types: ['tick', 'battery'] }), (event) => {
      if (event.type === 'battery') {
        battery = event.charge;
        return [];
      }
      return {
        time_s: event.timeS,
        distance_m: event.distanceM,
        area_m2: event.areaM2,
        information_nats: event.informationNats,
        coverage: event.truth?.coverage ?? null,
        entropy_removed: event.truth?.entropyRemoved ?? null,
        searched_m2: event.searchedM2 ?? null,
        searched: event.truth?.searched ?? null,
        battery,
      };
    }),
  };
}

/** Scripts may read columns by their place, so a new one goes at the end. */
export const TABLES = {
  decisions: (journal) => readingTable(journal, 'decisions'),
  utilities,
  outcomes: (journal) => readingTable(journal, 'outcomes'),
  poses: (journal) => ({
    columns: ['time_s', 'x', 'y', 'yaw'],
    rows: mapped(journal.events({ types: ['pose'] }), ({ timeS, x, y, yaw }) => ({ time_s: timeS, x, y, yaw })),
  }),
  progress,
  commands: (journal) => ({
    columns: ['seq', 'time_s', 'source', 'name', 'description', ...COMMAND_FIELDS.map(snakeCase)],
    rows: mapped(journal.events({ types: ['command'] }), ({ seq, timeS, source, command }) => ({
      ...commandFields(command),
      seq,
      time_s: timeS,
      source,
      name: command.name,
      description: describeCommand(command),
    })),
  }),
  alerts,
  artifacts: (journal) => ({
    columns: ['id', 'label', 'x', 'y', 'verdict', 'found_s', 'sightings', 'detected_as'],
    rows: mapped(finalArtifacts(journal.events({ types: ['artifact'] })), (artifact) => {
      const { id, label, x, y, verdict, foundAtS, sightings, detectedAs } = artifact;
      return { id, label, x, y, verdict, found_s: foundAtS, sightings, detected_as: detectedAs };
    }),
  }),
} satisfies Record<string, (journal: JournalReader) => CsvTable>;
