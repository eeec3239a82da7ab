import { filter, firstValueFrom, map, of, scan, timeout, withLatestFrom } from 'rxjs';
import { distanceM, type Pose } from '../grid/geometry.ts';
import type { Robot } from '../mission/robot.ts';
import { MIN_MOVE_M } from '../mission/state/robot-facts.ts';

// For when nothing can be recorded, and so the statechart cannot be used.

const WAIT = { first: 10_000, with: () => of(null) };
const STILL_S = 1;

/** True if the robot confirms that the goal is over. */
export async function emergencyStop(robot: Robot, goalId: number): Promise<boolean> {
  const reports = robot.report$.pipe(
    filter((report) => report.goalId === goalId && report.type !== 'goal.accepted'),
    timeout(WAIT),
  );
  const report = firstValueFrom(reports, { defaultValue: null });
  robot.cancel(goalId);
  return (await report)?.type === 'outcome';
}

/** True once poses show the robot standing. */
export async function seenToStop(robot: Robot): Promise<boolean> {
  const still = robot.pose$.pipe(
    withLatestFrom(robot.time$),
    map(([at, timeS]): { at: Pose; sinceS: number; timeS: number } => ({ at, sinceS: timeS, timeS })),
    scan((stood, now) => (distanceM(stood.at, now.at) < MIN_MOVE_M ? { ...stood, timeS: now.timeS } : now)),
    filter(({ sinceS, timeS }) => timeS - sinceS >= STILL_S),
    timeout(WAIT),
  );
  return (await firstValueFrom(still, { defaultValue: null })) !== null;
}
