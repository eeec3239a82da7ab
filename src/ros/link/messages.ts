import { z } from 'zod';
import type { Pose } from '../../grid/geometry.ts';
import type { Dialect } from './names.ts';
import { normalised, type Transform } from './transform.ts';

const MAX_COORDINATE_M = 1e8;
const MAX_NAME_LENGTH = 1000;

export interface Stamp {
  seconds: number;
  /** The two versions name a time's fields differently, so any stamp tells them apart. */
  dialect: Dialect;
}

const stamp = z.union([
  z
    .object({ secs: z.int(), nsecs: z.int() })
    .transform(({ secs, nsecs }): Stamp => ({ seconds: secs + nsecs / 1e9, dialect: 'ros1' })),
  z
    .object({ sec: z.int(), nanosec: z.int() })
    .transform(({ sec, nanosec }): Stamp => ({ seconds: sec + nanosec / 1e9, dialect: 'ros2' })),
]);

/** Old ROS 1 nodes put a slash before a frame's name. */
export const bareFrame = (name: string) => name.replace(/^\/+/, '');

const frame = z.string().max(MAX_NAME_LENGTH).transform(bareFrame);
const coordinate = z.number().min(-MAX_COORDINATE_M).max(MAX_COORDINATE_M);
export const header = z.object({ stamp, frame_id: frame });
export const vector = z.object({ x: coordinate, y: coordinate, z: coordinate });
export const quaternion = z.object({ x: coordinate, y: coordinate, z: coordinate, w: coordinate });
const rotation = quaternion.refine((q) => Math.hypot(q.x, q.y, q.z, q.w) > 1e-6, 'is zero').transform(normalised);

const pose = z
  .object({ position: vector, orientation: rotation })
  .transform(({ position, orientation }): Transform => ({ translation: position, rotation: orientation }));

/** A message type: its name on the wire, and how to read it. */
export interface MessageType<Message> {
  name: string;
  schema: z.ZodType<Message>;
}

export const messageType = <Message>(name: string, schema: z.ZodType<Message>): MessageType<Message> => ({
  name,
  schema,
});

export const CLOCK = messageType('rosgraph_msgs/Clock', z.object({ clock: stamp }));
export const BOOL = messageType('std_msgs/Bool', z.object({ data: z.boolean() }));
export const FLOAT64 = messageType('std_msgs/Float64', z.object({ data: z.number() }));

const stampedTransform = z.object({
  header,
  child_frame_id: frame,
  transform: z.object({ translation: vector, rotation }),
});
export type StampedTransform = z.output<typeof stampedTransform>;

/** One bad transform, such as a wheel's NaN, does not spoil the others in its message. */
export const TF_MESSAGE = messageType(
  'tf2_msgs/TFMessage',
  z
    .object({ transforms: z.array(stampedTransform.nullable().catch(null)) })
    .transform(({ transforms }) => transforms.filter((transform) => transform !== null)),
);

const stampedPose = z.object({ header, pose });
const withCovariance = z.object({ header, pose: z.object({ pose }).transform((outer) => outer.pose) });

export const POSE_TYPES = {
  pose: messageType('geometry_msgs/PoseStamped', stampedPose),
  'pose-with-covariance': messageType('geometry_msgs/PoseWithCovarianceStamped', withCovariance),
  odometry: messageType('nav_msgs/Odometry', withCovariance),
};

/** A header whose zero stamp means "the latest transform" to whoever reads it. */
export function timelessHeader(dialect: Dialect, frameId: string) {
  return { stamp: dialect === 'ros1' ? { secs: 0, nsecs: 0 } : { sec: 0, nanosec: 0 }, frame_id: frameId };
}

/** Exactly the fields of a PoseStamped: the bridge silently drops a message with any other. */
export function poseStamped(dialect: Dialect, frameId: string, { x, y, yaw }: Pose) {
  const orientation = { x: 0, y: 0, z: Math.sin(yaw / 2), w: Math.cos(yaw / 2) };
  return { header: timelessHeader(dialect, frameId), pose: { position: { x, y, z: 0 }, orientation } };
}
