import { z } from 'zod';
import type { GoalStatus } from '../../mission/robot.ts';
import type { ServiceReply } from '../link/connection.ts';
import type { GoalNews } from './navigator.ts';

/** Not ROS 1's codes, where 4 is aborted. */
const ENDS: Record<number, GoalStatus> = { 4: 'succeeded', 5: 'cancelled', 6: 'aborted' };

/** From Jazzy on: the controller's codes, then the planner's. */
const ERROR_CODES: Record<number, string> = {
  102: 'the controller lacks a transform',
  103: 'invalid path',
  104: 'the controller ran out of patience',
  105: 'failed to make progress',
  106: 'no valid control',
  107: 'the controller timed out',
  202: 'the planner lacks a transform',
  203: 'start outside the map',
  204: 'goal outside the map',
  205: 'start occupied',
  206: 'goal occupied',
  207: 'the planner timed out',
  208: 'no path',
};

const frameSchema = z.discriminatedUnion('op', [
  z.object({ op: z.literal('action_feedback') }),
  z.object({
    op: z.literal('action_result'),
    result: z.boolean(),
    status: z.int().optional(),
    values: z.unknown().optional(),
  }),
]);
const errorSchema = z.object({ error_code: z.int().positive(), error_msg: z.string().default('') });
const cancelReplySchema = z.object({ return_code: z.int(), goals_canceling: z.array(z.unknown()) });
const CANCEL_REJECTED = 1;

/** What a frame from the bridge says of its goal, or null if it is malformed. */
export function newsOfFrame(raw: unknown): GoalNews | null {
  const frame = frameSchema.safeParse(raw).data;
  if (!frame) return null;
  if (frame.op === 'action_feedback') return { kind: 'running' };
  const { status, result, values } = frame;
  if (status !== undefined && status in ENDS) return { kind: 'ended', status: ENDS[status], detail: errorOf(values) };
  if (!result) return { kind: 'ended', status: 'rejected', detail: typeof values === 'string' ? values : undefined };
  return { kind: 'ended', status: 'lost', detail: 'the bridge did not say how the goal ended' };
}

function errorOf(values: unknown): string | undefined {
  const error = errorSchema.safeParse(values).data;
  if (!error) return undefined;
  return [`Nav2 error ${error.error_code}`, error.error_msg || ERROR_CODES[error.error_code]]
    .filter(Boolean)
    .join(': ');
}

/** What the answer to a cancel of all goals says of ours. A service that does not exist runs no goal either. */
export function newsOfCancelReply(reply: ServiceReply | null): GoalNews {
  if (reply && 'failure' in reply) return { kind: /does not exist/.test(reply.failure) ? 'absent' : 'interrupted' };
  const values = cancelReplySchema.safeParse(reply?.values).data;
  if (!values || values.return_code === CANCEL_REJECTED) return { kind: 'interrupted' };
  return { kind: values.goals_canceling.length > 0 ? 'stopping' : 'absent' };
}
