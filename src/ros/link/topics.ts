import { EMPTY, mergeMap, type Observable, of, repeat, share, switchMap, takeUntil, timer } from 'rxjs';
import type { Bridge, Link } from './bridge.ts';
import type { Connection, TopicOptions } from './connection.ts';
import type { MessageType } from './messages.ts';
import { silence$ } from './silence.ts';

/** Runs `work` afresh on each connection of a link, and not at all in between. */
export function onEachConnection<Value>(
  link$: Observable<Link>,
  work: (connection: Connection) => Observable<Value>,
): Observable<Value> {
  return link$.pipe(switchMap(({ connection }) => (connection ? work(connection) : EMPTY)));
}

/** The valid messages of a topic. The others go to the bridge's `malformed$`. */
export function messages$<Message>(
  bridge: Bridge,
  connection: Connection,
  topic: string,
  type: MessageType<Message>,
  options?: TopicOptions,
): Observable<Message> {
  return connection.topic$(topic, type.name, options).pipe(
    mergeMap((raw) => {
      const { data, error } = type.schema.safeParse(raw);
      if (!error) return of(data);
      const [{ path, message }] = error.issues;
      bridge.malformed$.next({ source: topic, problem: [path.join('.'), message].filter(Boolean).join(': ') });
      return EMPTY;
    }),
  );
}

/**
 * Subscribes again whenever the topic falls silent. The bridge reports no error for a subscription, and on ROS 2
 * one that was made before its publisher existed may have a QoS that never matches.
 */
export function steadyMessages$<Message>(
  bridge: Bridge,
  connection: Connection,
  topic: string,
  type: MessageType<Message>,
  options?: TopicOptions,
): Observable<Message> {
  const message$ = messages$(bridge, connection, topic, type, options).pipe(share());
  return renewedOn(message$, silence$(message$, bridge.settings.timeouts.subscribe, bridge.scheduler), bridge);
}

/**
 * Ends the subscription at each `renew$`, and then makes a new one. In that order, because the bridge keeps its ROS
 * subscriber, with its QoS, for as long as any subscription uses it.
 */
export function renewedOn<Message>(
  message$: Observable<Message>,
  renew$: Observable<unknown>,
  bridge: Bridge,
): Observable<Message> {
  return message$.pipe(takeUntil(renew$), repeat({ delay: () => timer(0, bridge.scheduler) }));
}
