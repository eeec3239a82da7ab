import { map, type Observable, of, switchMap } from 'rxjs';
import { z } from 'zod';
import type { Bridge } from '../link/bridge.ts';
import { type Connection, failureOf, isAbsent, type ServiceReply, valuesOf } from '../link/connection.ts';

/** A UUID that no goal has, so that asking to cancel it only shows whether the server answers. */
const NO_GOAL = new Array(16).fill(0xff);
const SERVICE_TYPES = { send_goal: 'SendGoal', get_result: 'GetResult' };

const stateSchema = z.object({ current_state: z.object({ label: z.string() }) });

export type Presence = 'answers' | 'silent' | 'absent';

/** An action's full name, and its type in nav2_msgs. */
export interface Action {
  name: string;
  type: 'NavigateToPose' | 'ComputePathToPose';
}

export const navigation = (bridge: Bridge): Action => ({ name: bridge.names.action('ros2'), type: 'NavigateToPose' });

/**
 * Calls one of the services that an action is made of. The bridge's own `send_action_goal` makes and destroys an action
 * client for each goal, which can kill its executor, and hides the goal's UUID.
 */
export function callAction$(
  bridge: Bridge,
  action: Action,
  service: keyof typeof SERVICE_TYPES,
  args: object,
  {
    timeoutS = bridge.settings.timeouts.goal,
    beforeCall,
  }: { timeoutS?: number; beforeCall?: (connection: Connection) => void } = {},
): Observable<ServiceReply | null> {
  const type = `nav2_msgs/action/${action.type}_${SERVICE_TYPES[service]}`;
  return bridge.call$(`${action.name}/_action/${service}`, type, args, timeoutS, beforeCall);
}

export const isUnloadable = (reply: ServiceReply | null) => /Unable to import/.test(failureOf(reply));

/**
 * Makes sure that the bridge can call an action's services, and gives its complaint if it cannot. Humble exports their
 * types only from the action's own module, where the bridge does not look unless told. It keeps what it has loaded.
 */
export function loadTypes$(bridge: Bridge, action: Action): Observable<string | null> {
  const module = action.type.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  const load = (connection: Connection) => {
    for (const [service, suffix] of Object.entries(SERVICE_TYPES)) {
      connection.loadServiceType(
        `${action.name}/_action/${service}_type`,
        `nav2_msgs/action.${module}/${action.type}_${suffix}`,
      );
    }
  };
  const try$ = (beforeCall?: typeof load) =>
    callAction$(bridge, action, 'get_result', { goal_id: { uuid: NO_GOAL } }, { beforeCall });
  return try$().pipe(
    switchMap((reply) => (isUnloadable(reply) ? try$(load) : of(reply))),
    map((reply) => (isUnloadable(reply) ? failureOf(reply) : null)),
  );
}

export function callCancel$(bridge: Bridge, uuid: number[]): Observable<ServiceReply | null> {
  const goal_info = { goal_id: { uuid }, stamp: { sec: 0, nanosec: 0 } };
  const service = `${bridge.names.action('ros2')}/_action/cancel_goal`;
  return bridge.call$(service, 'action_msgs/srv/CancelGoal', { goal_info }, bridge.settings.timeouts.cancel);
}

/** Nav2 is silent when idle, so it has to be asked. */
export function presence$(bridge: Bridge): Observable<Presence> {
  return callCancel$(bridge, NO_GOAL).pipe(
    map((reply) => {
      if (reply && 'values' in reply) return 'answers';
      return isAbsent(reply) ? 'absent' : 'silent';
    }),
  );
}

/** The state of one of Nav2's nodes, such as `active`. Undefined if it has no lifecycle, or does not say. */
export function lifecycleState$(bridge: Bridge, node: string): Observable<string | undefined> {
  const service = bridge.names.besideAction('ros2', `${node}/get_state`);
  return bridge
    .call$(service, 'lifecycle_msgs/srv/GetState', {}, bridge.settings.timeouts.goal)
    .pipe(map((reply) => valuesOf(reply, stateSchema)?.current_state.label));
}
