// What the server sends and the page reads. Types and constants only, so that the page can import it.

import type { EntropySpec } from '../entropy/entropy.ts';
import type { Point } from '../grid/geometry.ts';
import type { GridGeometry } from '../grid/grid.ts';
import type { EventOf } from '../mission/events.ts';
import type { Truth } from '../mission/robot.ts';
import type { MissionStatus } from '../mission/status.ts';
import type { Decision, MapKind } from '../planner/types.ts';
import type { MissionSettings } from '../settings/settings.ts';
import type { RobotReport } from './base/protocol.ts';

/** Names the sender of a command, for the journal. */
export const SOURCE_HEADER = 'x-sortie-source';
/** A random id that an open page sends with each poll, so that pages can be counted. */
export const PAGE_HEADER = 'x-sortie-page';
/** Carries a `MapHeader` as JSON, beside the cells in the body. */
export const MAP_HEADER = 'x-sortie-map';

export const MAP_LAYERS = ['occupancy', 'perceived', 'unsearched'] as const;
export type MapLayer = (typeof MAP_LAYERS)[number];
/** The layers that are worked out from the map and the poses. */
export type DerivedLayer = Exclude<MapLayer, 'occupancy'>;

export interface MapHeader extends GridGeometry {
  /** The map event that these cells belong to. */
  seq: number;
}

/** How much of a map a page can show, in device pixels: its zoom, or the frame that it fits the whole map into. */
export interface Detail {
  pxPerM?: number;
  widthPx?: number;
  heightPx?: number;
  /** For a team's map, the middle of the ground wanted. */
  x?: number;
  y?: number;
}

export interface PictureHeader extends MapHeader {
  /** Of the known part of the map. */
  corners: Point[];
  /** How long a team's picture took to make. */
  costMs?: number;
}

/** A mission just after the event `seq`. */
export interface Moment {
  seq: number;
  status: MissionStatus;
  mapSeq: number | null;
  mapKind: MapKind | null;
  decision: EventOf<'decision'> | null;
}

export interface ExplainedMoment extends Moment {
  /** Why the robot is going where it is, in one line. */
  why: string;
}

/** The answer to a command: its event, and what it will do that the operator may not expect. */
export type Receipt = EventOf<'command'> & { warnings?: string[] };

/** What another entropy would decide, and that in a sentence. */
export interface Preview extends Decision {
  summary: string;
}

interface Dated {
  seq: number;
  timeS: number;
}

export interface TrailPoint extends Dated {
  x: number;
  y: number;
}

export interface Measures {
  areaM2: number;
  informationNats: number;
  searchedM2?: number;
  truth?: Truth;
}

export interface Sample extends Dated, Measures {}

export interface FeedEntry extends Dated {
  kind: 'decision' | 'arrival' | 'command' | 'artifact' | 'failure' | 'info';
  text: string;
  /** The decision's number, for a decision. */
  decision?: number;
  /** The artifact's number, for a find or a command about one. */
  artifact?: number;
  /** The place that the text names, which a team's page gives in its own frame. */
  at?: Point;
  /** The new setting, for the start and each change of entropy. */
  entropy?: EntropySpec;
}

/** Each list is in order of `seq`, and holds nothing later than `lastSeq`. */
export interface HistoryPart {
  lastSeq: number;
  trail: TrailPoint[];
  samples: Sample[];
  feed: FeedEntry[];
}

export interface MissionFacts extends Pick<MissionSettings, 'strategy' | 'confidence' | 'robot'> {
  missionId: string;
  simulated: boolean;
  searches: boolean;
  /** How the strategy's utility is made up, in words. */
  utility: string;
}

/** The answer to a poll. To keep it small, `latest.decision` is left out when the asker has it already. */
export interface View {
  mode: 'live' | 'replay';
  canCommand: boolean;
  mission: MissionFacts;
  latest: Omit<ExplainedMoment, 'decision'> & Partial<Pick<Moment, 'decision'>>;
  history: HistoryPart;
}

export interface StatusReport extends MissionStatus {
  missionId: string;
  mode: View['mode'];
  mapKind: MapKind | null;
  /** Why α can have no effect, if it cannot. */
  alphaWarning: string | null;
  measures: Measures | null;
  why: string;
  /** At a base: how old all this is, and the commands on their way. */
  radio?: RobotReport;
}
