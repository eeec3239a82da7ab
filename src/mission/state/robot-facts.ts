import { distanceM, type Pose, wrapRad } from '../../grid/geometry.ts';
import type { Battery, LinkState, Symptom } from '../reports.ts';
import { type MissionState, note } from './state.ts';

/** Smaller moves are added up only once they amount to this, so that a jittering pose drives no distance. */
export const MIN_MOVE_M = 0.05;
const MIN_TURN_RAD = 0.1;
export const MIN_JUMP_M = 1;
const JUMPS_KEPT = 3;
/** A robot without a goal may still be braking for this long, and has been parked anew once it stands for this long. */
const BRAKING_S = 3;
/** A rise in charge beyond this is a fresh battery, and not noise. */
const SWAP_CHARGE = 0.05;

export function notePose(draft: MissionState, { x, y, yaw }: Pose): void {
  const { robot, goals, timeS } = draft;
  const pose = { x, y, yaw };
  const drivableM = 2 * draft.settings.robot.speed * (timeS - (robot.poseAtS ?? 0));
  const jumped = robot.pose !== null && distanceM(robot.pose, pose) > MIN_JUMP_M + drivableM;
  const movedM = robot.distanceFrom ? distanceM(robot.distanceFrom, pose) : 0;
  const stays =
    robot.standing &&
    distanceM(robot.standing.at, pose) < MIN_MOVE_M &&
    Math.abs(wrapRad(robot.standing.at.yaw - yaw)) < MIN_TURN_RAD;
  const standing = stays && robot.standing ? robot.standing : { at: pose, sinceS: timeS };
  const mayMove = goals.live.length > 0 || (goals.sent > 0 && timeS - goals.idleSinceS < BRAKING_S);
  const parks = mayMove || jumped || timeS - standing.sinceS >= BRAKING_S;
  const isAtStart = robot.home !== null && distanceM(pose, robot.home) < MIN_MOVE_M;
  const isReset = isAtStart && (jumped || (robot.resetAtS !== null && robot.resetAtS === robot.poseAtS));
  note(draft, 'robot', {
    pose,
    resetAtS: isReset ? timeS : robot.resetAtS,
    poseAtS: timeS,
    unheardSincePose: false,
    home: robot.home ?? pose,
    distanceM: robot.distanceM + (!jumped && movedM >= MIN_MOVE_M ? movedM : 0),
    distanceFrom: !robot.distanceFrom || movedM >= MIN_MOVE_M ? pose : robot.distanceFrom,
    standing,
    parked:
      parks || !robot.parked ? { at: pose, moves: 0 } : { ...robot.parked, moves: robot.parked.moves + Number(!stays) },
    jumpsAtS: jumped ? [...robot.jumpsAtS, timeS].slice(-JUMPS_KEPT) : robot.jumpsAtS,
  });
}

export function noteLink(draft: MissionState, { up, detail }: LinkState): void {
  const cameUp = up && !draft.robot.link.up;
  note(draft, 'robot', {
    link: detail === undefined ? { up } : { up, detail },
    unheardSincePose: draft.robot.unheardSincePose || (!up && draft.robot.linkUpAtS !== null),
    linkUpAtS: cameUp ? draft.timeS : draft.robot.linkUpAtS,
  });
  // Goals are never queued for a robot that cannot hear.
  if (!up) note(draft, 'plan', { intent: null });
  if (!cameUp) return;
  // Neither progress nor maps could be seen in between.
  const { progress } = draft.goals;
  note(draft, 'goals', { progress: progress && { ...progress, atS: draft.timeS } });
  note(draft, 'map', { silence: { ...draft.map.silence, movedAtS: null } });
}

export function noteBattery(draft: MissionState, { charge }: Battery): void {
  const { battery, drivingS } = draft.robot;
  let { drained, drainedOverS } = battery ?? { drained: 0, drainedOverS: 0 };
  if (battery && charge - battery.charge < SWAP_CHARGE) {
    const sinceS = draft.timeS - battery.atS;
    if (drivingS - battery.drivingS > sinceS / 2) {
      drained += battery.charge - charge;
      drainedOverS += sinceS;
    }
  }
  note(draft, 'robot', { battery: { charge, atS: draft.timeS, drivingS, drained, drainedOverS } });
}

export function noteSymptom(draft: MissionState, { kind, present, spoils, cause, advice }: Symptom): void {
  const others = draft.robot.symptoms.filter((symptom) => symptom.kind !== kind);
  note(draft, 'robot', { symptoms: present ? [...others, { kind, present, spoils, cause, advice }] : others });
}
