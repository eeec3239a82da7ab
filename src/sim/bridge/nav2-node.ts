import { z } from 'zod';
import { type Drive, type DriveEnd, type NavigatorNode, type Target, targetSchema } from './drive.ts';
import type { Stack } from './stack.ts';

const EXECUTING = 2;
const CANCELING = 3;
/** A goal that another replaces ends as aborted. */
const CODES: Record<DriveEnd['status'], number> = { succeeded: 4, cancelled: 5, aborted: 6, replaced: 6 };
const NO_PATH = 208;
const CANCEL_CODES = { taken: 0, unknownGoal: 2, terminated: 3 };
const KEPT_S = 900;
const EVERY_GOAL = Buffer.alloc(16).toString('base64');

export const goalIdSchema = z
  .object({ uuid: z.union([z.string(), z.array(z.int()).transform((bytes) => Buffer.from(bytes).toString('base64'))]) })
  .transform(({ uuid }) => uuid);
export const goalSchema = z.strictObject({ pose: targetSchema, behavior_tree: z.string().optional() });
const sendSchema = z.strictObject({ goal_id: goalIdSchema, goal: goalSchema });
const cancelSchema = z.object({ goal_info: z.object({ goal_id: goalIdSchema }) });
const resultSchema = z.object({ goal_id: goalIdSchema });

type Reply = (values: { status: number; result: object }) => void;

interface Goal {
  info: { goal_id: { uuid: string }; stamp: object };
  status: number;
  result: object;
  endedAtS: number | null;
  waiting: Reply[];
}

/** Nav2's action server: three services, and a latched list of goals that is published only when it changes. */
export class Nav2Node implements NavigatorNode {
  readonly action: string;
  running = false;
  private goals = new Map<string, Goal>();
  /** Sent, but not accepted until the next step. A cancel does not reach these. */
  private pending: (() => void)[] = [];
  private uuids = 0;

  constructor(
    private readonly stack: Stack,
    private readonly drive: Drive,
  ) {
    this.action = stack.name('navigate_to_pose');
    const offer = <Args>(
      name: string,
      hiddenType: string | undefined,
      schema: z.ZodType<Args>,
      serve: (args: Args, reply: (values: object) => void) => void,
    ) =>
      stack.services.offer(`${this.action}/_action/${name}`, {
        hiddenType,
        exists: () => this.running,
        serve: (raw, reply) => {
          const args = schema.safeParse(raw).data;
          if (args) serve(args, reply);
        },
      });
    offer('send_goal', 'NavigateToPose_SendGoal', sendSchema, ({ goal_id, goal }, reply) =>
      this.send(goal_id, goal.pose, (accepted) => reply({ accepted, stamp: stack.stamp() })),
    );
    offer('cancel_goal', undefined, cancelSchema, ({ goal_info }, reply) => reply(this.cancel(goal_info.goal_id)));
    offer('get_result', 'NavigateToPose_GetResult', resultSchema, ({ goal_id }, reply) => this.result(goal_id, reply));
    stack.listen(stack.name('goal_pose'), 'geometry_msgs/PoseStamped', targetSchema, (target) => this.takeOwn(target));
  }

  start(): void {
    this.running = true;
    this.stack.graph.advertise(this.statusTopic, 'action_msgs/GoalStatusArray', { latch: true });
  }

  crash(): void {
    this.running = false;
    this.pending = [];
    this.goals = new Map();
    this.stack.graph.unlatch(this.statusTopic);
    this.drive.end(null);
  }

  step(): void {
    for (const accept of this.pending.splice(0)) accept();
  }

  takeOwn(target: Target): void {
    if (this.running) this.send(this.newUuid(), target, () => {});
  }

  newUuid(): string {
    return Buffer.from(String(++this.uuids).padStart(16)).toString('base64');
  }

  isRunning(uuid: string): boolean {
    return this.goals.get(uuid)?.endedAtS === null;
  }

  send(uuid: string, target: Target, answer: (accepted: boolean) => void): void {
    const { stack, drive } = this;
    stack.expectGoal(false);
    this.pending.push(() => {
      const accepted = !stack.quirks.inactive && !this.goals.has(uuid) && !drive.takeRejection();
      const info = { goal_id: { uuid }, stamp: stack.stamp() };
      const goal: Goal = { info, status: EXECUTING, result: {}, endedAtS: null, waiting: [] };
      if (accepted) this.goals.set(uuid, goal);
      answer(accepted);
      if (!accepted) return;
      this.publishStatus();
      drive.begin(target, (end) => this.finish(goal, end));
    });
  }

  cancel(uuid: string) {
    const named = [...this.goals].filter(([key]) => key === uuid || uuid === EVERY_GOAL).map(([, goal]) => goal);
    const goal = named.find(({ status }) => status === EXECUTING);
    if (!goal) {
      const refusal = named.length > 0 ? CANCEL_CODES.terminated : CANCEL_CODES.unknownGoal;
      return { return_code: uuid === EVERY_GOAL ? CANCEL_CODES.taken : refusal, goals_canceling: [] };
    }
    goal.status = CANCELING;
    this.publishStatus();
    this.drive.cancel();
    return { return_code: CANCEL_CODES.taken, goals_canceling: [goal.info] };
  }

  /** Answers when the goal has ended. */
  result(uuid: string, reply: Reply): void {
    const goal = this.goals.get(uuid);
    if (goal?.endedAtS === null) goal.waiting.push(reply);
    else reply({ status: goal?.status ?? 0, result: goal?.result ?? {} });
  }

  private get statusTopic(): string {
    return `${this.action}/_action/status`;
  }

  private finish(goal: Goal, { status, text }: DriveEnd): void {
    const error = { error_code: status === 'aborted' ? NO_PATH : 0, error_msg: text };
    const result = this.stack.quirks.errorCodes ? error : { result: {} };
    Object.assign(goal, { status: CODES[status], result, endedAtS: this.stack.rosTimeS });
    this.stack.graph.relatch(this.statusTopic, this.statusMessage());
    this.drive.sendResult(() => {
      if (this.goals.get(goal.info.goal_id.uuid) === goal) this.publishStatus();
      for (const reply of goal.waiting.splice(0)) reply({ status: goal.status, result });
    });
  }

  private publishStatus(): void {
    this.stack.graph.publish(this.statusTopic, this.statusMessage());
  }

  private statusMessage() {
    for (const [uuid, { endedAtS }] of this.goals) {
      if (endedAtS !== null && this.stack.rosTimeS - endedAtS > KEPT_S) this.goals.delete(uuid);
    }
    return { status_list: [...this.goals.values()].map(({ info, status }) => ({ goal_info: info, status })) };
  }
}
