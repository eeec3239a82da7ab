import { distanceM, type Pose } from '../../grid/geometry.ts';
import { cellAt, type OccupancyGrid, toGrid, toWorld, UNKNOWN } from '../../grid/grid.ts';
import type { Bridge } from '../link/bridge.ts';
import { bareFrame } from '../link/messages.ts';
import { OCCUPANCY_GRID } from '../senses/grid-messages.ts';
import { COSTS_AS_PROBABILITIES, holdsCosts } from '../senses/map-signs.ts';
import { raiseTheLimit } from '../senses/map-source.ts';
import type { Findings } from './examine.ts';
import { silentTopic } from './silent-topic.ts';
import { failed, passed, type Verdict, warned } from './verdict.ts';

/** A first map may not yet reach back to a robot whose laser looks ahead. */
const NEAR_THE_MAP_M = 2;
/** No bridge refuses a smaller map unless it has been told to. */
const LEAST_LIMIT_CELLS = 999_000;
const COARSEST_M = 0.5;
const USE_SLAM = "Set ros.mapTopic to SLAM's own map.";

export function map(bridge: Bridge, found: Findings): Verdict {
  const { grid, tooLarge, senses, mapSize } = found;
  const topic = bridge.names.map;
  if (tooLarge) return failed(tooLarge, "Coarsen the mapper's resolution.");
  if (!grid && (found.mapChoked || (mapSize && mapSize.width * mapSize.height > LEAST_LIMIT_CELLS))) {
    const size = mapSize ? `has ${mapSize.width} × ${mapSize.height} cells, and ` : '';
    const detail = `${topic} ${size}did not come as CBOR, so it is probably over the bridge's max_message_size`;
    return failed(detail, raiseTheLimit(mapSize && mapSize.width * mapSize.height));
  }
  if (!grid) return silentTopic(found, topic, OCCUPANCY_GRID.name, 'Start SLAM, or set ros.mapTopic.');
  const graded = grid.cells.some((value) => value > 0 && value < 100);
  const summary =
    `${topic}: ${grid.width} × ${grid.height} cells of ${grid.resolutionM} m in frame "${senses.maps.frame}", ` +
    `${graded ? 'graded' : 'three-valued'}, by ${senses.maps.source.deliveredBy}`;
  const doubt = doubtOf(bridge, found, grid);
  return flawOf(bridge, found, grid) ?? (doubt ? warned(`${summary}; ${doubt[0]}`, doubt[1]) : passed(summary));
}

/** A mission takes a map to be of all that has been seen, in one fixed frame, in probabilities, and to keep growing. */
function flawOf(bridge: Bridge, found: Findings, grid: OccupancyGrid): Verdict | undefined {
  const { mapType, baseFrame } = bridge.settings;
  const topic = bridge.names.map;
  const { frame } = found.senses.maps;
  const costs = holdsCosts(grid);
  const windowed =
    found.pose !== undefined && isWindowOn(grid, found.pose) && (costs || mapType === 'costmap' || /odom/.test(frame));
  if (found.mapRolls ?? (found.mapSlid || windowed || topic.includes('local_costmap'))) {
    const sideM = Math.round(grid.width * grid.resolutionM);
    return failed(`${topic} is a rolling window of ${sideM} m, which forgets what the robot has left behind`, USE_SLAM);
  }
  if (mapType !== 'costmap' && (costs || topic.includes('costmap'))) {
    return failed(`${topic} looks like a costmap, whose costs would be read as walls`, COSTS_AS_PROBABILITIES.advice);
  }
  if (mapType === 'costmap' && !grid.cells.includes(UNKNOWN)) {
    return failed(
      `${topic} has no unknown cell, so there is nothing to explore`,
      "Set the costmap's track_unknown_space.",
    );
  }
  if (frame === bareFrame(baseFrame))
    return failed(`${topic} is in the robot's own frame, and moves with it`, USE_SLAM);
  const { mapPublishers: nodes = [] } = found;
  if (nodes.some((node) => /map_server/.test(node)) && (nodes.length > 1 || !found.mapUpdated)) {
    return failed(
      `${topic} is a saved map from a map_server, which will never grow`,
      'Run SLAM in place of map_server.',
    );
  }
  const offM = found.pose ? metresOff(grid, found.pose) : 0;
  if (offM > NEAR_THE_MAP_M && grid.cells.length > 1) {
    return failed(
      `the robot is ${offM.toFixed(1)} m off the edge of ${topic}`,
      "Check ros.mapFrame, and that this is this robot's map.",
    );
  }
  return undefined;
}

function doubtOf(bridge: Bridge, found: Findings, grid: OccupancyGrid): [string, string] | undefined {
  const { frame, header, source } = found.senses.maps;
  const doubts: [boolean, string, string][] = [
    [
      Boolean(header?.frame_id) && header?.frame_id !== frame,
      `its header says "${header?.frame_id}"`,
      'Remove ros.mapFrame, unless the two are one place.',
    ],
    [/odom/.test(frame), 'that frame drifts, and home with it', USE_SLAM],
    [
      bridge.settings.compression === 'auto' && source.deliveredBy !== 'cbor',
      'CBOR did not come',
      raiseTheLimit(grid.cells.length),
    ],
    [grid.resolutionM > COARSEST_M, 'cells so coarse close doorways', "Refine the mapper's resolution."],
    [
      found.pose !== undefined && grid.cells[cellAt(grid, found.pose)] === 100,
      'the robot stands on an obstacle',
      'Check that the laser does not see the robot itself, and ros.baseFrame.',
    ],
    [
      !found.mapUpdated,
      'no newer map came',
      'That is right if SLAM maps only on motion. Otherwise check that it runs.',
    ],
  ];
  const doubt = doubts.find(([holds]) => holds);
  return doubt && [doubt[1], doubt[2]];
}

function metresOff(grid: OccupancyGrid, pose: Pose): number {
  const { x, y } = toGrid(grid, pose);
  return distanceM(pose, toWorld(grid, Math.min(Math.max(x, 0), grid.width), Math.min(Math.max(y, 0), grid.height)));
}

/** The robot is at the very centre, which SLAM's first map seldom has. */
function isWindowOn(grid: OccupancyGrid, pose: Pose): boolean {
  return distanceM(pose, toWorld(grid, grid.width / 2, grid.height / 2)) <= 2 * grid.resolutionM;
}
