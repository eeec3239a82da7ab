import { withoutCredentials } from '../../settings/ros-settings.ts';
import type { MissionSettings } from '../../settings/settings.ts';
import type { Bridge } from '../link/bridge.ts';
import { DEAF } from '../link/hearing.ts';
import { BATTERY_STATE } from '../senses/battery.ts';
import { DETECTION_TYPES } from '../senses/detection-messages.ts';
import { wantsDetections } from '../senses/detector.ts';
import type { Findings } from './examine.ts';
import { frames } from './frame-checks.ts';
import { map } from './map-checks.ts';
import { footprint, navigator, zones } from './navigator-checks.ts';
import { asDetail, failed, listed, passed, skipped, type Verdict, warned } from './verdict.ts';

const VERSION_NAMES = { ros1: 'ROS 1', ros2: 'ROS 2' };

export interface Check extends Verdict {
  name: string;
}

const LINK_FIXES: [RegExp, string][] = [
  [/ENOTFOUND|EAI_AGAIN/, "Correct the host name in ros.url, or use the robot's address."],
  [/altnames/, "Use the host name that the bridge's certificate was made for in ros.url."],
  [/certificate/i, "Set ros.caFile to the PEM file of the authority that signed the bridge's certificate."],
  [/EPROTO|SSL|TLS|hang up/, 'Use wss:// in ros.url if the bridge has TLS on, and ws:// if not.'],
  [/response: 40[13]/, 'Put the right user and password, or token, in ros.url.'],
  [/response: \d+/, "That is not rosbridge's WebSocket: check the port and path in ros.url."],
  [/handshake/, 'Check the radio link and any firewall, and that the bridge has not hung.'],
  [/ping/, 'Check the radio link. If a large map holds the bridge up this long, raise ros.timeouts.ping.'],
];
const START_BRIDGE =
  'Start the bridge on the robot ("roslaunch rosbridge_server rosbridge_websocket.launch", or "ros2 launch ' +
  'rosbridge_server rosbridge_websocket_launch.xml"), and check the host and port in ros.url.';

/** Says what is right and wrong, in the order in which a mission needs it. */
export function checksOf(bridge: Bridge, found: Findings, settings: MissionSettings): Check[] {
  const linked = link(bridge, found);
  const checks = {
    version,
    map,
    frames,
    clock,
    navigator,
    footprint,
    zones,
    battery,
    ...(wantsDetections(settings) && { detector }),
  };
  const later = Object.entries(checks).map(([name, check]) => {
    if (found.mapChoked && check !== map) return { name, ...skipped('a map') };
    return { name, ...(linked.ok ? check(bridge, found, settings) : skipped('a link')) };
  });
  return [{ name: 'link', ...linked }, ...later];
}

function link(bridge: Bridge, { outage, deaf, mapChoked }: Findings): Verdict {
  const url = withoutCredentials(bridge.settings.url);
  if (deaf) return failed(`${url}: ${asDetail(DEAF.cause)}`, 'Restart rosbridge on the robot.');
  if (outage === null || mapChoked) return passed(`connected to ${url}`);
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

function battery(bridge: Bridge, { charge, topics }: Findings, { robot }: MissionSettings): Verdict {
  const topic = bridge.names.battery;
  if (charge !== undefined) {
    const detail = `${topic} says ${Math.round(100 * charge)}%`;
    return charge > robot.batteryReserve
      ? passed(detail)
      : warned(`${detail}, so the mission would turn home at once`, 'Charge it.');
  }
  const offered = [...(topics ?? [])].flatMap(([name, type]) => (type === BATTERY_STATE.name ? name : []));
  const detail = `no charge came on ${topic}, so only the time limit turns the robot home`;
  if (offered.includes(topic)) return warned(detail, 'Its driver must fill in percentage, or charge and capacity.');
  return offered.length > 0
    ? warned(detail, `Set ros.batteryTopic. The robot has ${listed(offered)}.`)
    : passed(detail);
}

/** A detector is silent until it sees something, so only the list of topics shows it. */
function detector(bridge: Bridge, { topics }: Findings): Verdict {
  if (!topics) return skipped('rosapi');
  const topic = bridge.names.detections;
  const [wanted, actual] = [DETECTION_TYPES[bridge.settings.detectionType].name, topics.get(topic)];
  if (actual === wanted) return passed(`${topic} is a ${wanted}`);
  const fitting = Object.entries(DETECTION_TYPES).find(([, { name }]) => name === actual)?.[0];
  if (actual)
    return failed(
      `${topic} is a ${actual}, not a ${wanted}`,
      fitting ? `Set ros.detectionType to ${fitting}.` : 'Set ros.detectionTopic.',
    );
  const offered = [...topics].flatMap(([name, type]) => (type === wanted ? name : []));
  const hint = offered.length > 0 ? ` The robot has ${listed(offered)}.` : '';
  return warned(
    `nothing publishes ${topic}, so artifacts can only be pinned by hand`,
    `Start the detector, or set ros.detectionTopic.${hint}`,
  );
}
