import { filter, firstValueFrom, of, timeout } from 'rxjs';
import type { Robot } from '../mission/robot.ts';

const CONFIRM_WITHIN_MS = 10_000;

/** Cancels a goal outside the statechart, for when nothing can be recorded. True if the robot confirms it. */
export async function emergencyStop(robot: Robot, goalId: number): Promise<boolean> {
  const reports = robot.report$.pipe(
    filter((report) => report.goalId === goalId),
    timeout({ first: CONFIRM_WITHIN_MS, with: () => of(null) }),
  );
  const report = firstValueFrom(reports, { defaultValue: null });
  robot.cancel(goalId);
  return (await report)?.type === 'outcome';
}
