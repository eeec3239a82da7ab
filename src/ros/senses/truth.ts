import { map, type Observable } from 'rxjs';
import { z } from 'zod';
import type { Truth } from '../../mission/robot.ts';
import type { Bridge, Link } from '../link/bridge.ts';
import { messageType } from '../link/messages.ts';
import { messages$, onEachConnection } from '../link/topics.ts';

const share = z.number().min(0).max(1);
const TRUTH = messageType('std_msgs/Float64MultiArray', z.object({ data: z.tuple([share, share]) }));

/** A simulator's score of the map against its ground truth, for the record only. A real robot publishes none. */
export function truth$(bridge: Bridge, link$: Observable<Link>): Observable<Truth> {
  return onEachConnection(link$, (connection) =>
    messages$(bridge, connection, bridge.names.explore('truth'), TRUTH),
  ).pipe(map(({ data: [coverage, entropyRemoved] }) => ({ coverage, entropyRemoved })));
}
