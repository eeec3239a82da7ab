import type { EventOf } from '../../mission/events.ts';

/** A robot that has no clock battery can be years out. Beyond this, its wall time is not believed. */
const BELIEVABLE_S = 24 * 3600;

/** What places a mission in time. */
export interface Openings {
  started: EventOf<'mission.started'>;
  resumes: readonly EventOf<'mission.resumed'>[];
}

/** One robot's mission time, which stands still while it is down, against the team's, which does not. */
export class RobotClock {
  /** Each holds from the start or a resume until the next. */
  constructor(private readonly stretches: { ownS: number; teamS: number }[]) {}

  teamS(ownS: number): number {
    // A resume has the time of the last event before it, which belongs to the earlier stretch.
    const stretch = this.stretches.findLast((each) => each.ownS < ownS) ?? this.stretches[0];
    return stretch.teamS + (ownS - stretch.ownS);
  }

  /** Null before the robot's start. */
  ownS(teamS: number): number | null {
    const index = this.stretches.findLastIndex((each) => each.teamS <= teamS);
    if (index < 0) return null;
    const stretch = this.stretches[index];
    return Math.min(stretch.ownS + (teamS - stretch.teamS), this.stretches[index + 1]?.ownS ?? Infinity);
  }
}

const wallS = (text: string) => Date.parse(text) / 1000;

/** Simulated robots share a clock. Real ones are aligned by wall time, counted from the first to start. */
export function teamClocks(missions: readonly Openings[]): RobotClock[] {
  if (missions.every(({ started }) => started.settings.sim)) {
    return missions.map(() => new RobotClock([{ ownS: 0, teamS: 0 }]));
  }
  const startsS = missions.map(({ started }) => wallS(started.startedAt));
  const usualS = startsS.toSorted((a, b) => a - b)[startsS.length >> 1];
  const isBelieved = (atS: number) => Math.abs(atS - usualS) < BELIEVABLE_S;
  const firstS = Math.min(...startsS.filter(isBelieved));

  return missions.map(({ resumes }, index) => {
    const startS = startsS[index];
    const first = { ownS: 0, teamS: isBelieved(startS) ? startS - firstS : 0 };
    const stretches = [first];
    for (const { timeS, resumedAt } of resumes) {
      const before = stretches[stretches.length - 1];
      const haltedS = before.teamS + (timeS - before.ownS);
      const downS = first.teamS + (wallS(resumedAt) - startS) - haltedS;
      stretches.push({ ownS: timeS, teamS: haltedS + (downS > 0 && downS < BELIEVABLE_S ? downS : 0) });
    }
    return new RobotClock(stretches);
  });
}
