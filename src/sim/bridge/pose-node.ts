import type { Pose } from '../../grid/geometry.ts';
import { poseMessage, quaternion, type Stack } from './stack.ts';

const BASE_HEIGHT_M = 0.1;
const ORIGIN = { x: 0, y: 0, yaw: 0 };
const STATIC_FRAMES = ['laser', 'imu_link'];

/** Publishes the robot's pose in each form that robots use. Odometry starts from zero, as real odometry does. */
export class PoseNode {
  private readonly covariance = new Float64Array(36);
  private readonly topics: Record<'tf' | 'odom' | 'pose' | 'amcl', string>;

  constructor(
    private readonly stack: Stack,
    private readonly start: Pose,
  ) {
    const { graph } = stack;
    if (stack.quirks.nanCovariance) this.covariance.set([Number.NaN, Infinity, -Infinity]);
    this.topics = {
      tf: stack.dialect === 'ros1' ? '/tf' : stack.name('tf'),
      odom: stack.name('odom'),
      pose: stack.name('pose'),
      amcl: stack.name('amcl_pose'),
    };
    graph.advertise(this.topics.tf, 'tf2_msgs/TFMessage');
    graph.advertise(this.topics.odom, 'nav_msgs/Odometry');
    graph.advertise(this.topics.pose, 'geometry_msgs/PoseStamped');
    graph.advertise(this.topics.amcl, 'geometry_msgs/PoseWithCovarianceStamped');
  }

  publishStatic(): void {
    const { graph, quirks } = this.stack;
    for (const child of [...(quirks.splitStatic ? STATIC_FRAMES : []), 'base_link']) {
      const first = this.transform('base_footprint', child, ORIGIN, BASE_HEIGHT_M);
      graph.advertise(`${this.topics.tf}_static`, 'tf2_msgs/TFMessage', { latch: true, first, publisher: child });
    }
  }

  /** What a second odometry node says, which is not connected to the wheels. */
  publishPinned(): void {
    this.publishOdometry(ORIGIN);
  }

  publish(pose: Pose): void {
    const { stack, start, topics } = this;
    const { graph } = stack;
    const [dx, dy, cos, sin] = [pose.x - start.x, pose.y - start.y, Math.cos(start.yaw), Math.sin(start.yaw)];
    const odometry = { x: dx * cos + dy * sin, y: dy * cos - dx * sin, yaw: pose.yaw - start.yaw };
    // Two messages, as from two nodes: a throttle on /tf would lose one of them.
    graph.publish(topics.tf, this.transform('map', 'odom', stack.inMap(start)));
    this.publishOdometry(odometry);
    this.publishNeighbour();
    const stamped = stack.poseStamped(pose);
    graph.publish(topics.pose, stamped);
    graph.publish(topics.amcl, { ...stamped, pose: { pose: stamped.pose, covariance: this.covariance } });
  }

  private publishOdometry(odometry: Pose): void {
    const { stack, topics } = this;
    stack.graph.publish(topics.tf, this.transform('odom', 'base_footprint', odometry));
    stack.graph.publish(topics.odom, {
      header: stack.header('odom'),
      child_frame_id: stack.frame('base_footprint'),
      pose: { pose: poseMessage(odometry), covariance: this.covariance },
    });
  }

  /** It stands still, in a map of its own. */
  private publishNeighbour(): void {
    const { neighbour } = this.stack.quirks;
    if (!neighbour) return;
    const [{ header, transform }] = this.transform('map', 'base_link', ORIGIN).transforms;
    const own = { header: { ...header, frame_id: `${neighbour}/map` }, child_frame_id: `${neighbour}/base_link` };
    this.stack.graph.publish(this.topics.tf, { transforms: [{ ...own, transform }] });
  }

  private transform(parent: string, child: string, { x, y, yaw }: Pose, z = 0) {
    const transform = { translation: { x, y, z }, rotation: quaternion(yaw) };
    return { transforms: [{ header: this.stack.header(parent), child_frame_id: this.stack.frame(child), transform }] };
  }
}
