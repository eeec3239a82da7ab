import type { EntropySpec } from '../entropy/entropy.ts';
import { type Pose, rounded } from '../grid/geometry.ts';
import type { Zone } from '../planner/types.ts';
import type { CancelReason, EndReason, GoalPurpose, HomeResult, Phase } from './events.ts';
import type { Goal, LinkState } from './reports.ts';
import { missingData } from './rules/evidence.ts';
import { chargeLeftS, timeHomeS } from './rules/range.ts';
import type { Alert, Artifact, MissionState } from './state/state.ts';

export type { Alert, Artifact };

/** A mission at one moment, as people and other programs see it. */
export interface MissionStatus {
  name: string;
  phase: Phase;
  timeS: number;
  durationS: number;
  entropy: EntropySpec;
  link: LinkState;
  pose: Pose | null;
  /** What a `waiting` mission lacks. */
  missing: ('link' | 'map' | 'pose')[];
  home: Pose | null;
  /** A cautious estimate of the drive home. */
  timeHomeS: number | null;
  distanceM: number;
  decisions: number;
  zones: Zone[];
  /** The newest goal that the robot has, until its outcome. `decision` is the one that chose it, if one did. */
  goal:
    | (Goal & {
        purpose: GoalPurpose;
        decision: number | null;
        cancelling: CancelReason | null;
        cancelUnconfirmed: boolean;
      })
    | null;
  /** The goal that waits for approval. */
  proposal: (Pose & { decision: number; radiusM: number }) | null;
  /** The operator's goal that has not been sent yet, as while the mission is paused. */
  queued: Pose | null;
  /** `charge` runs from 0 to 1. `drivingLeftS` is until the reserve, once the drain has been measured. */
  battery: { charge: number; drivingLeftS: number | null } | null;
  /** With a base station, once one has been heard. `lastAt` is where the robot has contact, or last had it well. */
  contact: { up: boolean; sinceS: number; lastAt: Pose | null } | null;
  alerts: readonly Alert[];
  artifacts: readonly Artifact[];
  /** Why the mission is holding or going home. */
  leaving: { reason: EndReason; detail: string } | null;
  /**
   * Set once the mission has ended. `cancelUnconfirmed` means that a goal may still be running. `stopped` says whether
   * poses showed the robot still, and is null where the journal does not say.
   */
  end: {
    reason: EndReason;
    detail: string;
    home: HomeResult;
    cancelUnconfirmed: boolean;
    stopped: boolean | null;
  } | null;
}

const poseOf = ({ x, y, yaw }: Pose): Pose => ({ x, y, yaw });

export function statusOf(state: MissionState): MissionStatus {
  const { settings, robot, phase, done, end } = state;
  const { contact } = state.radio;
  const [goal, { intent }, leftS] = [state.goals.live.at(-1), state.plan, chargeLeftS(state)];
  return {
    name: settings.name,
    phase,
    timeS: state.timeS,
    durationS: settings.duration,
    entropy: settings.entropy,
    link: robot.link,
    pose: robot.pose,
    missing: missingData(state),
    home: robot.home,
    timeHomeS: robot.home && rounded(timeHomeS(state), 1),
    distanceM: rounded(robot.distanceM, 2),
    decisions: state.plan.decisions,
    zones: state.zones,
    goal: goal
      ? {
          goalId: goal.goalId,
          ...poseOf(goal),
          radiusM: goal.radiusM,
          purpose: goal.purpose,
          decision: goal.decision,
          cancelling: goal.cancelReason,
          cancelUnconfirmed: state.goals.live.some(({ unconfirmed }) => unconfirmed),
        }
      : null,
    proposal:
      intent?.awaitsApproval && intent.decision !== null && (phase === 'awaitingApproval' || phase === 'navigating')
        ? { ...poseOf(intent), decision: intent.decision, radiusM: settings.goals.radius }
        : null,
    queued: intent?.purpose === 'operator' && !end ? poseOf(intent) : null,
    battery: robot.battery && { charge: robot.battery.charge, drivingLeftS: leftS === null ? null : Math.round(leftS) },
    contact: contact?.up ? { ...contact, lastAt: robot.pose } : contact,
    alerts: state.alerts,
    artifacts: state.artifacts,
    leaving: done && { reason: done.reason, detail: done.detail },
    end:
      phase === 'ended' && end
        ? {
            reason: end.reason,
            detail: end.detail,
            home: end.home,
            cancelUnconfirmed: end.cancelUnconfirmed,
            stopped: end.stopped,
          }
        : null,
  };
}
