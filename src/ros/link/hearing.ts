import { concat, exhaustMap, map, merge, type Observable, of, switchMap, takeUntil } from 'rxjs';
import type { Bridge, Link } from './bridge.ts';
import { failureOf, isAbsent } from './connection.ts';
import { silence$ } from './silence.ts';

const QUIET_S = 2;

export const DEAF = {
  cause: 'The bridge answers pings, but passes on nothing from the robot.',
  advice: 'Restart rosbridge on the robot. Until then the robot may be driving unseen.',
};

/**
 * Whether the bridge has lost its ROS side while its socket lives. When `heard$` falls quiet, a service call tells
 * that from a robot with nothing to say: any answer at all has to come back the same way as a message.
 */
export function deaf$(bridge: Bridge, link$: Observable<Link>, heard$: Observable<unknown>): Observable<boolean> {
  // Longer than a ping is waited for, so that a frozen bridge is found as that.
  const call$ = (name: string, type: string) => bridge.call$(name, type, {}, bridge.settings.timeouts.ping + QUIET_S);
  const unanswered$ = call$('/rosapi/topics', 'rosapi/Topics').pipe(
    switchMap((reply) =>
      isAbsent(reply) ? call$('/rosbridge_websocket/list_parameters', 'rcl_interfaces/srv/ListParameters') : of(reply),
    ),
    map((reply) => reply === null || /timeout/i.test(failureOf(reply))),
    takeUntil(heard$),
  );
  const verdict$ = merge(
    heard$.pipe(map(() => false)),
    silence$(heard$, QUIET_S, bridge.scheduler).pipe(exhaustMap(() => unanswered$)),
  );
  return link$.pipe(switchMap(({ connection }) => (connection ? concat(of(false), verdict$) : of(false))));
}
