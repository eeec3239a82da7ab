import { filter, firstValueFrom, interval, map, merge, type Observable, timer } from 'rxjs';
import { z } from 'zod';
import type { Pose } from '../../grid/geometry.ts';
import type { OccupancyGrid } from '../../grid/grid.ts';
import { type Bridge, CONNECTING } from '../link/bridge.ts';
import { messageType } from '../link/messages.ts';
import type { Dialect } from '../link/names.ts';
import { messages$, onEachConnection } from '../link/topics.ts';
import { MoveBase } from '../navigators/move-base.ts';
import { Nav2 } from '../navigators/nav2.ts';
import { battery$ } from '../senses/battery.ts';
import { DETECTION_S } from '../senses/clock.ts';
import { Senses } from '../senses/senses.ts';

/** Enough for the map to be tried as CBOR, and then by a fallback. */
const SUBSCRIBE_ROUNDS = 3;
const CHECK_MS = 50;
/** Long enough to hear a second publisher of the pose. */
const LEAST_S = 3;
/** A little over the period at which gmapping and slam_toolbox publish. */
const SECOND_MAP_S = 6;
/** Writing a larger map as text can hold a bridge up for longer than its pings allow. */
const MAX_TEXT_CELLS = 10_000_000;

const MAP_SIZE = messageType('nav_msgs/MapMetaData', z.object({ width: z.int(), height: z.int() }));

/** What a robot showed of itself, unasked. */
export interface Heard {
  senses: Senses;
  /** Why there is no connection, or null. */
  outage: string | null;
  deaf: boolean;
  dialect?: Dialect;
  grid?: OccupancyGrid;
  /** Whether a newer map or a patch came, and whether the map moved without growing. */
  mapUpdated: boolean;
  mapSlid: boolean;
  /** From the mapper's metadata topic, which gets through when the map does not. */
  mapSize?: { width: number; height: number };
  /** The map did not come as CBOR, and is too large for anything else or hung the bridge. */
  mapChoked: boolean;
  tooLarge?: string;
  pose?: Pose;
  simTimeRan: boolean;
  /** Why the navigator would take no goal, or null. */
  obstacle?: string | null;
  driving: boolean;
  charge?: number;
  /** The last malformed message of each source. */
  malformed: Map<string, string>;
}

/** Listens as a mission would, until all is found or time is up. Sends no goal, and cancels none. */
export async function listen(bridge: Bridge, maxPoseAgeS: number): Promise<Heard> {
  const { scheduler } = bridge;
  const senses = new Senses(bridge, maxPoseAgeS);
  const flags = { deaf: false, mapUpdated: false, mapSlid: false, mapChoked: false, simTimeRan: false, driving: false };
  const heard: Heard = { senses, outage: null, ...flags, malformed: new Map() };
  const work = senses.start();
  const on = <Value>(value$: Observable<Value>, hear: (value: Value) => void) => work.add(value$.subscribe(hear));
  const note = <Key extends keyof Heard>(key: Key, value$: Observable<Heard[Key]>) =>
    on(value$, (value) => Object.assign(heard, { [key]: value }));

  note('outage', senses.control$.pipe(map((link) => (link.connection ? null : link.detail))));
  note('deaf', senses.deaf$);
  note('dialect', senses.dialect$);
  note('pose', senses.pose$);
  note('tooLarge', senses.maps.tooLarge$);
  note('simTimeRan', senses.time$.pipe(map(senses.clock.isRunning)));
  note('charge', battery$(bridge, senses.control$).pipe(map(({ charge }) => charge)));
  note(
    'mapSize',
    onEachConnection(senses.control$, (connection) =>
      messages$(bridge, connection, `${bridge.names.map}_metadata`, MAP_SIZE),
    ),
  );
  on(bridge.malformed$, ({ source, problem }) => heard.malformed.set(source, problem));
  on(senses.dialect$, (dialect) => {
    const navigator = new (dialect === 'ros1' ? MoveBase : Nav2)(bridge, senses.control$, senses.clock, 'doctor');
    on(navigator.heard$, (news) => {
      if ('list' in news) heard.driving = news.list.some(({ state }) => state === 'running');
    });
    note('obstacle', navigator.obstacle$);
  });

  let first: { atMs: number; stampS?: number } | undefined;
  on(senses.map$, ({ grid, changed }) => {
    const [before, stampS] = [heard.grid, senses.maps.header?.stamp.seconds];
    heard.mapUpdated ||= first !== undefined && (changed !== undefined || stampS !== first.stampS || stampS === 0);
    const sameSize = before?.width === grid.width && before.height === grid.height;
    heard.mapSlid ||=
      sameSize && Math.hypot(before.origin.x - grid.origin.x, before.origin.y - grid.origin.y) > grid.resolutionM / 2;
    heard.grid = grid;
    first ??= { atMs: scheduler.now(), stampS };
  });

  const startMs = scheduler.now();
  const finished = () => {
    const { outage, grid, mapSize } = heard;
    const unreachable = outage !== null && outage !== CONNECTING.detail;
    const huge = mapSize !== undefined && mapSize.width * mapSize.height > MAX_TEXT_CELLS;
    heard.mapChoked = !grid && senses.maps.source.onFallback && (huge || (unreachable && /ping/.test(outage)));
    const waitedS = (sinceMs = Infinity) => (scheduler.now() - sinceMs) / 1000;
    const mapped = heard.mapUpdated || waitedS(first?.atMs) > SECOND_MAP_S + bridge.settings.mapPeriod;
    const complete = mapped && heard.pose && heard.simTimeRan && heard.obstacle === null && waitedS(startMs) > LEAST_S;
    return unreachable || heard.deaf || heard.mapChoked || Boolean(complete);
  };
  const { connect, subscribe } = bridge.settings.timeouts;
  const patienceS = Math.max(SUBSCRIBE_ROUNDS * subscribe, connect + 1, DETECTION_S + 1);
  await firstValueFrom(merge(interval(CHECK_MS, scheduler).pipe(filter(finished)), timer(patienceS * 1000, scheduler)));
  work.unsubscribe();
  return heard;
}
