import { rounded } from '../../grid/geometry.ts';
import { cellAt } from '../../grid/grid.ts';
import { withoutCredentials } from '../../settings/ros-settings.ts';
import type { Bridge } from '../link/bridge.ts';
import { POSE_TYPES, TF_MESSAGE } from '../link/messages.ts';
import { OCCUPANCY_GRID } from '../senses/grid-messages.ts';
import type { Findings } from './examine.ts';

const MAX_NAMES_SHOWN = 12;
const VERSION_NAMES = { ros1: 'ROS 1', ros2: 'ROS 2' };

/** `ok` is null when an earlier failure kept the check from being made. */
export interface Check {
  name: string;
  ok: boolean | null;
  detail: string;
  fix?: string;
}

type Verdict = Omit<Check, 'name'>;

const passed = (detail: string): Verdict => ({ ok: true, detail });
const failed = (detail: string, fix: string): Verdict => ({ ok: false, detail, fix });
const skipped = (lack: string): Verdict => ({ ok: null, detail: `not checked, for want of ${lack}` });
const listed = (names: string[]) => names.slice(0, MAX_NAMES_SHOWN).join(', ');

const LINK_FIXES: [RegExp, string][] = [
  [/ENOTFOUND|EAI_AGAIN/, "Correct the host name in ros.url, or use the robot's address."],
  [/altnames/, "Use the host name that the bridge's certificate was made for in ros.url."],
  [/certificate/i, "Set ros.caFile to the PEM file of the authority that signed the bridge's certificate."],
  [/EPROTO|SSL|TLS|hang up/, 'Use wss:// in ros.url if the bridge has TLS on, and ws:// if not.'],
  [/response: 40[13]/, 'Put the right user and password, or token, in ros.url.'],
  [/response: \d+/, "That is not rosbridge's WebSocket: check the port and path in ros.url."],
  [/handshake|ping/, 'Check the radio link and any firewall, and that the bridge has not hung.'],
];
const START_BRIDGE =
  'Start the bridge on the robot ("roslaunch rosbridge_server rosbridge_websocket.launch", or "ros2 launch ' +
  'rosbridge_server rosbridge_websocket_launch.xml"), and check the host and port in ros.url.';

/** Says what is right and wrong, in the order in which a mission needs it. */
export function checksOf(bridge: Bridge, found: Findings): Check[] {
  const later = Object.entries({ version, map, frames, clock, navigator }).map(([name, check]) => ({
    name,
    ...(found.outage === null ? check(bridge, found) : skipped('a link')),
  }));
  return [{ name: 'link', ...link(bridge, found) }, ...later];
}

function link(bridge: Bridge, { outage }: Findings): Verdict {
  const url = withoutCredentials(bridge.settings.url);
  if (outage === null) return passed(`connected to ${url}`);
  return failed(`${url}: ${outage}`, LINK_FIXES.find(([sign]) => sign.test(outage))?.[1] ?? START_BRIDGE);
}

function version(_bridge: Bridge, { dialect, senses }: Findings): Verdict {
  const heard = senses.heardDialect$.value;
  if (!dialect) {
    return failed('no map, transform or clock arrived to show it', 'Mend the checks below, or set ros.version.');
  }
  if (heard && heard !== dialect) {
    return failed(`the robot speaks ${VERSION_NAMES[heard]}, and ros.version says ${dialect}`, 'Remove ros.version.');
  }
  return passed(`${VERSION_NAMES[dialect]}${heard ? '' : ', as set'}`);
}

function map(bridge: Bridge, found: Findings): Verdict {
  const { grid, tooLarge, senses } = found;
  const topic = bridge.names.map;
  if (tooLarge) return failed(tooLarge, "Coarsen the mapper's resolution.");
  if (!grid) return silentTopic(found, topic, OCCUPANCY_GRID.name, 'Start SLAM, or set ros.mapTopic.');
  if (topic.includes('costmap') && bridge.settings.mapType !== 'costmap') {
    return failed(`${topic} looks like a costmap, whose costs would be read as walls`, 'Set ros.mapType to costmap.');
  }
  const graded = grid.cells.some((value) => value > 0 && value < 100);
  return passed(
    `${topic}: ${grid.width} × ${grid.height} cells of ${grid.resolutionM} m in frame "${senses.maps.frame}", ` +
      `${graded ? 'graded' : 'three-valued'}, by ${senses.maps.source.deliveredBy}`,
  );
}

