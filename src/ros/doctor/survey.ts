import { firstValueFrom } from 'rxjs';
import { z } from 'zod';
import { InputError, messageOf } from '../../input/errors.ts';
import { type RosSettings, withoutCredentials } from '../../settings/ros-settings.ts';
import { Bridge, type Surroundings } from '../link/bridge.ts';
import { bareFrame, messageType } from '../link/messages.ts';
import type { Dialect } from '../link/names.ts';
import { BATTERY_STATE } from '../senses/battery.ts';
import { DETECTION_TYPES } from '../senses/detection-messages.ts';
import { OCCUPANCY_GRID } from '../senses/grid-messages.ts';
import { listen } from './listen.ts';
import { NavigatorSetup, type Shape } from './navigator-setup.ts';
import { Queries } from './queries.ts';

const SCAN = messageType(
  'sensor_msgs/LaserScan',
  z.object({ angle_min: z.number(), angle_max: z.number(), range_max: z.number().positive() }),
);
const SCAN_WAIT_S = 3;
const MAX_POSE_AGE_S = 3;
/** Topics that show where a navigator lives, on either version. */
const NAVIGATOR_TOPIC = /^(.*)\/(move_base\/(status|result)|global_costmap\/costmap|goal_pose)$/;
/** Where each mapper keeps the range to which it trusts the laser. */
const MAPPER_RANGES = { ros1: ['slam_gmapping', 'maxUrange'], ros2: ['slam_toolbox', 'max_laser_range'] } as const;

/** What a mission file needs to know of a robot. What could not be found is left out. */
export interface Survey {
  ros: Pick<RosSettings, 'namespace' | 'mapTopic' | 'mapType'> &
    Partial<Pick<RosSettings, 'action' | 'baseFrame' | 'tfTopic' | 'batteryTopic' | 'detectionTopic'>> & {
      version?: Dialect;
    };
  mapFrame?: string;
  otherMaps: string[];
  otherNamespaces: string[];
  shape?: Shape;
  laser?: { rangeM: number; fovDegrees?: number; source: string };
}

const shortestFirst = (names: string[]) => [...new Set(names)].sort((a, b) => a.length - b.length || (a < b ? -1 : 1));

/** Looks a running robot over, without moving it. `given` has the address, and any names that the user has chosen. */
export async function survey(given: RosSettings, surroundings?: Surroundings): Promise<Survey> {
  const first = new Bridge(given, surroundings);
  await firstValueFrom(first.connect$()).catch((error) => {
    throw new InputError(`${withoutCredentials(given.url)}: ${messageOf(error)}. Is rosbridge running there?`);
  });
  const queries = new Queries(first);
  const topics = (await queries.topics()) ?? new Map<string, string>();
  const { names, scanTopic, ...others } = namesAmong(topics, given);
  const bridge = new Bridge({ ...given, ...names }, surroundings);
  const [heard, scan] = await Promise.all([
    listen(bridge, MAX_POSE_AGE_S),
    queries.message(scanTopic, SCAN, SCAN_WAIT_S),
  ]);
  const { dialect: version, senses } = heard;
  if (!version) return { ros: names, ...others };

  const setup = new NavigatorSetup(bridge, version);
  const [mapper, parameter] = MAPPER_RANGES[version];
  const [shape, navigatorFrame, mapperM = Infinity] = await Promise.all([
    setup.shape(),
    setup.baseFrame(),
    queries.parameter(version, bridge.names.besideAction(version, mapper), parameter, z.number().positive()),
  ]);
  const { tree } = senses.locator;
  // In a shared tree, the other robots' frames look just as likely.
  const isOthers = (frame: string) => others.otherNamespaces.some((space) => frame.startsWith(`${space}/`));
  const frames = shortestFirst(tree.frames()).filter(
    (frame) => frame.startsWith(`${names.namespace}/`) || !isOthers(frame),
  );
  const baseFrame =
    [bareFrame(navigatorFrame ?? ''), senses.locator.baseFrame].find((frame) => frames.includes(frame)) ??
    frames.find((frame) => /(^|[/_])(base(_link|_footprint)?|body)$/.test(frame));
  const rangeM = Math.min(mapperM, scan?.range_max ?? Infinity);
  const laser = {
    rangeM,
    fovDegrees: scan && (Math.abs(scan.angle_max - scan.angle_min) * 180) / Math.PI,
    source: rangeM === mapperM ? `${mapper}'s ${parameter}` : `the range_max of ${scanTopic}`,
  };
  return {
    ros: { ...names, version, baseFrame },
    ...others,
    mapFrame: heard.grid && senses.maps.frame,
    shape,
    laser: Number.isFinite(rangeM) ? laser : undefined,
  };
}

/** Picks one robot's topics, by their types. With no list of topics, the usual names stand. */
function namesAmong(topics: Map<string, string>, given: RosSettings) {
  const ofType = (type: string) => shortestFirst([...topics].flatMap(([name, has]) => (has === type ? name : [])));
  const homes = (names: string[], pattern: RegExp) =>
    shortestFirst(names.flatMap((name) => pattern.exec(name)?.[1] ?? []));
  const actions = homes(ofType('move_base_msgs/MoveBaseActionResult'), /^(.*)\/result$/);
  const grids = ofType(OCCUPANCY_GRID.name).filter((name) => !/local_costmap|keepout|mask/.test(name));
  const navigators = actions.length > 0 ? homes(actions, /^(.*)\/\w+$/) : homes([...topics.keys()], NAVIGATOR_TOPIC);
  const spaces = (navigators.length > 0 ? navigators : homes(grids, /^(.*)\/map$/)).map(bareFrame);
  const namespace = bareFrame(given.namespace) || (spaces[0] ?? '');
  const prefix = namespace ? `/${namespace}/` : '/';
  const relative = (name: string | undefined) => (name?.startsWith(prefix) ? name.slice(prefix.length) : name);
  const pick = (names: string[], usual: string) =>
    names.find((name) => name === prefix + usual) ?? names.find((name) => name.startsWith(prefix));

  const slamMaps = grids.filter((name) => !name.includes('costmap'));
  const map = pick(slamMaps, given.mapTopic) ?? slamMaps.find((name) => name === '/map') ?? pick(grids, given.mapTopic);
  const names = {
    namespace,
    mapTopic: relative(map) ?? given.mapTopic,
    mapType: map?.includes('costmap') ? ('costmap' as const) : given.mapType,
    action: given.action ?? relative(pick(actions, 'move_base')),
    tfTopic: given.tfTopic ?? (namespace && topics.size > 0 ? (topics.has(`${prefix}tf`) ? 'tf' : '/tf') : undefined),
    detectionTopic: given.detectionTopic ?? relative(pick(ofType(DETECTION_TYPES.detections.name), 'detections')),
    batteryTopic: relative(pick(ofType(BATTERY_STATE.name), given.batteryTopic)) ?? given.batteryTopic,
  };
  return {
    names,
    scanTopic: pick(ofType(SCAN.name), 'scan') ?? `${prefix}scan`,
    otherMaps: grids.filter((name) => name !== map),
    otherNamespaces: spaces.filter((space) => space !== namespace),
  };
}
