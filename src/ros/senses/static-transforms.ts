import { merge, type Observable, startWith, switchMap, takeUntil, timer } from 'rxjs';
import type { Bridge } from '../link/bridge.ts';
import type { Connection } from '../link/connection.ts';
import { type StampedTransform, TF_MESSAGE } from '../link/messages.ts';
import type { Dialect } from '../link/names.ts';
import { silence$ } from '../link/silence.ts';
import { messages$, renewedOn } from '../link/topics.ts';

/** The static topic speaks once, so its silence means nothing. But while `located$` is silent, it is asked again. */
export function staticTransforms$(
  bridge: Bridge,
  connection: Connection,
  dialect: Dialect,
  located$: Observable<unknown>,
): Observable<StampedTransform[]> {
  const topic = bridge.names.tfStatic(dialect);
  const { subscribe: subscribeS } = bridge.settings.timeouts;
  const listen$ = (name: string) => messages$(bridge, connection, name, TF_MESSAGE);
  const lacking$ = (seconds: number) => silence$(located$, seconds, bridge.scheduler);

  // A ROS 2 bridge gives a topic's second client only one of its latched messages. But it tells topics apart by their
  // spelling, so the name without its first slash gets a subscriber of its own. That is let go soon, for the next client.
  const respelt$ = lacking$(subscribeS).pipe(
    startWith(undefined),
    switchMap(() => listen$(topic.slice(1)).pipe(takeUntil(timer((subscribeS * 1000) / 2, bridge.scheduler)))),
  );
  return merge(renewedOn(listen$(topic), lacking$(subscribeS), bridge), respelt$);
}
