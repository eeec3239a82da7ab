import type { Pose } from '../../grid/geometry.ts';
import { poseMessage, quaternion, type Stack } from './stack.ts';

const BASE_HEIGHT_M = 0.1;
const COVARIANCE = new Array(36).fill(0);

/** Publishes the robot's pose in each form that robots use. Odometry starts from zero, as real odometry does. */
export class PoseNode {
  private readonly topics: Record<'tf' | 'odom' | 'pose' | 'amcl', string>;

  constructor(
    private readonly stack: Stack,
    private readonly start: Pose,
  ) {
    const { graph } = stack;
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
    const first = this.transform('base_footprint', 'base_link', { x: 0, y: 0, yaw: 0 }, BASE_HEIGHT_M);
    this.stack.graph.advertise(`${this.topics.tf}_static`, 'tf2_msgs/TFMessage', { latch: true, first });
  }

  publish(pose: Pose): void {
    const { stack, start, topics } = this;
    const { graph } = stack;
    const [dx, dy, cos, sin] = [pose.x - start.x, pose.y - start.y, Math.cos(start.yaw), Math.sin(start.yaw)];
    const odometry = { x: dx * cos + dy * sin, y: dy * cos - dx * sin, yaw: pose.yaw - start.yaw };
    // Two messages, as from two nodes: a throttle on /tf would lose one of them.
    graph.publish(topics.tf, this.transform('map', 'odom', stack.inMap(start)));
    graph.publish(topics.tf, this.transform('odom', 'base_footprint', odometry));
    graph.publish(topics.odom, {
      header: stack.header('odom'),
      child_frame_id: 'base_footprint',
      pose: { pose: poseMessage(odometry), covariance: COVARIANCE },
    });
    const stamped = stack.poseStamped(pose);
    graph.publish(topics.pose, stamped);
    graph.publish(topics.amcl, { ...stamped, pose: { pose: stamped.pose, covariance: COVARIANCE } });
  }

  private transform(parent: string, child: string, { x, y, yaw }: Pose, z = 0) {
    const transform = { translation: { x, y, z }, rotation: quaternion(yaw) };
    return { transforms: [{ header: this.stack.header(parent), child_frame_id: child, transform }] };
  }
}
