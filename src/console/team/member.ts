import type { Frame } from '../../audit/team/placing.ts';
import type { RobotClock } from '../../audit/team/timeline.ts';
import type { MissionStatus } from '../../mission/status.ts';
import type { Subject } from '../subject.ts';
import type { Desk } from './desk.ts';

/** A robot whose journal has begun, and so has a place in the team's frame and time. */
export interface Seat {
  subject: Subject;
  frame: Frame;
  clock: RobotClock;
}

/** One robot at one moment. */
export interface Member {
  desk: Desk;
  seat: Seat | null;
  status: MissionStatus | null;
  mapSeq: number | null;
}

/** No robot's map goes back as time goes on, so the sum names one set of maps. */
export function joinedMapSeq(members: Member[]): number {
  return members.reduce((sum, { mapSeq }) => sum + (mapSeq ?? 0), 0);
}
