import type { Point, Pose } from '../../grid/geometry.ts';
import type { OccupancyGrid } from '../../grid/grid.ts';
import type { RecordedEvent } from '../../mission/events.ts';
import type { Candidate, Decision } from '../../planner/types.ts';

export const TOPIC_TYPES = {
  '/map': 'nav_msgs/msg/OccupancyGrid',
  '/tf': 'tf2_msgs/msg/TFMessage',
  '/sortie/goal': 'geometry_msgs/msg/PoseStamped',
  '/sortie/route': 'nav_msgs/msg/Path',
  '/sortie/frontiers': 'visualization_msgs/msg/MarkerArray',
  '/sortie/events': 'std_msgs/msg/String',
} as const;

export type Topic = keyof typeof TOPIC_TYPES;

export interface Header {
  stamp: { sec: number; nanosec: number };
  frame_id: string;
}

const SPHERE = 2;
const SPHERE_LIST = 7;
const [ADD, DELETE] = [0, 2];
const GREY = { r: 0.6, g: 0.6, b: 0.6, a: 0.6 };
const VERMILION = { r: 0.84, g: 0.37, b: 0, a: 0.9 };

const position = ({ x, y }: Point) => ({ x, y, z: 0 });
const rotation = (yaw: number) => ({ x: 0, y: 0, z: Math.sin(yaw / 2), w: Math.cos(yaw / 2) });
const poseOf = (pose: Pose) => ({ position: position(pose), orientation: rotation(pose.yaw) });

export function mapMessage({ width, height, resolutionM, origin, cells }: OccupancyGrid, header: Header): object {
  const info = { map_load_time: header.stamp, resolution: resolutionM, width, height, origin: poseOf(origin) };
  return { header, info, data: cells };
}

/** Every candidate, from blue for the least utility to yellow for the most, and the winner as a larger ball. */
function frontierMarkers({ candidates, chosen }: Decision, header: Header): object {
  const eligible = candidates.flatMap(({ utility, excluded }) => (utility === null || excluded ? [] : utility));
  const least = eligible.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  const most = eligible.reduce((a, b) => Math.max(a, b), least);
  const colourOf = ({ utility, excluded }: Candidate) => {
    if (utility === null || excluded) return GREY;
    const share = most > least ? (utility - least) / (most - least) : 1;
    return { r: 0.95 * share, g: 0.3 + 0.6 * share, b: 0.7 - 0.5 * share, a: 1 };
  };
  const marker = (ns: string, shown: boolean, at: Point, sizeM: number) => ({
    header,
    ns,
    action: shown ? ADD : DELETE,
    pose: poseOf({ ...at, yaw: 0 }),
    scale: { x: sizeM, y: sizeM, z: sizeM },
    color: VERMILION,
  });
  const origin = { x: 0, y: 0 };
  const all = marker('candidates', candidates.length > 0, origin, 0.3);
  return {
    markers: [
      { ...all, type: SPHERE_LIST, points: candidates.map(position), colors: candidates.map(colourOf) },
      { ...marker('chosen', chosen !== null, chosen === null ? origin : candidates[chosen], 0.6), type: SPHERE },
    ],
  };
}

/** An event as ROS 2 messages. Maps are left to the caller, which has their cells. */
export function messagesOf(event: RecordedEvent, header: Header): [Topic, object][] {
  const asJson = (value: object): [Topic, object] => ['/sortie/events', { data: JSON.stringify(value) }];
  switch (event.type) {
    case 'map':
      return [];
    case 'pose': {
      const transform = { translation: position(event), rotation: rotation(event.yaw) };
      return [['/tf', { transforms: [{ header, child_frame_id: 'base_link', transform }] }]];
    }
    case 'goal':
      return [['/sortie/goal', { header, pose: poseOf(event) }], asJson(event)];
    case 'decision': {
      const poses = event.route.map(([x, y]) => ({ header, pose: poseOf({ x, y, yaw: 0 }) }));
      return [
        ['/sortie/frontiers', frontierMarkers(event, header)],
        ['/sortie/route', { header, poses }],
        asJson(event),
      ];
    }
    default:
      return [asJson(event)];
  }
}
