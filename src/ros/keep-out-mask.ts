import {
  combineLatest,
  distinctUntilChanged,
  EMPTY,
  ignoreElements,
  map,
  merge,
  type Observable,
  shareReplay,
  switchMap,
} from 'rxjs';
import type { Point } from '../grid/geometry.ts';
import { type GridGeometry, toWorld } from '../grid/grid.ts';
import type { Zone } from '../planner/types.ts';
import { forbiddenRuns, outsideBoundaries, withoutBoundaries, zonesForbid } from '../planner/zones.ts';
import type { Bridge } from './link/bridge.ts';
import type { Connection } from './link/connection.ts';
import { poseStamped } from './link/messages.ts';
import { onEachConnection } from './link/topics.ts';
import type { Senses } from './senses/senses.ts';

/** As JSON this is under 1 MB, which every bridge takes. */
const MAX_CELLS = 200_000;
const FINEST_M = 0.05;
/** The mask reaches this far past the map, so that a growing map seldom needs a new one. */
const MARGIN_M = 20;
/** Nav2 takes all beyond a mask for free, so a boundary is drawn as a wall this thick. */
const FENCE_M = 2;
const FORBIDDEN = 100;
const KEEP_OUT_FILTER = 0;

type Box = [minX: number, minY: number, maxX: number, maxY: number];

const cornersOf = (grid: GridGeometry) =>
  [0, grid.width].flatMap((col) => [0, grid.height].map((row) => toWorld(grid, col, row)));

function boxOf(points: Point[], marginM: number): Box {
  const least = (values: number[]) => values.reduce((a, b) => Math.min(a, b), Infinity);
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const most = (values: number[]) => -least(values.map((value) => -value));
  return [least(xs) - marginM, least(ys) - marginM, most(xs) + marginM, most(ys) + marginM];
}

/** The ground that a mask must cover for this map. */
function reachOf(grid: GridGeometry): Box {
  const [minX, minY, maxX, maxY] = boxOf(cornersOf(grid), MARGIN_M / 2).map((metres) => metres / MARGIN_M);
  return [Math.floor(minX), Math.floor(minY), Math.ceil(maxX), Math.ceil(maxY)].map((n) => n * MARGIN_M) as Box;
}

/** Nav2 cannot plan its way out of forbidden ground, so a zone that the robot is in binds only once it has left. */
function bindingAt(zones: readonly Zone[], robot: Point): Zone[] {
  const fenced = outsideBoundaries(zones, robot) ? withoutBoundaries(zones) : zones;
  return fenced.filter((zone) => zone.kind === 'boundary' || (zone.kind !== 'alpha' && !zonesForbid([zone], robot)));
}

/** The zones as a grid along the frame's axes: Nav2 ignores a mask's yaw. With nothing to forbid, one free cell. */
export function maskOf(zones: readonly Zone[], reach: Box) {
  const corners = zones.flatMap((zone) =>
    zone.kind === 'mask' ? cornersOf(zone.mask) : zone.polygon.map(([x, y]) => ({ x, y })),
  );
  const box = boxOf(corners, FENCE_M);
  const [x, y] = [Math.max(box[0], reach[0]), Math.max(box[1], reach[1])];
  const [widthM, heightM] = [Math.min(box[2], reach[2]) - x, Math.min(box[3], reach[3]) - y];
  if (!(widthM > 0 && heightM > 0))
    return { resolutionM: 1, width: 1, height: 1, origin: { x: 0, y: 0, yaw: 0 }, data: [0] };
  const resolutionM = FINEST_M * Math.ceil(Math.sqrt((widthM * heightM) / MAX_CELLS) / FINEST_M);
  const [width, height] = [Math.ceil(widthM / resolutionM), Math.ceil(heightM / resolutionM)];
  const geometry = { resolutionM, width, height, origin: { x, y, yaw: 0 } };
  const data = new Array<number>(width * height).fill(0);
  forbiddenRuns(zones, geometry, ({ row, fromCol, toCol }) =>
    data.fill(FORBIDDEN, row * width + fromCol, row * width + toCol),
  );
  return { ...geometry, data };
}

interface MaskSources {
  zones$: Observable<readonly Zone[]>;
  map$: Observable<{ grid: GridGeometry }>;
  pose$: Observable<Point>;
  frame(): string;
}

/** On ROS 2, publishes the zones for Nav2's KeepoutFilter. It uses the map's connection, since a mask may be large. */
export function keepOutMask$(bridge: Bridge, senses: Senses, zones$: Observable<readonly Zone[]>): Observable<never> {
  const [map$, pose$] = [senses.map$.pipe(shareReplay(1)), senses.pose$.pipe(shareReplay(1))];
  const sources = { zones$, map$, pose$, frame: () => senses.maps.frame };
  const published$ = onEachConnection(senses.mapLink$, (connection) => publish$(bridge, connection, sources));
  const onRos2$ = senses.dialect$.pipe(switchMap((dialect) => (dialect === 'ros2' ? published$ : EMPTY)));
  // The newest map and pose are kept from the start, for a connection that comes later.
  return merge(map$, pose$, onRos2$).pipe(ignoreElements());
}

/** Latched, and again whenever the sources would give another mask. */
function publish$(bridge: Bridge, connection: Connection, sources: MaskSources): Observable<never> {
  const maskTopic = bridge.names.explore('keepout_mask');
  const publishMask = connection.publisher(maskTopic, 'nav_msgs/OccupancyGrid', { latch: true });
  const publishInfo = connection.publisher(bridge.names.explore('keepout_info'), 'nav2_msgs/CostmapFilterInfo', {
    latch: true,
  });
  const same = <Item>(a: readonly Item[], b: readonly Item[]) =>
    a.length === b.length && a.every((item, i) => item === b[i]);
  const binding$ = combineLatest([sources.zones$, sources.pose$], bindingAt).pipe(distinctUntilChanged(same));
  const reach$ = sources.map$.pipe(
    map(({ grid }) => reachOf(grid)),
    distinctUntilChanged<Box>(same),
  );
  return combineLatest([binding$, reach$]).pipe(
    map(([zones, reach], sent) => {
      const { resolutionM: resolution, width, height, origin, data } = maskOf(zones, reach);
      const { header, pose } = poseStamped('ros2', sources.frame(), origin);
      publishMask({ header, info: { resolution, width, height, origin: pose }, data });
      if (sent === 0)
        publishInfo({ header, type: KEEP_OUT_FILTER, filter_mask_topic: maskTopic, base: 0, multiplier: 1 });
    }),
    ignoreElements(),
  );
}
