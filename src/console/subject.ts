import type { EntropySpec } from '../entropy/entropy.ts';
import type { OccupancyGrid } from '../grid/grid.ts';
import type { JournalReader } from '../journal/reader.ts';
import type { Command, CommandSource } from '../mission/commands.ts';
import type { EventOf, RecordedEvent } from '../mission/events.ts';
import type { Decision } from '../planner/types.ts';
import type { Responder } from '../radio/responder.ts';
import type { RobotReport } from './base/protocol.ts';
import type { History } from './history.ts';
import type { MapLayer, Moment } from './protocol.ts';

interface Common {
  journal: JournalReader;
  started: EventOf<'mission.started'>;
  history: History;
  /** Answers a base's calls. A copy at a base has none, and has `radio` instead. */
  responder?: Responder;
  radio?(): RobotReport;
  latest(): Moment;
  /** The cells are the caller's to keep. A live mission has only its newest map, whatever `mapSeq` says. */
  map(layer: MapLayer, mapSeq: number): Promise<OccupancyGrid | null>;
  /** The plain map without a copy: its cells may change once the caller yields. */
  peekMap(mapSeq: number): OccupancyGrid | null;
  close(): Promise<void>;
}

export interface LiveSubject extends Common {
  mode: 'live';
  /** A copy has none: its commands go by the outbox. */
  command?(command: Command, source: CommandSource): Promise<RecordedEvent & { warnings?: string[] }>;
  /** The warnings that a command would get now. Rejects as the command would. */
  check(command: Command): Promise<string[]>;
  preview(entropy: EntropySpec): Promise<Decision>;
}

export interface ReplaySubject extends Common {
  mode: 'replay';
  /** The last moment that is past neither bound. */
  momentAt(until: { seq?: number; timeS?: number }): Moment;
  /** The last map event that is past neither bound. */
  mapSeqAt(until: { seq?: number; timeS?: number }): number | null;
}

/** What a console shows: a running mission, or a journal. */
export type Subject = LiveSubject | ReplaySubject;
