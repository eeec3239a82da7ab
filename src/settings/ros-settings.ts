import { z } from 'zod';
import { choice, flag, numeric, seconds } from '../input/fields.ts';

const ROS_NAME = /^\/?([A-Za-z_]\w*(\/[A-Za-z_]\w*)*)?$/;

const rosName = z
  .string()
  .max(255)
  .regex(ROS_NAME, 'must be a ROS name: words of letters, digits and "_", joined by "/"');
const topicName = rosName.min(1);
const frameName = z.string().min(1).max(255);
const wallTime = (defaultS: number) => seconds(z.number().min(0.1).max(86_400)).default(defaultS);

const url = z
  .string()
  .refine((text) => /^wss?:\/\/(?!\/)[^#\\\s]+$/i.test(text) && URL.canParse(text), {
    message: 'must be a WebSocket address, such as ws://robot.local:9090',
  })
  .default('ws://127.0.0.1:9090');

/** 1, "1" and "ROS 1" all mean ros1. */
const version = z
  .preprocess(
    (value) =>
      typeof value !== 'object' && /^(ros ?)?[12]$/i.test(String(value)) ? `ros${String(value).at(-1)}` : value,
    choice(['auto', 'ros1', 'ros2']),
  )
  .meta({
    type: undefined,
    anyOf: [
      { enum: ['auto', 'ros1', 'ros2', 1, 2] },
      { type: 'string', pattern: '^([aA][uU][tT][oO]|([rR][oO][sS] ?)?[12])$' },
    ],
  });

const timeoutsSchema = z.strictObject({
  connect: wallTime(5).describe('For the WebSocket handshake.'),
  ping: wallTime(5).describe('A bridge that answers no ping for this long is dropped.'),
  subscribe: wallTime(5).describe('A silent topic is subscribed to again after this long.'),
  goal: wallTime(5).describe('A goal that the navigator does not mention for this long is cancelled.'),
  cancel: wallTime(5).describe('A cancel is shown as unconfirmed after this long.'),
  giveUp: wallTime(600).describe('The mission ends with a fault when the link has been down this long.'),
});

export const rosSchema = z.strictObject({
  url: url.describe('The rosbridge WebSocket, ws:// or wss://.'),
  caFile: z.string().min(1).optional().describe('A PEM file of the certificates to trust for wss://.'),
  version: version.default('auto').describe('ros1 drives move_base, ros2 drives Nav2; auto tells them apart.'),
  namespace: rosName.default('').describe('Put before every name that does not start with "/".'),
  action: topicName.optional().describe('Defaults to move_base on ROS 1 and navigate_to_pose on ROS 2.'),
  mapTopic: topicName.default('map'),
  mapUpdatesTopic: topicName.optional().describe('Defaults to mapTopic with "_updates" added.'),
  mapType: choice(['occupancy', 'costmap']).default('occupancy').describe('Whether cells hold probabilities or costs.'),
  compression: choice(['auto', 'cbor', 'png', 'none']).default('auto').describe('How maps are sent.'),
  mapPeriod: seconds(z.number().min(0).max(600)).default(0).describe('The least time between maps, to spare a radio.'),
  mapFrame: frameName.optional().describe("Defaults to the frame in the map's header."),
  baseFrame: frameName.default('base_link'),
  poseSource: choice(['tf', 'pose', 'pose-with-covariance', 'odometry']).default('tf'),
  poseTopic: topicName.optional().describe('Defaults to pose, or to odom for odometry.'),
  tfTopic: topicName.optional().describe('Defaults to /tf on ROS 1, and to tf in the namespace on ROS 2.'),
  tfStaticTopic: topicName.optional().describe('Defaults to tfTopic with "_static" added.'),
  clock: choice(['auto', 'sim', 'wall']).default('auto').describe('auto uses simulated time if clockTopic has any.'),
  clockTopic: topicName.default('/clock'),
  batteryTopic: topicName.default('battery_state').describe('A BatteryState, which the robot need not have.'),
  detectionTopic: topicName
    .optional()
    .describe('What the robot has found. Defaults to detections, in a mission that searches.'),
  detectionType: choice(['detections', 'pose', 'marker', 'markers'])
    .default('detections')
    .describe('Detection3DArray, PoseStamped, Marker or MarkerArray.'),
  minConfidence: numeric(z.number().min(0)).default(0).describe('A detection with a lower score is dropped.'),
  exploreTopics: topicName.default('explore').describe('Holds frontiers, goal, status, alpha and resume.'),
  display: flag().default(true).describe('Publish frontiers, goal and status, for RViz or Foxglove.'),
  commands: flag().default(true).describe('Obey the alpha and resume topics.'),
  publishZones: flag().default(true).describe('On ROS 2, publish the zones as a keep-out mask for Nav2.'),
  timeouts: timeoutsSchema.prefault({}).describe('All in wall time.'),
});

export type RosSettings = z.output<typeof rosSchema>;

/** The address without user, password and query, any of which may be a secret. */
export function withoutCredentials(address: string): string {
  return address.replace(/^(wss?:\/\/)[^/?]*@/i, '$1').replace(/\?.*$/s, '');
}
