import type { RecordedEvent } from '../mission/events.ts';
import type { Robot } from '../mission/robot.ts';
import { fenceIsOpen } from '../mission/rules/fence.ts';
import type { MissionState } from '../mission/state/state.ts';
import type { Zone } from '../planner/types.ts';
import { withoutBoundaries } from '../planner/zones.ts';
import { emergencyStop, seenToStop } from './emergency-stop.ts';

/** Passes on to the robot what has become durable, and knows which goals the robot may still have. */
export class RobotEffects {
  private readonly sentGoalIds: Set<number>;
  private told: { zones: readonly Zone[]; fenceIsOpen: boolean } | null = null;

  constructor(
    private readonly robot: Robot,
    inherited: readonly { goalId: number }[] = [],
  ) {
    this.sentGoalIds = new Set(inherited.map(({ goalId }) => goalId));
  }

  get mayBeDriving(): boolean {
    return this.sentGoalIds.size > 0;
  }

  noteOutcome(goalId: number): void {
    this.sentGoalIds.delete(goalId);
  }

  /** The zones go first, so that the navigator plans each goal under those that bind it. */
  perform(events: readonly RecordedEvent[], state: MissionState): void {
    this.tellZones(state);
    for (const event of events) {
      if (event.type === 'cancel') this.robot.cancel(event.goalId);
      if (event.type !== 'goal') continue;
      const { goalId, x, y, yaw, radiusM } = event;
      this.sentGoalIds.add(goalId);
      this.robot.navigate({ goalId, x, y, yaw, radiusM });
    }
  }

  /** Cancels every goal with nothing recorded, and waits for word of each. True if the robot is then seen still. */
  async stopUnrecorded(): Promise<boolean> {
    const stop = async (goalId: number) => (await emergencyStop(this.robot, goalId)) && this.noteOutcome(goalId);
    await Promise.all([...this.sentGoalIds].map(stop));
    return !this.mayBeDriving && (await seenToStop(this.robot));
  }

  private tellZones(state: MissionState): void {
    const now = { zones: state.zones, fenceIsOpen: fenceIsOpen(state) };
    if (this.told?.zones === now.zones && this.told.fenceIsOpen === now.fenceIsOpen) return;
    this.told = now;
    this.robot.setZones?.(now.fenceIsOpen ? withoutBoundaries(now.zones) : now.zones);
  }
}
