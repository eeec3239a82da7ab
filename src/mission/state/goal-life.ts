import type { CancelReason, GoalPurpose, MissionEvent } from '../events.ts';
import type { Goal } from '../reports.ts';

/**
 * A goal's life. It is live from `goal` to its one `outcome`, whatever happens in between.
 *
 *     sent ──goal.accepted──▶ running ──a later goal──▶ superseded
 *       └────────────────────────┴──────────cancel──────────┴──────▶ cancelling
 *
 * An outcome ends it from any stage.
 */
const NEXT_STAGE = {
  sent: { 'goal.accepted': 'running', goal: 'superseded', cancel: 'cancelling' },
  running: { goal: 'superseded', cancel: 'cancelling' },
  superseded: { cancel: 'cancelling' },
  cancelling: {},
} as const;

export type GoalStage = keyof typeof NEXT_STAGE;

export interface LiveGoal extends Goal {
  purpose: GoalPurpose;
  decision: number | null;
  /** It leads to a blockage, to see whether that has gone. */
  recheck: boolean;
  /** The length of its way when it was sent, planned or guessed. */
  pathM: number;
  sentAtS: number;
  stage: GoalStage;
  stageAtS: number;
  /** Why it was first called off. */
  cancelReason: CancelReason | null;
  /** The robot has waited for word of the cancel, and none has come. */
  unconfirmed: boolean;
}

function advance(goal: LiveGoal, { type, timeS }: MissionEvent): LiveGoal {
  const next: Partial<Record<MissionEvent['type'], GoalStage>> = NEXT_STAGE[goal.stage];
  const stage = next[type];
  return stage ? { ...goal, stage, stageAtS: timeS } : goal;
}

/** The live goals, oldest first, after an event. `planned` is what a `goal` event leaves out. */
export function liveAfter(
  live: readonly LiveGoal[],
  event: MissionEvent,
  planned: Pick<LiveGoal, 'recheck' | 'pathM'> = { recheck: false, pathM: 0 },
): readonly LiveGoal[] {
  const change = (goalId: number, changed: (goal: LiveGoal) => LiveGoal) =>
    live.map((goal) => (goal.goalId === goalId ? changed(goal) : goal));
  switch (event.type) {
    case 'goal': {
      const { goalId, x, y, yaw, radiusM, purpose, decision, timeS } = event;
      const life = { sentAtS: timeS, stage: 'sent', stageAtS: timeS, cancelReason: null, unconfirmed: false } as const;
      const sent = { goalId, x, y, yaw, radiusM, purpose, decision, ...planned, ...life };
      return [...live.map((goal) => advance(goal, event)), sent];
    }
    case 'goal.accepted':
      return change(event.goalId, (goal) => advance(goal, event));
    case 'cancel':
      return change(event.goalId, (goal) => ({
        ...advance(goal, event),
        stageAtS: event.timeS,
        cancelReason: goal.cancelReason ?? event.reason,
        unconfirmed: false,
      }));
    case 'cancel.unconfirmed':
      return change(event.goalId, (goal) => ({ ...goal, unconfirmed: goal.stage === 'cancelling' }));
    case 'outcome':
      return live.filter(({ goalId }) => goalId !== event.goalId);
    default:
      return live;
  }
}

/** The goal that the robot is meant to be driving to: one that is neither superseded nor being cancelled. */
export function pursued(live: readonly LiveGoal[]): LiveGoal | null {
  const newest = live.at(-1);
  return newest?.stage === 'sent' || newest?.stage === 'running' ? newest : null;
}
