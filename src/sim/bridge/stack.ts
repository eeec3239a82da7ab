import type { SchedulerLike } from 'rxjs';
import type { z } from 'zod';
import type { Point, Pose } from '../../grid/geometry.ts';
import type { Graph } from './graph.ts';
import type { Dialect, Quirks } from './quirks.ts';
import { Services } from './services.ts';

/** Wall time that a client is given to choose its next goal. */
const THINKING_MS = 3000;

export const quaternion = (yaw: number) => ({ x: 0, y: 0, z: Math.sin(yaw / 2), w: Math.cos(yaw / 2) });

export const poseMessage = ({ x, y, yaw }: Pose) => ({ position: { x, y, z: 0 }, orientation: quaternion(yaw) });

/** What the simulated robot's nodes share: the topics, ROS time, and where SLAM believes the world to be. */
export class Stack {
  rosTimeS: number;
  /** Loop closures move the map's frame against the simulator's. */
  readonly shift: Point = { x: 0, y: 0 };
  readonly services: Services;
  private goalExpectedUntilMs = 0;

  constructor(
    readonly dialect: Dialect,
    readonly quirks: Quirks,
    readonly graph: Graph,
    readonly scheduler: SchedulerLike,
  ) {
    this.rosTimeS = quirks.wallTime ? Date.now() / 1000 : 0;
    this.services = new Services(dialect, quirks, graph);
  }

  name(relative: string): string {
    return `/${this.quirks.namespace}/${relative}`.replace(/\/+/g, '/');
  }

  frame(own: string): string {
    return this.quirks.neighbour ? this.name(own).slice(1) : own;
  }

  /** Subscribes one of the robot's own nodes. */
  listen<Message>(topic: string, type: string, schema: z.ZodType<Message>, hear: (message: Message) => void): void {
    const deliver = (raw: object) => {
      const { data } = schema.safeParse(raw);
      if (data) hear(data);
    };
    this.graph.subscribe(topic, type, { raw: false, deliver });
  }

  stamp() {
    const whole = Math.floor(this.rosTimeS);
    const nanos = Math.floor((this.rosTimeS - whole) * 1e9);
    return this.dialect === 'ros1' ? { secs: whole, nsecs: nanos } : { sec: whole, nanosec: nanos };
  }

  header(frame: string) {
    return { ...(this.dialect === 'ros1' && { seq: 0 }), stamp: this.stamp(), frame_id: this.frame(frame) };
  }

  inMap({ x, y, yaw }: Pose): Pose {
    return { x: x + this.shift.x, y: y + this.shift.y, yaw };
  }

  poseStamped(pose: Pose) {
    return { header: this.header('map'), pose: poseMessage(this.inMap(pose)) };
  }

  expectGoal(expected: boolean): void {
    this.goalExpectedUntilMs = expected ? this.scheduler.now() + THINKING_MS : 0;
  }

  get awaitsGoal(): boolean {
    return this.scheduler.now() < this.goalExpectedUntilMs;
  }

  after(wallS: number, work: () => void): void {
    this.scheduler.schedule(work, wallS * 1000);
  }
}
