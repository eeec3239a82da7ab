import { z } from 'zod';
import { STEP_S } from '../simulator.ts';
import { type Drive, type DriveEnd, type NavigatorNode, type Target, targetSchema } from './drive.ts';
import type { RequestOf } from './requests.ts';
import type { Session } from './session.ts';
import type { Stack } from './stack.ts';

/** A goal that another replaces ends as aborted. */
const CODES: Record<DriveEnd['status'], number> = { succeeded: 4, cancelled: 5, aborted: 6, replaced: 6 };
const NO_PATH = 208;
const UNKNOWN_GOAL = 2;
const ACTION_TYPE = /^nav2_msgs\/(action\/)?NavigateToPose$/;

const argsSchema = z.strictObject({ pose: targetSchema, behavior_tree: z.string().optional() });
const cancelSchema = z.object({ goal_info: z.object({ goal_id: z.object({ uuid: z.array(z.int()) }) }) });

interface Goal {
  request: RequestOf<'send_action_goal'>;
  session: Session;
  target: Target;
}

/** Nav2's action server, as it looks through rosbridge. */
export class Nav2Node implements NavigatorNode {
  readonly action: string;
  running = false;
  /** Sent, but not accepted until the next step. A cancel does not reach these. */
  private pending: Goal[] = [];
  private active: Goal | null = null;
  private readonly oldBridge: boolean;

  constructor(
    private readonly stack: Stack,
    private readonly drive: Drive,
  ) {
    this.action = stack.name('navigate_to_pose');
    this.oldBridge = stack.quirks.bridge === '2.1';
  }

  start(): void {
    this.running = true;
  }

  crash(): void {
    this.running = false;
    this.pending = [];
    this.active = null;
    this.drive.end(null);
  }

  takeGoal(request: Goal['request'], session: Session): void {
    const args = argsSchema.safeParse(request.args).data;
    if (!args || !ACTION_TYPE.test(request.action_type)) {
      session.send(resultFrame(request, 0, 'the goal is not a NavigateToPose goal'));
      return;
    }
    if (this.oldBridge) session.block();
    if (this.running && request.action === this.action && !this.drive.takeRejection()) {
      this.pending.push({ request, session, target: args.pose });
      this.stack.expectGoal(false);
    } else if (!this.oldBridge) session.send(resultFrame(request, 0, 'Action goal was rejected'));
  }

  /** Bridge 2.1 keeps the goals of all connections in one table. For newer ones the stricter case is assumed. */
  takeCancel({ id }: RequestOf<'cancel_action_goal'>, session: Session): void {
    const { active } = this;
    if (active && active.request.id === id && (this.oldBridge || active.session === session)) this.cancel();
  }

  /** The action's own cancel service. Any UUID but zeros is unknown, since the bridge tells a client none. */
  cancelService(args: unknown) {
    const uuid = cancelSchema.safeParse(args).data?.goal_info.goal_id.uuid ?? [];
    if (uuid.some((byte) => byte !== 0)) return { return_code: UNKNOWN_GOAL, goals_canceling: [] };
    const goals = this.active ? [{ goal_id: { uuid: 'AQEBAQEBAQEBAQEBAQEBAQ==' }, stamp: this.stack.stamp() }] : [];
    this.cancel();
    return { return_code: 0, goals_canceling: goals };
  }

  step(): void {
    for (const goal of this.pending.splice(0)) {
      this.drive.end({ status: 'replaced', text: '' });
      this.active = goal;
      this.drive.begin(goal.target, (end) => this.finish(goal, end));
    }
    if (!this.active?.request.feedback) return;
    const { request, session } = this.active;
    const values = { current_pose: this.stack.poseStamped(this.drive.pose), number_of_recoveries: 0 };
    for (let sent = 0; sent < this.stack.quirks.feedbackRate * STEP_S; sent++) {
      session.send({ op: 'action_feedback', id: request.id, action: request.action, values });
    }
  }

  private cancel(): void {
    this.drive.end({ status: 'cancelled', text: '' });
  }

  private finish({ request, session }: Goal, { status, text }: DriveEnd): void {
    this.active = null;
    const error = { error_code: status === 'aborted' ? NO_PATH : 0, error_msg: text };
    this.drive.sendResult(() => {
      session.send(resultFrame(request, CODES[status], this.stack.quirks.errorCodes ? error : { result: {} }));
      session.unblock();
    });
  }
}

function resultFrame({ id, action }: Goal['request'], status: number, values: object | string) {
  return { op: 'action_result', id, action, values, status, result: status !== 0 };
}
