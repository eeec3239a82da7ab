import type { RosSettings } from '../../settings/ros-settings.ts';

export type Dialect = 'ros1' | 'ros2';

/** The full name of every topic and action that a mission uses. */
export function rosNames(ros: RosSettings) {
  const full = (name: string) => (name.startsWith('/') ? name : `/${ros.namespace}/${name}`.replace(/\/+/g, '/'));
  // Nav2 moves TF into the robot's namespace; ROS 1 keeps one tree for all robots.
  const tf = (dialect: Dialect) => full(ros.tfTopic ?? (dialect === 'ros1' ? '/tf' : 'tf'));
  const action = (dialect: Dialect) => full(ros.action ?? (dialect === 'ros1' ? 'move_base' : 'navigate_to_pose'));
  return {
    map: full(ros.mapTopic),
    mapUpdates: full(ros.mapUpdatesTopic ?? `${ros.mapTopic}_updates`),
    pose: full(ros.poseTopic ?? (ros.poseSource === 'odometry' ? 'odom' : 'pose')),
    battery: full(ros.batteryTopic),
    detections: full(ros.detectionTopic ?? 'detections'),
    clock: full(ros.clockTopic),
    tf,
    tfStatic: (dialect: Dialect) => full(ros.tfStaticTopic ?? `${tf(dialect)}_static`),
    action,
    /** The navigator's other nodes and actions share its namespace. */
    besideAction: (dialect: Dialect, name: string) => action(dialect).replace(/[^/]*$/, name),
    explore: (topic: string) => full(`${ros.exploreTopics}/${topic}`),
  };
}

export type RosNames = ReturnType<typeof rosNames>;
