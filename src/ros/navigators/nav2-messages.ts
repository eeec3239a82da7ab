import { createHash } from 'node:crypto';
import { z } from 'zod';
import { messageType } from '../link/messages.ts';
import type { ListedGoal } from './navigator.ts';

const UUID_BYTES = 16;
const MISSION_BYTES = 12;

/** Not ROS 1's codes, where 4 is aborted. A goal that is being cancelled (3) still drives. */
export const STATES: Record<number, ListedGoal['state']> = {
  1: 'running',
  2: 'running',
  3: 'running',
  4: 'succeeded',
  5: 'cancelled',
  6: 'aborted',
};

/** From Jazzy on: the behaviour tree's own codes, the controller's, the planner's, then those of the navigator. */
const ERROR_CODES: Record<number, string> = {
  1: 'a server rejected the goal',
  2: 'the goal could not be sent to a server',
  100: 'the controller failed',
  101: 'no such controller',
  102: 'the controller lacks a transform',
  103: 'invalid path',
  104: 'the controller ran out of patience',
  105: 'failed to make progress',
  106: 'no valid control',
  107: 'the controller timed out',
  108: 'the controller did not answer in time',
  200: 'the planner failed',
  201: 'no such planner',
  202: 'the planner lacks a transform',
  203: 'start outside the map',
  204: 'goal outside the map',
  205: 'start occupied',
  206: 'goal occupied',
  207: 'the planner timed out',
  208: 'no path',
  9000: 'the navigator failed',
  9001: 'the behaviour tree could not be loaded',
  9002: 'the navigator lacks a transform',
  9003: 'the navigator timed out',
};

/** The bridge writes bytes as base64, or as a list. */
const uuid = z
  .union([
    z.string().transform((text) => Buffer.from(text, 'base64')),
    z.array(z.int()).transform((list) => Buffer.from(list)),
  ])
  .refine((bytes) => bytes.length === UUID_BYTES, 'is no UUID');

export const GOAL_STATUSES = messageType(
  'action_msgs/GoalStatusArray',
  z.object({
    status_list: z.array(z.object({ goal_info: z.object({ goal_id: z.object({ uuid }) }), status: z.int() })),
  }),
);

export const acceptanceSchema = z.object({ accepted: z.boolean() });
export const cancelReplySchema = z.object({ return_code: z.int(), goals_canceling: z.array(z.unknown()) });
export const resultSchema = z.object({ status: z.int(), result: z.unknown().optional() });
const errorSchema = z.object({ error_code: z.int().positive(), error_msg: z.string().default('') });

export function errorOf(result: unknown): string | undefined {
  const error = errorSchema.safeParse(result).data;
  if (!error) return undefined;
  return [`Nav2 error ${error.error_code}`, ERROR_CODES[error.error_code], error.error_msg].filter(Boolean).join(': ');
}

/** A goal's UUID is made of its mission's id and its own, so that a resumed mission knows its goals. */
export class GoalUuids {
  private readonly prefix: Buffer;

  constructor(missionId: string) {
    this.prefix = createHash('sha256').update(missionId).digest().subarray(0, MISSION_BYTES);
  }

  of(goalId: number): number[] {
    const bytes = Buffer.concat([this.prefix], UUID_BYTES);
    bytes.writeUInt32BE(goalId, MISSION_BYTES);
    return [...bytes];
  }

  goalIdOf(bytes: Buffer): number | null {
    return this.prefix.equals(bytes.subarray(0, MISSION_BYTES)) ? bytes.readUInt32BE(MISSION_BYTES) : null;
  }
}
