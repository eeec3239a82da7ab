import type { EntropySpec } from '../entropy/entropy.ts';
import type { Pose } from '../grid/geometry.ts';
import type { Zone } from '../planner/types.ts';
import type { CancelReason, EndReason, GoalPurpose, HomeResult, Phase } from './events.ts';
import type { Goal, LinkState } from './robot.ts';

/** A mission at one moment, as people and other programs see it. */
export interface MissionStatus {
  name: string;
  phase: Phase;
  timeS: number;
  durationS: number;
  entropy: EntropySpec;
  link: LinkState;
  pose: Pose | null;
  /** What a `waiting` mission lacks. */
  missing: ('link' | 'map' | 'pose')[];
  home: Pose | null;
  /** A cautious estimate of the drive home. */
  timeHomeS: number | null;
  distanceM: number;
  decisions: number;
  zones: Zone[];
  /** The goal that the robot has, until its outcome. */
  goal: (Goal & { purpose: GoalPurpose; cancelling: CancelReason | null; cancelUnconfirmed: boolean }) | null;
  /** The goal that waits for approval. */
  proposal: (Pose & { decision: number; radiusM: number }) | null;
  /** Set once the mission has ended. `cancelUnconfirmed` means that the robot may still be driving. */
  end: { reason: EndReason; detail: string; home: HomeResult; cancelUnconfirmed: boolean } | null;
}
