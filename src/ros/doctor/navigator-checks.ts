import { clearancesOf } from '../../grid/outline.ts';
import type { MissionSettings } from '../../settings/settings.ts';
import type { Bridge } from '../link/bridge.ts';
import type { Findings } from './examine.ts';
import { failed, listed, passed, skipped, type Verdict, warned } from './verdict.ts';

/** Less than this is rounding, or a costmap's padding. */
const SMALLER_M = 0.03;
const LARGER_M = 0.15;

export function navigator(bridge: Bridge, found: Findings): Verdict {
  const { dialect, obstacle, plan, idleServers = [] } = found;
  if (!dialect) return skipped('the version');
  const name = dialect === 'ros1' ? 'move_base' : 'Nav2';
  const action = bridge.names.action(dialect);
  const activate =
    'Start Nav2 with autostart, or through its lifecycle manager. It stays inactive while it lacks a transform or a map.';
  if (obstacle?.includes('not active')) return failed(obstacle, activate);
  if (obstacle?.includes('answer')) {
    return failed(obstacle, `Check that Nav2 runs, and that the bridge's services_glob allows ${action}/_action/*.`);
  }
  if (obstacle?.includes('import'))
    return failed(obstacle, 'Start the bridge where nav2_msgs is installed and sourced.');
  if (obstacle) return failed(obstacle, `Start ${name}, or set ros.action or ros.namespace.${othersOf(found, action)}`);
  if (idleServers.length > 0) return failed(`Nav2's ${listed(idleServers)}`, activate);
  const here = `${name} is at ${action}`;
  if (found.driving)
    return warned(
      `${here}, and is driving to a goal, so no plan was asked for`,
      'A new mission will replace that goal.',
    );
  if (!plan || plan === 'no-planner') return passed(`${here}; no plan could be asked for`);
  if (plan.made) return passed(`${here}, and can plan`);
  return failed(
    `${here}, but cannot plan to open floor beside the robot: ${plan.why}`,
    'Look at its global costmap in RViz: it may lack the map, or have the robot inside an obstacle.',
  );
}

function othersOf({ topics }: Findings, action: string): string {
  const others = [...(topics ?? [])].filter(
    ([name, type]) => type === 'move_base_msgs/MoveBaseActionResult' && name !== `${action}/result`,
  );
  return others.length > 0 ? ` The robot has ${listed(others.map(([name]) => name.replace(/\/result$/, '')))}.` : '';
}

export function footprint(_bridge: Bridge, { shape }: Findings, { robot }: MissionSettings): Verdict {
  if (!shape) return skipped("the navigator's parameters");
  const [ours, theirs] = [clearancesOf(robot), clearancesOf(shape)];
  const needs = ({ passM, turnM }: typeof ours) =>
    `${(2 * passM).toFixed(2)} m to pass and ${(2 * turnM).toFixed(2)} m to turn`;
  const both = `the navigator needs ${needs(theirs)}, and the mission allows ${needs(ours)}`;
  const fix = shape.footprint
    ? `Set robot.footprint to ${JSON.stringify(shape.footprint)}.`
    : `Set robot.radius to ${shape.radius}${robot.footprint ? ', and remove robot.footprint' : ''}.`;
  const spareM = [ours.passM - theirs.passM, ours.turnM - theirs.turnM];
  if (Math.min(...spareM) < -SMALLER_M) return failed(`${both}, so goals would lead where it cannot go`, fix);
  if (Math.max(...spareM) > LARGER_M) return warned(`${both}, so doors that it fits would be passed by`, fix);
  return passed(`the navigator needs ${needs(theirs)}, which the mission allows`);
}

export function zones(bridge: Bridge, { dialect, filterTopics }: Findings, settings: MissionSettings): Verdict {
  const topic = bridge.names.explore('keepout_info');
  if (bridge.settings.publishZones && filterTopics?.includes(topic)) return passed(`Nav2 reads them from ${topic}`);
  const detail = 'they bind goals, but not the paths that the navigator takes';
  if (settings.zones.length === 0 && !settings.keepOutMask)
    return passed(`none is set; any that is drawn will bind goals, not paths`);
  return warned(
    detail,
    dialect === 'ros2'
      ? `Give Nav2's global costmap a KeepoutFilter with filter_info_topic: ${topic}, and leave ros.publishZones on.`
      : 'move_base cannot be told of zones. Sortie cancels the goal if the robot enters one.',
  );
}
