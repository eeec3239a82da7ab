import { z } from 'zod';
import type { Pose } from '../grid/geometry.ts';
import type { CellRect, OccupancyGrid } from '../grid/grid.ts';

// What passes between a mission and its robot. Whatever a journal holds has a schema, to check it when it is read.

/** The robot may reuse `grid` once its subscribers return. */
export interface MapUpdate {
  grid: OccupancyGrid;
  /** Holds every cell that differs from the previous update. Absent when that is not known. */
  changed?: CellRect;
}

export const linkSchema = z.strictObject({ up: z.boolean(), detail: z.string().optional() });
export type LinkState = z.output<typeof linkSchema>;

export interface Goal extends Pose {
  /** Counts from 1 within a mission. */
  goalId: number;
  radiusM: number;
}

/**
 * `superseded`: the navigator dropped it for a later goal, whatever the navigator calls that.
 * `lost`: the navigator has shown that it does not run the goal. Silence never shows that.
 * `unconfirmed`: the mission gave up waiting for word of a cancel, so the robot may still be driving.
 */
export const GOAL_STATUSES = [
  'succeeded',
  'aborted',
  'cancelled',
  'superseded',
  'rejected',
  'lost',
  'unconfirmed',
] as const;
export type GoalStatus = (typeof GOAL_STATUSES)[number];

export type GoalReport =
  | { type: 'outcome'; goalId: number; status: GoalStatus; detail?: string }
  /** The navigator has taken the goal. Only such a goal is ever replaced; any other is cancelled first. */
  | { type: 'goal.accepted'; goalId: number }
  | { type: 'cancel.unconfirmed'; goalId: number };

/** Something wrong that only the robot's own adapter can see. It is reported when it comes and when it goes. */
export const symptomSchema = z.strictObject({
  /** A short, stable name such as `bridge-deaf`. */
  kind: z.string(),
  present: z.boolean(),
  /** What can no longer be trusted. Without the map the robot cannot explore, and without the pose it cannot drive. */
  spoils: z.enum(['map', 'pose', 'nothing']),
  /** What was seen, and what to do about it: a sentence each. */
  cause: z.string(),
  advice: z.string(),
});
export type Symptom = z.output<typeof symptomSchema>;

/** `charge` runs from 0 to 1. */
export const batterySchema = z.strictObject({ charge: z.number() });
export type Battery = z.output<typeof batterySchema>;

/** Something that the robot's detector has seen, in the map's frame. */
export const detectionSchema = z.strictObject({
  label: z.string(),
  x: z.number(),
  y: z.number(),
  confidence: z.number().optional(),
});
export type Detection = z.output<typeof detectionSchema>;

const teamTruthSchema = z.strictObject({
  coverage: z.number(),
  /** With a camera: the share of the floor that it has seen. */
  searched: z.number().optional(),
  artifacts: z.strictObject({ found: z.int(), total: z.int() }).optional(),
});
export type TeamTruth = z.output<typeof teamTruthSchema>;

/** Measured against the simulator's ground truth, for the record only. Shares run from 0 to 1. */
export const truthSchema = teamTruthSchema.extend({
  entropyRemoved: z.number(),
  /** As `searched`, of the floor that is mapped. */
  searchedOfMapped: z.number().optional(),
  /** Of all the robots of a simulated team together. */
  team: teamTruthSchema.optional(),
});
export type Truth = z.output<typeof truthSchema>;

/** In one mission. */
export const MAX_ARTIFACTS = 500;
