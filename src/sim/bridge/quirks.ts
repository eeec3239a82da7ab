import { z } from 'zod';
import { choice, flag, numeric, seconds } from '../../input/fields.ts';

export const DIALECTS = ['ros1', 'ros2'] as const;
export type Dialect = (typeof DIALECTS)[number];

/** Ways in which real stacks differ from one another. */
export const quirksSchema = z.strictObject({
  namespace: z
    .string()
    .regex(/^[\w/]*$/)
    .default('')
    .describe("put before the robot's topics and action"),
  neighbour: z
    .string()
    .regex(/^\w+$/)
    .optional()
    .describe("another robot of this name shares the TF tree, so each one's frames begin with its namespace"),
  bridge: z
    .preprocess(String, choice(['1.3', '2.1', '4.1', 'new']))
    .default('new')
    .describe(
      'ROS 2: 1.3 has no action goals; on 2.1 requests block and png fails; 4.1 goes deaf after 8 action goals',
    ),
  humble: flag().default(true).describe("ROS 2: the types of an action's services load only from their own module"),
  inactive: flag().default(false).describe('ROS 2: Nav2 is configured but not active, and rejects every goal'),
  noPlans: flag().default(false).describe('a request for a plan gets none'),
  maxMessageSize: numeric(z.int().min(100))
    .optional()
    .describe('bytes; longer CBOR is never sent, and longer JSON goes in fragments (ROS 2: 10 MB, or 1 MB on 4.1)'),
  wallTime: flag().default(false).describe('publish no /clock, and stamp with the date'),
  startupDelay: seconds(z.number().min(0))
    .default(0)
    .describe('the mapper, static transforms and navigator start this late'),
  goalTolerance: numeric(z.number().positive())
    .optional()
    .describe("metres short of a goal at which it succeeds (the mission's goals.radius)"),
  abortDelay: seconds(z.number().min(0)).default(0).describe('the navigator struggles this long before it aborts'),
  nanCovariance: flag().default(false).describe('covariances hold NaN and Infinity, which the bridge writes bare'),
  rollingMap: numeric(z.number().min(1).max(100))
    .optional()
    .describe('metres; the map topic is a costmap this wide, which follows the robot'),
  savedMap: flag().default(false).describe('a map_server publishes the first map, and no other'),
  splitStatic: flag().default(false).describe('three nodes publish the static transforms'),
  keepOutFilter: flag().default(true).describe('ROS 2: Nav2 obeys the mask on explore/keepout_mask'),
  feedbackRate: numeric(z.number().min(4).max(1000)).default(4).describe('ROS 2: feedback messages a second'),
  errorCodes: flag().default(true).describe('ROS 2: results carry error_code, as from Jazzy on'),
});

export type Quirks = z.output<typeof quirksSchema>;

/** What can be made to go wrong, once. */
export const FAULTS = {
  drop: 'cut every connection, and refuse new ones for the duration',
  freeze: 'the bridge hangs for the duration, then acts on all that was sent to it',
  'restart-navigator': 'the navigator forgets its goal, and is absent for the duration',
  'restart-bridge': 'cut every connection; a ROS 2 bridge then finds none of the robot for the duration',
  deaf: 'the bridge hears nothing from the robot, and is restarted after the duration',
  'foreign-goal': 'a person sends the robot back to its start, as from RViz',
  'stop-mapper': 'no map is published for the duration, while poses go on',
  'second-odom': 'a second node publishes odometry, pinned at the start, for the duration',
  reject: 'the next goal is rejected',
  'lose-result': 'the next result is never sent',
  'late-result': 'the next result is held for the duration',
  'duplicate-result': 'the next result is sent twice; on ROS 1 the status also goes back to active',
  'pose-jump': 'a loop closure moves the pose and the map',
  malformed: 'a broken message on each topic, and frames that are not messages',
  'pause-clock': 'simulated time stands still for the duration',
  'restart-clock': 'simulated time starts again from zero',
} as const;

export type FaultKind = keyof typeof FAULTS;

export interface Fault {
  kind: FaultKind;
  /** Simulated time. */
  atS: number;
  /** Wall time. */
  durationS: number;
}

export function maxMessageBytes(dialect: Dialect, { maxMessageSize, bridge }: Quirks): number {
  if (dialect === 'ros1') return maxMessageSize ?? Infinity;
  return maxMessageSize ?? (bridge === '4.1' ? 1_000_000 : 10_000_000);
}
