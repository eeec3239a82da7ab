import { filter, map, merge, type Observable } from 'rxjs';
import { type Command, commandSchema } from '../mission/commands.ts';
import type { Bridge, Link } from './link/bridge.ts';
import { BOOL, FLOAT64, type MessageType } from './link/messages.ts';
import { messages$, onEachConnection } from './link/topics.ts';

/** A latched message arrives this soon after subscribing. */
const REPLAY_WINDOW_MS = 2000;

/** Operator commands from the `alpha` and `resume` topics. */
export function topicCommands$(bridge: Bridge, link$: Observable<Link>): Observable<Command> {
  const alpha$ = withoutReplays$(bridge, link$, 'alpha', FLOAT64).pipe(
    map((alpha) => commandSchema.safeParse({ name: 'entropy', entropy: { family: 'behavioral', alpha } }).data),
    filter((command) => command !== undefined),
  );
  const resume$ = withoutReplays$(bridge, link$, 'resume', BOOL).pipe(
    map((resume): Command => ({ name: resume ? 'resume' : 'pause' })),
  );
  return merge(alpha$, resume$);
}

/** A latched command comes again with each connection, and must not undo what the operator has done since. */
function withoutReplays$<Value>(
  bridge: Bridge,
  link$: Observable<Link>,
  topic: string,
  type: MessageType<{ data: Value }>,
): Observable<Value> {
  let last: Value | undefined;
  return onEachConnection(link$, (connection) => {
    const replayUntilMs = bridge.scheduler.now() + REPLAY_WINDOW_MS;
    return messages$(bridge, connection, bridge.names.explore(topic), type).pipe(
      map(({ data }) => data),
      filter((value, index) => {
        const replayed = index === 0 && value === last && bridge.scheduler.now() < replayUntilMs;
        last = value;
        return !replayed;
      }),
    );
  });
}
