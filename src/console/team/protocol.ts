// What a team's console sends. Types only, so that the page can import it. Places are in the team's frame.

import type { TeamArtifact } from '../../audit/team/joined-artifacts.ts';
import type { Point, Pose } from '../../grid/geometry.ts';
import type { Truth } from '../../mission/robot.ts';
import type { Zone } from '../../planner/types.ts';
import type { Bulletin } from '../../radio/bulletin.ts';
import type { RobotReport } from '../base/protocol.ts';
import type { HistoryPart, Measures } from '../protocol.ts';

export type { TeamArtifact };

/** How far a robot is from standing still for good. Only `stopped` has poses to show for it. */
export type Halt = 'untold' | 'waiting' | 'told' | 'unconfirmed' | 'stopped';

export interface MemberView {
  name: string;
  colour: string;
  /** Null until its journal or copy has begun. */
  missionId: string | null;
  /** The pose of its map. Null for as long as `missionId` is. */
  frame: Pose | null;
  /** Its times are the robot's own. Null until it has been heard, or in a replay before it set off. */
  status: Bulletin | null;
  measures: Measures | null;
  halt: Halt;
  /** At a base, for a robot that it follows. */
  radio?: RobotReport;
  /** At a base: what teammates passed on, if that is newer than the robot's own word. */
  passedOn?: { ageS: number; pose: Pose | null; goal: Point | null };
  /** What is new since `after`, if that was given, on the team's timeline. */
  history?: Omit<HistoryPart, 'samples'>;
}

export type TeamZone = Exclude<Zone, { kind: 'mask' }> & {
  /** Those known to have it. */
  robots: string[];
  /** Those to whom it is on its way. */
  waiting: string[];
};

export interface TeamView {
  mode: 'live' | 'replay';
  canCommand: boolean;
  name: string;
  timeS: number;
  /** The simulator's measure of the whole team. */
  truth: NonNullable<Truth['team']> | null;
  /** All have been told to stop. Each robot's `halt` says what came of it. */
  stopAsked: boolean;
  /** Changes whenever the joined map does. */
  mapSeq: number;
  /** Some robot has a camera. */
  searches: boolean;
  robots: MemberView[];
  artifacts: TeamArtifact[];
  zones: TeamZone[];
}

/** What became of a command at one robot. `ended` is a mission that was over already. */
export interface Fate {
  robot: string;
  status: 'recorded' | 'waiting' | 'refused' | 'ended' | 'checked';
  why?: string;
  warnings?: string[];
  /** At a base: its number in the robot's outbox. */
  n?: number;
}

export interface TeamReceipt {
  /** The command in words. */
  text: string;
  fates: Fate[];
}