function frames(bridge: Bridge, found: Findings): Verdict {
  const { pose, grid, senses, dialect = 'ros1' } = found;
  const { poseSource } = bridge.settings;
  const topic = poseSource === 'tf' ? bridge.names.tf(dialect) : bridge.names.pose;
  if (pose) {
    const offMap = grid && cellAt(grid, pose) < 0 ? ', which is off the map so far' : '';
    const place = `${rounded(pose.x, 2)}, ${rounded(pose.y, 2)}`;
    return passed(`${topic} puts the robot at ${place} in frame "${senses.maps.frame}"${offMap}`);
  }
  if (senses.clock.kind$.value === 'sim' && !found.simTimeRan) return skipped('a running clock');
  const { problem, tree } = senses.locator;
  if (problem) {
    const known = `Frames heard: ${listed(tree.frames()) || 'none'}.`;
    return failed(
      problem,
      `Check that SLAM and odometry run on one clock, or set ros.baseFrame or ros.mapFrame. ${known}`,
    );
  }
  return poseSource === 'tf'
    ? silentTopic(found, topic, TF_MESSAGE.name, "Start the robot's odometry and SLAM, or set ros.tfTopic.")
    : silentTopic(
        found,
        topic,
        POSE_TYPES[poseSource].name,
        'Set ros.poseTopic and ros.poseSource to match the robot.',
      );
}

function clock(bridge: Bridge, { senses, simTimeRan }: Findings): Verdict {
  const kind = senses.clock.kind$.value;
  const topic = bridge.names.clock;
  if (!kind) return skipped('poses');
  if (kind === 'wall') return passed('wall time');
  if (simTimeRan) return passed(`simulated time from ${topic}`);
  return failed(
    `simulated time on ${topic} is not running`,
    'Unpause the simulator, or set ros.clock to wall for a real robot.',
  );
}

function navigator(bridge: Bridge, { dialect, navigator: state, topics }: Findings): Verdict {
  if (!dialect) return skipped('the version');
  const action = bridge.names.action(dialect);
  if (dialect === 'ros1') {
    if (state === 'answers') return passed(`move_base is at ${action}`);
    const others = [...(topics ?? [])].filter(
      ([name, type]) => type === 'move_base_msgs/MoveBaseActionResult' && name !== `${action}/result`,
    );
    const hint =
      others.length > 0 ? ` The robot has ${listed(others.map(([name]) => name.replace(/\/result$/, '')))}.` : '';
    return failed(`nothing publishes ${action}/status`, `Start move_base, or set ros.action or ros.namespace.${hint}`);
  }
  if (state === 'answers')
    return passed(`Nav2 is at ${action} (goals need rosbridge 2.0 or later, which only a goal can show)`);
  if (state === 'absent')
    return failed(`no action server at ${action}`, 'Start Nav2, or set ros.action or ros.namespace.');
  return failed(
    `${action}/_action/cancel_goal did not answer, so a goal could not be cancelled after a lost link`,
    "Check that Nav2 runs, and that the bridge's services_glob allows this service.",
  );
}

/** The bridge never says why a topic is silent; rosapi's list of topics, where there is one, usually does. */
function silentTopic({ topics, malformed }: Findings, topic: string, type: string, fix: string): Verdict {
  const problem = malformed.get(topic);
  if (problem)
    return failed(`${topic} sends messages that are no valid ${type}: ${problem}`, 'Mend the node that publishes it.');
  const others = [...(topics ?? [])]
    .filter(([name, has]) => has === type && name !== topic && !name.endsWith('_static'))
    .map(([name]) => name);
  const hint = others.length > 0 ? ` The robot has ${listed(others)}.` : '';
  const actual = topics?.get(topic);
  if (actual && actual !== type) return failed(`${topic} is a ${actual}, not a ${type}`, fix + hint);
  const starved =
    ' If it is being published, close any client that reads it from this bridge as cbor-raw, as Foxglove does: ' +
    'that starves later clients.';
  return failed(`nothing arrived on ${topic}`, fix + hint + (topics && !actual ? '' : starved));
}
