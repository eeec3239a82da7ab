import { messageOf } from '../input/errors.ts';
import type { BodyOf, DecisionTrigger } from '../mission/events.ts';
import type { MissionFold } from '../mission/fold.ts';
import type { PlanRequest } from '../planner/types.ts';
import type { Planner } from './planner-pool.ts';

export type Answer = BodyOf<'decision' | 'routes' | 'planner.failed'>;

/** What a `decision` event says beside the planner's own answer. */
export function decisionHeader(
  n: number,
  requestId: number,
  trigger: DecisionTrigger,
  { settings, pose }: PlanRequest,
) {
  const { strategyVersion, entropy } = settings;
  return { type: 'decision', n, requestId, strategyVersion, trigger, entropy, pose } as const;
}

/** The event that answers the open request. The fold is read before this returns. */
export async function answerRequest({ state, known: map }: MissionFold, planner: Planner): Promise<Answer> {
  const { open, lastRequest: request, decisions, requests: requestId } = state.plan;
  try {
    if (!open || !request || !map) throw new Error('it was asked without a map');
    const { trigger } = open;
    if (trigger === 'routes')
      return { type: 'routes', requestId, ...(await planner.plan({ wanted: 'routes', map, request })) };
    const decision = await planner.plan({ wanted: 'decision', map, request });
    return { ...decisionHeader(decisions + 1, requestId, trigger, request), ...decision };
  } catch (error) {
    return { type: 'planner.failed', requestId, detail: messageOf(error) };
  }
}
