import type { Slip } from '../input/slips.ts';
import type { RosSettings } from './ros-settings.ts';

const OTHER_SERVERS: Record<string, string> = {
  '11311': "the ROS master's",
  '8765': "Foxglove's bridge's",
  '8420': "Sortie's console's",
};

/** Keys of `ros` that name the wrong thing, or that contradict each other. */
export function rosSlips(ros: RosSettings): Slip[] {
  const { port, protocol } = new URL(ros.url);
  const { action = '', mapTopic } = ros;
  const causes: Partial<Record<keyof RosSettings, string | false>> = {
    url:
      port in OTHER_SERVERS
        ? `port ${port} is usually ${OTHER_SERVERS[port]}; rosbridge listens on 9090`
        : /^ws:\/\/[^/:]+\/?$/i.test(ros.url) && 'it names no port, which means 80; rosbridge listens on 9090',
    caFile:
      ros.caFile !== undefined && protocol === 'ws:' && 'has no effect: a ws:// link is not encrypted; use wss://',
    action: /\/(goal|_action\/\w+)$/.test(action)
      ? "give the action's name, not one of its topics"
      : action.endsWith({ ros1: 'navigate_to_pose', ros2: 'move_base', auto: ' ' }[ros.version]) &&
        `that is the other ROS version's navigator, and version is ${ros.version}`,
    mapTopic: mapTopic.endsWith('_updates')
      ? "that topic carries a map's patches; name the map itself"
      : /local_costmap/.test(mapTopic)
        ? 'a local costmap forgets what the robot leaves behind; use the SLAM map or the global costmap'
        : /costmap$/.test(mapTopic) &&
          ros.mapType !== 'costmap' &&
          'that looks like a costmap, whose costs would be read as probabilities; add "mapType: costmap"',
    baseFrame:
      [ros.mapFrame, 'map', 'odom'].includes(ros.baseFrame.replace(/^\//, '')) &&
      'that frame stays put; name the one that moves with the robot, such as base_link',
    poseTopic: ros.poseTopic !== undefined && ros.poseSource === 'tf' && 'has no effect while poseSource is tf',
  };
  return Object.entries(causes).flatMap(([key, cause]) => (cause ? [{ path: ['ros', key], cause }] : []));
}
