import type { ForeignKeys } from '../input/problems.ts';

const noWeights =
  'Sortie has no such weight: "entropy.alpha" is its control, and "strategy: explore-lite" follows that rule';

function keysOf(program: string, advice: Record<string, string>): [string, string][] {
  return Object.entries(advice).map(([key, ours]) => [key, `that is ${program}'s; ${ours}`]);
}

/** What to write in place of the keys that users bring from other programs. */
export const FOREIGN_KEYS: ForeignKeys = new Map([
  ...keysOf('explore_lite', {
    robot_base_frame: 'ours is "ros.baseFrame"',
    costmap_topic: 'ours is "ros.mapTopic", with "ros.mapType: costmap" if it is a costmap',
    costmap_updates_topic: 'ours is "ros.mapUpdatesTopic"',
    visualize: 'ours is "ros.display"',
    progress_timeout: 'ours is "goals.stallTimeout"',
    transform_tolerance: 'ours is "goals.poseTimeout"',
    min_frontier_size: 'ours is "planner.minGain", an area in square metres',
    return_to_init: 'ours is "returnHome"',
    planner_frequency: 'Sortie needs none, since its "strategy" decides when to choose again',
    potential_scale: noWeights,
    gain_scale: noWeights,
    orientation_scale: noWeights,
  }),
  ...['explore', 'explore_node', '/**', 'ros__parameters'].map((key): [string, string] => [
    key,
    'this looks like a ROS parameter file; "sortie init" writes a mission file, and docs/robots.md gives our key for each of explore_lite\'s',
  ]),
  ['robots', 'several simulated robots go in "team", and each real one has a mission with "member"'],
  ...keysOf('ROS', { use_sim_time: 'ours is "ros.clock"' }),
  ...keysOf('the navigator', {
    robot_radius: 'ours is "robot.radius"',
    max_vel_x: 'ours is "robot.speed"',
    xy_goal_tolerance: 'ours is "goals.radius"',
    global_frame: 'ours is "ros.mapFrame"',
  }),
]);
