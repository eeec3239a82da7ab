import { z } from 'zod';
import { type Drive, type DriveEnd, headerSchema, type NavigatorNode, type Target, targetSchema } from './drive.ts';
import type { Stack } from './stack.ts';

const ACTIVE = 1;
const REJECTED = 5;
const PREEMPTING = 6;
const RECALLING = 7;
const RECALLED = 8;
const CODES: Record<DriveEnd['status'], number> = { cancelled: 2, replaced: 2, succeeded: 3, aborted: 4 };
/** actionlib's `status_list_timeout`. */
const KEPT_S = 5;

const goalIdSchema = z.strictObject({ stamp: headerSchema.shape.stamp, id: z.string().default('') });
const goalSchema = z.strictObject({
  header: headerSchema.optional(),
  goal_id: goalIdSchema.prefault({}),
  goal: z.strictObject({ target_pose: targetSchema }),
});

interface Entry {
  id: string;
  status: number;
  text: string;
  /** ROS time at which it ended, or null while it runs. */
  endedAtS: number | null;
}

/** move_base's action server, on actionlib's five topics. */
export class MoveBaseNode implements NavigatorNode {
  private entries: Entry[] = [];
  running = false;
  private readonly action: string;

  constructor(
    private readonly stack: Stack,
    private readonly drive: Drive,
  ) {
    this.action = stack.name('move_base');
    stack.listen(`${this.action}/goal`, 'move_base_msgs/MoveBaseActionGoal', goalSchema, (goal) => this.takeGoal(goal));
    stack.listen(`${this.action}/cancel`, 'actionlib_msgs/GoalID', goalIdSchema, ({ id }) => this.takeCancel(id));
    stack.listen(stack.name('move_base_simple/goal'), 'geometry_msgs/PoseStamped', targetSchema, (target) =>
      this.takeOwn(target),
    );
  }

  start(): void {
    const { graph } = this.stack;
    graph.advertise(`${this.action}/status`, 'actionlib_msgs/GoalStatusArray');
    graph.advertise(`${this.action}/result`, 'move_base_msgs/MoveBaseActionResult');
    graph.advertise(`${this.action}/feedback`, 'move_base_msgs/MoveBaseActionFeedback');
    this.running = true;
  }

  crash(): void {
    this.running = false;
    this.entries = [];
    this.drive.end(null);
  }

  step(): void {
    if (!this.running) return;
    const { rosTimeS } = this.stack;
    this.entries = this.entries.filter(({ endedAtS }) => endedAtS === null || Math.abs(rosTimeS - endedAtS) < KEPT_S);
    this.publishStatus(this.entries);
    const active = this.entries.find(({ status }) => status === ACTIVE);
    const feedback = { base_position: this.stack.poseStamped(this.drive.pose) };
    if (active) this.publish('feedback', { status: this.statusMessage(active), feedback });
  }

  takeOwn(target_pose: Target): void {
    this.takeGoal({ goal_id: { id: '' }, goal: { target_pose } });
  }

  private takeGoal({ goal_id, goal }: z.output<typeof goalSchema>): void {
    if (!this.running) return;
    const id = goal_id.id || `move_base-${this.stack.rosTimeS}-${this.entries.length}`;
    const known = this.entries.find((entry) => entry.id === id);
    if (known?.status === RECALLING) this.finish(known, RECALLED, '');
    if (known) return;
    const entry: Entry = { id, status: ACTIVE, text: '', endedAtS: null };
    this.entries.push(entry);
    if (this.drive.takeRejection()) this.finish(entry, REJECTED, 'the goal was rejected');
    else this.drive.begin(goal.target_pose, ({ status, text }) => this.finish(entry, CODES[status], text));
  }

  /** An empty id cancels any goal. An unknown one is remembered, in case its goal is yet to come. */
  private takeCancel(id: string): void {
    if (!this.running) return;
    const entry = this.entries.find((entry) => (id ? entry.id === id : entry.status === ACTIVE));
    const endedAtS = this.stack.rosTimeS;
    if (entry?.status === ACTIVE) {
      entry.status = PREEMPTING;
      this.drive.cancel();
    } else if (entry) entry.endedAtS &&= endedAtS;
    else if (id) this.entries.push({ id, status: RECALLING, text: '', endedAtS });
  }

  private finish(entry: Entry, status: number, text: string): void {
    Object.assign(entry, { status, text, endedAtS: this.stack.rosTimeS });
    this.publishStatus(this.entries);
    this.drive.sendResult((copy) => {
      const backwards = this.entries.map((other) => (other === entry ? { ...entry, status: ACTIVE } : other));
      if (copy > 0) this.publishStatus(backwards);
      this.publish('result', { status: this.statusMessage(entry), result: {} });
    });
  }

  private publishStatus(entries: Entry[]): void {
    this.publish('status', { status_list: entries.map((entry) => this.statusMessage(entry)) });
  }

  private statusMessage({ id, status, text }: Entry) {
    return { goal_id: { stamp: { secs: 0, nsecs: 0 }, id }, status, text };
  }

  private publish(topic: string, body: object): void {
    this.stack.graph.publish(`${this.action}/${topic}`, { header: this.stack.header(''), ...body });
  }
}
