import { compose, type Transform } from '../link/transform.ts';
import type { Complaint } from '../symptoms.ts';

/** More than a robot moves between two messages, or than SLAM jitters. */
const LEAP_M = 0.5;
/** A loop closure leaps once, and may leap back once. */
const FLIPS = 5;
const WINDOW_S = 10;
/** Above an encoder's flicker. */
const NUDGE_M = 0.02;

export interface Reading {
  parent: string;
  stampS: number;
  transform: Transform;
}

/** Watches one source of the pose, a TF edge or a topic, for signs that two nodes publish it. */
export class RivalWatch {
  /** Fainter signs, which show even when both nodes put the robot in nearly one place. */
  readonly counts = { messages: 0, sameStamp: 0, earlierStamp: 0, exactReturns: 0 };
  private last: Reading | undefined;
  /** Where the source was before its last leap, and before its last nudge. */
  private left: { byLeap?: Transform; byNudge?: Transform } = {};
  private flipsAtS: number[] = [];
  private leapM = 0;
  private flippedAtS = -Infinity;

  constructor(readonly name: string) {}

  /** `robot` is the robot's pose in the source's child frame: what counts is how far the robot is thrown. */
  hear(reading: Reading, robot: Transform, nowS: number): void {
    const { last = reading, left, counts } = this;
    const gapM = (other: Transform | undefined) => {
      if (!other) return Infinity;
      const [a, b] = [other, reading.transform].map((transform) => compose(transform, robot).translation);
      return Math.hypot(a.x - b.x, a.y - b.y);
    };
    const stepM = gapM(last.transform);
    if (reading.parent !== last.parent || (stepM > LEAP_M && gapM(left.byLeap) < stepM / 3)) {
      this.flipsAtS.push(nowS);
      this.leapM = stepM;
    }
    if (stepM > NUDGE_M && gapM(left.byNudge) === 0) counts.exactReturns++;
    if (stepM > LEAP_M) left.byLeap = last.transform;
    if (stepM > NUDGE_M) left.byNudge = last.transform;
    if (counts.messages++ > 0 && reading.stampS !== 0 && reading.stampS === last.stampS) counts.sameStamp++;
    if (reading.stampS < last.stampS) counts.earlierStamp++;
    this.last = reading;
    this.flipsAtS = this.flipsAtS.filter((atS) => nowS - atS < WINDOW_S).slice(-FLIPS);
    if (this.flipsAtS.length === FLIPS) this.flippedAtS = this.flipsAtS[FLIPS - 1];
  }

  complaintAt(nowS: number): Complaint | null {
    if (nowS - this.flippedAtS >= WINDOW_S) return null;
    const between = this.leapM > LEAP_M ? `two places ${this.leapM.toFixed(1)} m apart` : 'two parent frames';
    return { cause: `${this.name} flips between ${between}, so two nodes seem to publish it.`, advice: STOP_ONE };
  }
}

export const STOP_ONE = 'Stop one of them, such as a second odometry or localisation node, or turn off its publishing.';
