import { randomBytes } from 'node:crypto';
import { firstValueFrom } from 'rxjs';
import { z } from 'zod';
import type { Point, Pose } from '../../grid/geometry.ts';
import { cellAt, type OccupancyGrid } from '../../grid/grid.ts';
import type { Bridge } from '../link/bridge.ts';
import { failureOf, isAbsent, type ServiceReply, valuesOf } from '../link/connection.ts';
import { poseStamped } from '../link/messages.ts';
import type { Dialect } from '../link/names.ts';
import { acceptanceSchema, errorOf, resultSchema } from '../navigators/nav2-messages.ts';
import { type Action, callAction$, loadTypes$ } from '../navigators/nav2-services.ts';

const BEARINGS = 16;
const STEP_M = 0.1;
const LOOK_M = 4;
const FREE_BELOW = 50;
const TOLERANCE_M = 0.3;

const pathSchema = z.object({ poses: z.array(z.unknown()) });

export type TrialPlan = { made: true } | { made: false; why: string } | 'no-planner';

/** Halfway along the longest clear line from the robot: a place that any working planner can reach. */
export function openSpot(grid: OccupancyGrid, robot: Pose): Pose {
  const along = (yaw: number, metres: number): Point => ({
    x: robot.x + metres * Math.cos(yaw),
    y: robot.y + metres * Math.sin(yaw),
  });
  const isFree = (point: Point) => grid.cells[cellAt(grid, point)] >= 0 && grid.cells[cellAt(grid, point)] < FREE_BELOW;
  let best = { yaw: robot.yaw, clearM: 0 };
  for (let bearing = 0; bearing < BEARINGS; bearing++) {
    const yaw = robot.yaw + (2 * Math.PI * bearing) / BEARINGS;
    const sides = [-1, 0, 1].map((side) => yaw + (side * Math.PI) / BEARINGS);
    let clearM = 0;
    while (clearM < LOOK_M && sides.every((side) => isFree(along(side, clearM + STEP_M)))) clearM += STEP_M;
    if (clearM > best.clearM) best = { yaw, clearM };
  }
  return { ...along(best.yaw, best.clearM / 2), yaw: best.yaw };
}

/** Asks the navigator's planner for a path, which nothing will follow. */
export async function trialPlan(
  bridge: Bridge,
  dialect: Dialect,
  frame: string,
  from: Pose,
  to: Pose,
): Promise<TrialPlan> {
  const [start, goal] = [from, to].map((pose) => poseStamped(dialect, frame, pose));
  if (dialect === 'ros1') {
    const name = `${bridge.names.action(dialect)}/make_plan`;
    const args = { start, goal, tolerance: TOLERANCE_M };
    const reply = await firstValueFrom(bridge.call$(name, 'nav_msgs/GetPlan', args, bridge.settings.timeouts.goal));
    return judged(reply, valuesOf(reply, z.object({ plan: pathSchema }))?.plan);
  }
  const action: Action = {
    name: bridge.names.besideAction(dialect, 'compute_path_to_pose'),
    type: 'ComputePathToPose',
  };
  const goal_id = { uuid: [...randomBytes(16)] };
  if (await firstValueFrom(loadTypes$(bridge, action))) return 'no-planner';
  const sent = await firstValueFrom(callAction$(bridge, action, 'send_goal', { goal_id, goal: { goal } }));
  const accepted = valuesOf(sent, acceptanceSchema)?.accepted;
  if (!accepted) return judged(sent, undefined, accepted === false ? 'the planner rejected the request' : undefined);
  const reply = await firstValueFrom(callAction$(bridge, action, 'get_result', { goal_id }));
  const result = valuesOf(reply, resultSchema)?.result;
  return judged(reply, z.object({ path: pathSchema }).safeParse(result).data?.path, errorOf(result));
}

function judged(reply: ServiceReply | null, path: z.output<typeof pathSchema> | undefined, error?: string): TrialPlan {
  if (path?.poses.length) return { made: true };
  if (isAbsent(reply)) return 'no-planner';
  return {
    made: false,
    why: error ?? (reply ? failureOf(reply) || 'its planner found no path' : 'its planner did not answer'),
  };
}
