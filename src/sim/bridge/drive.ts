import { z } from 'zod';
import type { Pose } from '../../grid/geometry.ts';
import type { Simulator } from '../simulator.ts';
import type { Stack } from './stack.ts';

const part = z.number().default(0);
const time = z.strictObject({ secs: part, nsecs: part, sec: part, nanosec: part }).partial();

export const headerSchema = z.strictObject({ seq: part, stamp: time.optional(), frame_id: z.string().default('') });

/** As the bridge reads a message: a missing field is zero, and an extra one or a NaN spoils the whole. */
export const targetSchema = z.strictObject({
  header: headerSchema.prefault({}),
  pose: z.strictObject({
    position: z.strictObject({ x: part, y: part, z: part }).prefault({}),
    orientation: z.strictObject({ x: part, y: part, z: part, w: part }).prefault({}),
  }),
});
export type Target = z.output<typeof targetSchema>;

export interface DriveEnd {
  status: 'succeeded' | 'aborted' | 'cancelled' | 'replaced';
  text: string;
}

/** What move_base and Nav2 have in common. */
export interface NavigatorNode {
  readonly running: boolean;
  /** Starts with no goals, as after a restart. */
  start(): void;
  /** Dies without a word. */
  crash(): void;
  step(): void;
  /** Takes a goal from one of the robot's own tools, such as RViz. */
  takeOwn(target: Target): void;
}

/** The part of the simulator that the bridge uses. */
export type Body = Pick<
  Simulator,
  'step' | 'timeS' | 'pose' | 'map' | 'navigate' | 'cancel' | 'requestCancel' | 'goal' | 'setZones' | 'charge' | 'truth'
>;

/** Takes the simulated robot to one goal at a time, for either navigator. */
export class Drive {
  private rejectNext = false;
  private nextResult: { copies: number; delayS: number } | null = null;
  private onEnd: ((end: DriveEnd) => void) | null = null;
  private failure: { atS: number; text: string } | null = null;
  private goals = 0;

  constructor(
    private readonly stack: Stack,
    private readonly body: Body,
    private readonly toleranceM: number,
  ) {}

  get pose(): Pose {
    return this.body.pose;
  }

  rejectNextGoal(): void {
    this.rejectNext = true;
  }

  spoilNextResult(copies: number, delayS: number): void {
    this.nextResult = { copies, delayS };
  }

  takeRejection(): boolean {
    const { rejectNext } = this;
    this.rejectNext = false;
    return rejectNext;
  }

  begin({ header, pose }: Target, onEnd: (end: DriveEnd) => void): void {
    const replaced = this.onEnd;
    this.onEnd = onEnd;
    this.failure = null;
    replaced?.({ status: 'replaced', text: '' });
    this.stack.expectGoal(false);
    const { x, y, z, w } = pose.orientation;
    if (Math.hypot(x, y, z, w) < 1e-3) this.end({ status: 'aborted', text: 'the quaternion is invalid' });
    else if (header.frame_id.replace(/^\//, '') !== this.stack.frame('map'))
      this.end({ status: 'aborted', text: 'the frame is unknown' });
    else {
      const { shift } = this.stack;
      const place = { x: pose.position.x - shift.x, y: pose.position.y - shift.y, yaw: 2 * Math.atan2(z, w) };
      this.body.navigate({ ...place, goalId: ++this.goals, radiusM: this.toleranceM });
    }
  }

  /** Takes what the simulator's step said of the goal. */
  hear(outcome: { status: string; detail?: string } | undefined): void {
    const { abortDelay } = this.stack.quirks;
    if (outcome?.status === 'succeeded' || outcome?.status === 'cancelled')
      this.end({ status: outcome.status, text: '' });
    else if (outcome) this.failure = { atS: this.body.timeS + abortDelay, text: outcome.detail ?? '' };
    if (this.failure && this.body.timeS >= this.failure.atS) this.end({ status: 'aborted', text: this.failure.text });
  }

  /** The robot drives on until the navigator acts on it. */
  cancel(): void {
    if (this.body.goal) this.body.requestCancel();
    else this.end({ status: 'cancelled', text: '' });
  }

  /** With null, the goal's owner is not told. */
  end(end: DriveEnd | null): void {
    const { onEnd } = this;
    this.onEnd = null;
    this.failure = null;
    if (!onEnd) return;
    this.body.cancel();
    this.stack.expectGoal(true);
    if (end) onEnd(end);
  }

  /** Sends a result, unless a fault loses, delays or repeats it. */
  sendResult(send: (copy: number) => void): void {
    const { copies, delayS } = this.nextResult ?? { copies: 1, delayS: 0 };
    this.nextResult = null;
    for (let copy = 0; copy < copies; copy++) {
      if (delayS > 0) this.stack.after(delayS, () => send(copy));
      else send(copy);
    }
  }
}
