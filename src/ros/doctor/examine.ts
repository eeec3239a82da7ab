import { filter, firstValueFrom, interval, map, merge, type Observable, switchMap, timer } from 'rxjs';
import { z } from 'zod';
import type { Pose } from '../../grid/geometry.ts';
import type { OccupancyGrid } from '../../grid/grid.ts';
import { type Bridge, CONNECTING } from '../link/bridge.ts';
import type { Dialect } from '../link/names.ts';
import { messages$, onEachConnection } from '../link/topics.ts';
import { STATUS_ARRAY } from '../navigators/move-base.ts';
import { presence$ } from '../navigators/nav2-services.ts';
import { DETECTION_S } from '../senses/clock.ts';
import { Senses } from '../senses/senses.ts';

/** Enough for the map to be tried as CBOR, and then as PNG. */
const SUBSCRIBE_ROUNDS = 3;
const CHECK_MS = 50;

const topicListSchema = z.object({ values: z.object({ topics: z.array(z.string()), types: z.array(z.string()) }) });

/** What a robot showed of itself. */
export interface Findings {
  senses: Senses;
  /** Why there is no connection, or null. */
  outage: string | null;
  dialect?: Dialect;
  grid?: OccupancyGrid;
  pose?: Pose;
  tooLarge?: string;
  simTimeRan: boolean;
  navigator?: 'answers' | 'silent' | 'absent';
  /** Each topic's type as `pkg/Type`, or null if the robot runs no rosapi. */
  topics?: Map<string, string> | null;
  /** The last malformed message of each source. */
  malformed: Map<string, string>;
}

/** Listens as a mission would, until all is found or time is up. Sends no goal, and cancels none. */
export async function examine(bridge: Bridge, maxPoseAgeS: number): Promise<Findings> {
  const senses = new Senses(bridge, maxPoseAgeS);
  const found: Findings = { senses, outage: null, simTimeRan: false, malformed: new Map() };
  const work = senses.start();
  const note = <Key extends keyof Findings>(key: Key, value$: Observable<Findings[Key]>) =>
    work.add(value$.subscribe((value) => Object.assign(found, { [key]: value })));

  note('outage', senses.control$.pipe(map((link) => (link.connection ? null : link.detail))));
  note('dialect', senses.dialect$);
  note('grid', senses.map$.pipe(map(({ grid }) => grid)));
  note('pose', senses.pose$);
  note('tooLarge', senses.maps.tooLarge$);
  note('simTimeRan', senses.time$.pipe(map(senses.clock.isRunning)));
  note('navigator', senses.dialect$.pipe(switchMap((dialect) => navigator$(bridge, senses, dialect))));
  note(
    'topics',
    onEachConnection(senses.control$, () => topics$(bridge)),
  );
  work.add(bridge.malformed$.subscribe(({ source, problem }) => found.malformed.set(source, problem)));

  const unreachable = () => found.outage !== null && found.outage !== CONNECTING.detail;
  const complete = () => found.grid && found.pose && found.simTimeRan && found.navigator;
  const { connect, subscribe } = bridge.settings.timeouts;
  const patienceS = Math.max(SUBSCRIBE_ROUNDS * subscribe, connect + 1, DETECTION_S + 1);
  await firstValueFrom(
    merge(
      interval(CHECK_MS, bridge.scheduler).pipe(filter(() => unreachable() || Boolean(complete()))),
      timer(patienceS * 1000, bridge.scheduler),
    ),
  );
  work.unsubscribe();
  return found;
}

function navigator$(bridge: Bridge, senses: Senses, dialect: Dialect): Observable<Findings['navigator']> {
  return onEachConnection(senses.control$, (connection): Observable<Findings['navigator']> => {
    if (dialect === 'ros1') {
      return messages$(bridge, connection, `${bridge.names.action(dialect)}/status`, STATUS_ARRAY).pipe(
        map(() => 'answers'),
      );
    }
    return presence$(bridge);
  });
}

function topics$(bridge: Bridge): Observable<Findings['topics']> {
  return bridge.call$('/rosapi/topics', 'rosapi/Topics', {}, bridge.settings.timeouts.subscribe).pipe(
    map((reply) => {
      const list = topicListSchema.safeParse(reply).data?.values;
      return list ? new Map(list.topics.map((name, i) => [name, String(list.types[i]).replace('/msg/', '/')])) : null;
    }),
  );
}
