import { rounded } from '../../grid/geometry.ts';
import { type RosSettings, rosSchema, withoutCredentials } from '../../settings/ros-settings.ts';
import type { Survey } from './survey.ts';
import { listed } from './verdict.ts';

const COMMENT_COLUMN = 28;
/** The limits of `sensor.range`. */
const [LEAST_RANGE_M, MOST_RANGE_M] = [0.1, 200];
const ALL_ROUND_DEGREES = 355;

/** Names come from the robot, so they are quoted unless plain, and kept to one line in a comment. */
function line(key: string, value: unknown, comment = ''): string {
  const plain = typeof value === 'string' && /^[a-z/][\w/]*$/i.test(value) && !/^(true|false|null)$/i.test(value);
  const entry = `  ${key}: ${plain ? value : JSON.stringify(value)}`;
  return comment ? `${entry.padEnd(COMMENT_COLUMN - 1)} # ${comment.replace(/[^ -~]/g, '?')}` : entry;
}

/** The keys that a survey could not fill in. */
export function gapsOf({ ros, mapFrame, shape, laser }: Survey): string[] {
  const found = {
    'ros.version': ros.version,
    'ros.mapTopic': mapFrame,
    'ros.baseFrame': ros.baseFrame,
    'robot.radius': shape,
    'sensor.range': laser,
  };
  return Object.entries(found).flatMap(([key, value]) => (value ? [] : key));
}

/** A mission file for a surveyed robot, which says where each value came from. */
export function missionText(survey: Survey, given: RosSettings, schemaUrl: string): string {
  const { ros, shape, laser, mapFrame, otherMaps, otherNamespaces } = survey;
  const url = withoutCredentials(given.url);
  const defaults = rosSchema.parse({});
  const also = (names: string[]) => (names.length > 0 ? `; the robot also has ${listed(names)}` : '');
  const chosen = (Object.keys(given) as (keyof RosSettings)[]).filter(
    (key) => key !== 'url' && !(key in ros) && JSON.stringify(given[key]) !== JSON.stringify(defaults[key]),
  );
  const fov = Math.round(laser?.fovDegrees ?? 360);
  return `${[
    `# yaml-language-server: $schema=${schemaUrl}`,
    '#',
    '# Written from a running robot. Check it with "sortie doctor FILE" before "sortie run FILE".',
    '',
    'name: first-mission',
    'duration: 30m               # the time limit',
    '',
    'robot:',
    shape?.footprint
      ? line('footprint', shape.footprint, "the navigator's")
      : line(
          'radius',
          shape?.radius ?? 0.3,
          shape ? "the navigator's" : "NOT FOUND: set it no less than the navigator's",
        ),
    line('speed', 1, 'a guess: set the cruising speed, in metres a second'),
    '',
    'sensor:',
    laser
      ? line('range', rounded(Math.min(Math.max(laser.rangeM, LEAST_RANGE_M), MOST_RANGE_M), 2), laser.source)
      : line('range', 10, 'NOT FOUND: set it as far as the mapper uses the laser'),
    fov >= 1 && fov < ALL_ROUND_DEGREES && line('fov', fov, "degrees: the laser's sweep"),
    '',
    'ros:',
    line('url', url, url === given.url ? '' : 'without its secrets: give them with --set ros.url=...'),
    line('version', ros.version ?? 'auto', ros.version ? 'from the stamps' : 'NOT FOUND: nothing with a stamp arrived'),
    (ros.namespace !== '' || otherNamespaces.length > 0) &&
      line('namespace', ros.namespace, `the navigator's${also(otherNamespaces)}`),
    ros.action && line('action', ros.action),
    line(
      'mapTopic',
      ros.mapTopic,
      `${mapFrame ? `in the frame "${mapFrame}"` : 'NOT FOUND: no map arrived'}${also(otherMaps)}`,
    ),
    ros.mapType === 'costmap' && line('mapType', ros.mapType),
    line('baseFrame', ros.baseFrame ?? given.baseFrame, ros.baseFrame ? 'heard in TF' : 'NOT FOUND in TF'),
    ros.tfTopic && line('tfTopic', ros.tfTopic),
    ros.batteryTopic !== defaults.batteryTopic && line('batteryTopic', ros.batteryTopic),
    ros.detectionTopic && line('detectionTopic', ros.detectionTopic),
    ...chosen.map((key) => line(key, given[key])),
  ]
    .filter((text) => typeof text === 'string')
    .join('\n')}\n`;
}
